import type { Clock } from '../../robot/clock';
import { toVelocity, type Wheels } from '../../robot/drive';
import { wrapAngle, type Pose2D } from '../../robot/geometry';
import type { RobotModel } from '../../robot/models';
import { SimulatedChip } from './chip';

const FIRST_BAD_READ = 256;
const BAD_READS = 12;
/** Volts lost with both motors at full power. */
const FULL_LOAD_SAG = 0.4;

/** The JetBot-mini's co-processor and the body that it moves. Like the real one, it has no watchdog. */
export class SimulatedStm8 extends SimulatedChip {
  /** Of the pack at rest. */
  voltage = 12.2;
  /** -255 to 255. */
  pwm: Wheels = { left: 0, right: 0 };
  /** Each motor's speed as a share of what the model expects. */
  strength: Wheels = { left: 1, right: 1 };
  buzzing = false;
  /** Degrees by port. */
  readonly servoAngles = new Map<number, number>();
  /** Refuses a pose, as a wall does. */
  obstructed?: (pose: Pose2D) => boolean;
  private position: Pose2D = { x: 0, y: 0, yaw: 0 };
  private movedUntil: number;
  private readsSinceWrite = 0;

  constructor(
    place: SimulatedChip['place'],
    private readonly model: RobotModel,
    private readonly clock: Pick<Clock, 'now'>,
  ) {
    super(place);
    this.movedUntil = clock.now();
  }

  pose(): Pose2D {
    this.move();
    return this.position;
  }

  protected answer(): number[] {
    const load = (Math.abs(this.pwm.left) + Math.abs(this.pwm.right)) / 510;
    const volts = Math.max(0, this.voltage - load * FULL_LOAD_SAG);
    const counts = Math.min(1023, Math.round((volts / 13.3) * 1023));
    const intoFault = ++this.readsSinceWrite - FIRST_BAD_READ;
    const faulty = intoFault >= 0 && intoFault % FIRST_BAD_READ < BAD_READS;
    return [faulty ? 0 : counts >> 8, counts & 0xff];
  }

  protected receive(register: number, [a = 0, b = 0, c = 0, d = 0]: number[]): void {
    const signed = (direction: number, pwm: number): number => (direction ? pwm : 0 - pwm);
    this.move();
    this.readsSinceWrite = 0;
    if (register === 1) this.pwm = { left: signed(a, b), right: signed(c, d) };
    if (register === 2) this.pwm = { left: 0, right: 0 };
    if (register === 3 && (a === 1 || a === 2)) this.servoAngles.set(a, Math.min(b, 180));
    if (register === 4) this.pwm = { ...this.pwm, left: signed(a, b) };
    if (register === 5) this.pwm = { ...this.pwm, right: signed(a, b) };
    if (register === 6) this.buzzing = a !== 0;
  }

  private wheelSpeed(side: keyof Wheels): number {
    const { deadBand, topSpeed } = this.model;
    const effort = Math.max(0, Math.abs(this.pwm[side]) / 255 - deadBand) / (1 - deadBand);
    return Math.sign(this.pwm[side]) * effort * topSpeed * this.strength[side];
  }

  /** The speeds are steady between writes, so the path is an arc and one step is exact. */
  private move(): void {
    const now = this.clock.now();
    const seconds = now - this.movedUntil;
    this.movedUntil = now;
    const wheels = { left: this.wheelSpeed('left'), right: this.wheelSpeed('right') };
    const { linear, angular } = toVelocity(wheels, this.model.track * this.model.trackMultiplier);
    const halfTurn = (angular * seconds) / 2;
    const chord = linear * seconds * (halfTurn ? Math.sin(halfTurn) / halfTurn : 1);
    const { x, y, yaw } = this.position;
    const next = {
      x: x + chord * Math.cos(yaw + halfTurn),
      y: y + chord * Math.sin(yaw + halfTurn),
      yaw: wrapAngle(yaw + 2 * halfTurn),
    };
    if (!this.obstructed?.(next)) this.position = next;
  }
}
