import type { Task } from '../../config/table/vision';
import type { Timer } from '../../robot/clock';
import type { VisionContext } from '../context';
import type { Detection } from '../detection';
import type { Lens } from '../lens';
import type { Picture } from '../worker/lookout';
import { Commands } from './commands';
import { LinePursuit } from './line-pursuit';
import type { Pursuit } from './pursuit';
import { secondsOf, type RobotState } from './robot-state';
import { Sight } from './sight';
import { TargetPursuit } from './target-pursuit';

const PERIOD = 0.05;
/** A network misses its target in the odd picture. */
const MISSES_FORGIVEN = 1;

const NO_FEEDBACK =
  "The driver's odom and joint_states do not cover the pictures' stamps. Check that it runs, in this namespace and on the camera's clock.";
const TOO_OLD =
  'The pictures are too old once they have been looked at. Run fewer tasks, or raise vision.timeout.';

/** Follows `vision.follow`'s target while it is in fresh pictures, and otherwise stands still. */
export class Follower {
  /** Why it cannot follow, whatever is in the pictures. */
  problem: string | undefined;
  private pursuit: Pursuit | undefined;
  /** When the last picture of the target was made, on the monotonic clock. */
  private seenAt = -Infinity;
  private misses = 0;
  /** Stops the robot as the last sighting goes stale, and not a period later. */
  private expiry: Timer | undefined;
  private readonly commands: Commands;
  private readonly timer: Timer;

  constructor(
    private readonly context: VisionContext,
    private readonly robot: RobotState,
  ) {
    this.commands = new Commands(context);
    this.timer = context.clock.every(PERIOD, () => this.steer());
    this.begin();
    context.parameters.onChange((names) => {
      const choosers = [
        'vision.follow',
        'vision.target',
        'vision.colour.target',
        'vision.line.colour',
      ];
      if (names.some((name) => choosers.includes(name))) this.begin();
    });
  }

  /** What it is doing, for a person. */
  get state(): string {
    if (!this.pursuit) return '';
    if (this.robot.isStopped) return 'Held by the emergency stop.';
    if (this.problem) return this.problem;
    if (this.age === undefined) return 'The target is not in view.';
    if (this.context.parameters.get('vision.drive')) return 'Following, with the wheels.';
    const hasAim = this.robot.mount?.hasGimbal && this.pursuit instanceof TargetPursuit;
    return hasAim ? 'Following, with the gimbal.' : 'In view. The wheels wait for vision.drive.';
  }

  see(picture: Picture, task: Task, detections: readonly Detection[], lens: Lens): void {
    const { pursuit, robot } = this;
    const { parameters, clock } = this.context;
    if (!pursuit || task !== parameters.get('vision.follow')) return;
    const stamp = secondsOf(picture.header.stamp);
    const takenAt = stamp - parameters.get('vision.camera_delay');
    const camera = robot.cameraAt(takenAt);
    const madeAt = Math.min(picture.arrivedAt, clock.now() - robot.ageOf(stamp));
    const isFresh = clock.now() - madeAt < parameters.get('vision.timeout');
    this.problem = camera ? (isFresh ? undefined : TOO_OLD) : NO_FEEDBACK;

    if (camera && isFresh && pursuit.see(detections, new Sight(lens, camera), takenAt)) {
      this.seenAt = madeAt;
      this.misses = 0;
      this.expiry?.cancel();
      const left = madeAt + parameters.get('vision.timeout') - clock.now();
      this.expiry = clock.after(left, () => this.lose());
    } else if (++this.misses > MISSES_FORGIVEN) this.lose();
  }

  close(): void {
    this.timer.cancel();
    this.expiry?.cancel();
    this.commands.rest();
  }

  /** Of the last sighting, while that is fresh. */
  private get age(): number | undefined {
    const { parameters, clock } = this.context;
    const age = clock.now() - this.seenAt;
    return age < parameters.get('vision.timeout') ? age : undefined;
  }

  private lose(): void {
    this.seenAt = -Infinity;
    this.commands.rest();
  }

  private begin(): void {
    const { parameters } = this.context;
    const task = parameters.get('vision.follow');
    this.seenAt = -Infinity;
    this.problem = undefined;
    if (task === 'none') this.pursuit = undefined;
    else if (task === 'line') this.pursuit = new LinePursuit(parameters);
    else this.pursuit = new TargetPursuit(task, parameters);
  }

  private steer(): void {
    const { parameters, graph } = this.context;
    const { pursuit, commands, age } = this;
    const { pose, aim, mount, isStopped } = this.robot;
    // Releasing the stop must not set the robot off.
    if (isStopped && parameters.get('vision.drive')) {
      parameters.set({ 'vision.drive': false });
      graph.log(
        'warn',
        'The emergency stop has switched vision.drive off. Release it, then switch that on again.',
      );
    }
    if (pursuit && pose && age !== undefined && parameters.get('vision.drive')) {
      commands.drive(pursuit.velocity(pose));
    } else commands.rest();

    if (!pursuit || !pose || !aim || !mount?.hasGimbal || isStopped) return;
    const wanted = pursuit.aim(pose, aim, age);
    if (wanted) commands.aim(wanted, aim);
  }
}
