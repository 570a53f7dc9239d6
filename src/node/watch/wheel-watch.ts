import type { Robot } from '../../base/base';
import { isMoving, SIDES, STILL, toWheels, type Velocity, type Wheels } from '../../robot/drive';
import { Contrary } from '../../robot/watch/contrary';
import { Stall } from '../../robot/watch/stall';
import type { NodeContext } from '../context';
import type { Driving } from '../driving';
import { LONGEST_STEP, type Latch, type Trouble, type TroubleSource } from './trouble';

/** More than a full integrator can push a wheel the wrong way. */
const AGAINST_METRES = 0.15;
/** More than a nudge. */
const UNCOMMANDED_METRES = 0.3;
const STANDS_AFTER = 1;
/** The slow inner wheel of an arc may stand in its motor's dead band while all is well. */
const MUST_ROLL_SPEED = 0.05;

const STALL_CURE =
  'Check for an obstacle, the battery switch, the motor plugs and the "model" parameter.';
const ROLLING =
  "The wheels roll without a command, so the motors are kept off until they stand. Check for a slope, a hand, or a sender on the board's own Wi-Fi.";

class WheelSigns {
  readonly against = new Contrary(AGAINST_METRES);
  readonly uncommanded = new Contrary(UNCOMMANDED_METRES);
  readonly stall = new Stall();
}

/** Holds the encoders against what the wheels are told. */
export class WheelWatch implements TroubleSource {
  private sides = { left: new WheelSigns(), right: new WheelSigns() };
  private told = STILL;
  private updatedAt: number | undefined;
  private movedAt = -Infinity;
  private rolling = false;
  private blocked: { told: Wheels; message: string } | undefined;

  constructor(
    private readonly context: NodeContext,
    private readonly driving: Driving,
    private readonly latch: Latch,
  ) {
    driving.interlocks.push((wanted) => (this.rolling ? ROLLING : this.refusePushing(wanted)));
    // The time of a reboot is no stall, and what was told before it no longer holds.
    context.base.on('connected', () => {
      this.sides = { left: new WheelSigns(), right: new WheelSigns() };
      this.told = STILL;
      this.updatedAt = this.blocked = undefined;
      this.rolling = false;
    });
  }

  /** `step` is what the encoders measured since the last frame. */
  update(step: Wheels, { driveTrack }: Robot, time: number): void {
    const { driving, told } = this;
    const seconds = Math.min(LONGEST_STEP, time - (this.updatedAt ?? time));
    this.updatedAt = time;
    this.told = toWheels(driving.driven.value, driveTrack);
    if (step.left !== 0 || step.right !== 0) this.movedAt = time;
    const stands = time - this.movedAt > STANDS_AFTER;
    const commanded = told.left !== 0 || told.right !== 0;
    const contrary: string[] = [];
    for (const side of SIDES) {
      const { against, uncommanded, stall } = this.sides[side];
      if (against.update(told[side], step[side], seconds) && told[side] !== 0) contrary.push(side);
      if (uncommanded.update(Number(commanded), step[side], seconds) && !commanded) {
        this.rolling = true;
      }
      if (stands) uncommanded.forgive();
      stall.update(told[side], step[side], seconds);
    }
    if (stands) this.rolling = false;

    if (contrary.length > 0) {
      this.latch(
        `The ${contrary.join(' and ')} wheels ran against their command. A motor's or an encoder's leads are swapped, or the robot was dragged: check the plugs on that side.`,
      );
    }
    this.watchStall();
  }

  trouble(): Trouble | undefined {
    if (this.rolling) return { level: 'warn', message: ROLLING };
    if (this.blocked) return { level: 'error', message: this.blocked.message };
    const stalled = this.stalledSides();
    if (stalled.length === 0) return undefined;
    const message = `Commanded but not moving: the ${stalled.join(' and ')} wheels stand. ${STALL_CURE}`;
    return { level: 'warn', message };
  }

  private stalledSides(): string[] {
    return SIDES.filter((side) => this.sides[side].stall.stalled);
  }

  private watchStall(): void {
    const { driving, told } = this;
    const wanted = driving.active && driving.wanted(driving.active);
    if (!wanted || !isMoving(wanted)) {
      this.blocked = undefined;
      return;
    }
    const lasting = SIDES.filter((side) => this.sides[side].stall.lasting);
    const mustRoll = lasting.some((side) => Math.abs(told[side]) >= MUST_ROLL_SPEED);
    if (this.blocked || !(mustRoll || lasting.length === SIDES.length)) return;
    const message = `Commanded but not moving: the ${lasting.join(' and ')} wheels stood for 3 s, so the motors are off until the command ends or turns another way. ${STALL_CURE}`;
    this.blocked = { told: this.wheelsFor(wanted), message };
    driving.refresh();
  }

  /** Backing off and turning away are how a robot gets free, so only pushing on is refused. */
  private refusePushing(wanted: Velocity): string | undefined {
    const { blocked } = this;
    if (!blocked) return undefined;
    const wheels = this.wheelsFor(wanted);
    if (SIDES.some((side) => wheels[side] * blocked.told[side] < 0)) this.blocked = undefined;
    return this.blocked?.message;
  }

  private wheelsFor(velocity: Velocity): Wheels {
    return toWheels(velocity, this.context.base.robot?.driveTrack ?? 0);
  }
}
