import { ignoreRefusal } from '../../base/base';
import type { Angles } from './servo-group';
import { ERROR_CODE, TrajectoryFailure, type Plan } from './trajectory-request';

/** More commands than this would crowd the wheels' off the wire. */
const STREAM_SECONDS = 0.04;
/** From a frame's making to the arrival of the command that answers it. */
const WIRE_SECONDS = 0.015;
/** A longer gap between frames means that the driver or the link was held up. */
export const LONGEST_GAP = 0.5;
/** In rad/s. The last steps of a path must not take for ever. */
const SLOWEST = 0.1;
/** A joint may sag by this much without being hurried. */
const SAG = 0.05;
/** Two servo steps. */
const SETTLED = 0.0035;

export interface Progress {
  elapsed: number;
  desired: { positions: number[]; velocities: number[] };
  actual: number[];
}

const largestGap = (a: readonly number[], b: readonly number[]): number =>
  Math.max(...a.map((value, index) => Math.abs(value - (b[index] ?? value))));

/** Streams a plan to the servos by the clock, and holds what they report against its tolerances. */
export class Follower {
  private actual: number[];
  private aim: number[] | undefined;
  private sentAt = -Infinity;
  private seenAt: number;
  /** Between commands. It follows the board's frame rate. */
  private period = 0.05;

  constructor(
    private readonly plan: Plan,
    private readonly send: (targets: Angles, speed: number) => Promise<void>,
    private readonly startedAt: number,
    private readonly onProgress?: (progress: Progress) => void,
  ) {
    this.actual = plan.trajectory.at(-1).positions;
    this.seenAt = startedAt;
    this.steer(startedAt);
  }

  /** A `Pursuit`. */
  advance(joints: Angles, now: number): boolean {
    const { names, trajectory, pathTolerances, goalTolerances, goalSeconds } = this.plan;
    // To go on would be a leap across what was missed.
    if (now - this.seenAt > LONGEST_GAP) {
      const text = `The driver was held up for ${(now - this.seenAt).toFixed(1)} s.`;
      throw new TrajectoryFailure(ERROR_CODE.pathTolerance, text);
    }
    this.seenAt = now;
    const before = this.actual;
    this.actual = names.map((name) => {
      if (joints[name] !== undefined) return joints[name];
      const text = `The servo of ${name} does not report its position. Check its cable.`;
      throw new TrajectoryFailure(ERROR_CODE.pathTolerance, text);
    });
    const elapsed = now - this.startedAt;
    const desired = trajectory.at(elapsed);
    const overtime = elapsed - trajectory.duration;

    if (overtime < 0) {
      const breach = this.breach(desired.positions, pathTolerances, 'off its path');
      if (breach) throw new TrajectoryFailure(ERROR_CODE.pathTolerance, breach);
    } else {
      const breach = this.breach(desired.positions, goalTolerances, 'from its last point');
      const isSettled = largestGap(before, this.actual) < SETTLED;
      const isSent = this.aim !== undefined && largestGap(this.aim, desired.positions) === 0;
      if (!breach && isSent && (isSettled || overtime >= goalSeconds)) return true;
      if (breach && overtime >= goalSeconds) {
        throw new TrajectoryFailure(ERROR_CODE.goalTolerance, breach);
      }
    }
    if (now - this.sentAt >= STREAM_SECONDS) {
      if (this.sentAt > this.startedAt) this.period += (now - this.sentAt - this.period) / 3;
      this.steer(now);
      this.onProgress?.({ elapsed, desired, actual: this.actual });
    }
    return false;
  }

  /** Aims at where the path will be when the next command arrives, a little faster than needed. */
  private steer(now: number): void {
    const { names, trajectory } = this.plan;
    const lead = this.period + WIRE_SECONDS;
    const aim = trajectory.at(now - this.startedAt + lead).positions;
    const step = largestGap(aim, this.aim ?? this.actual);
    this.sentAt = now;
    if (this.aim && step === 0) return;
    this.aim = aim;
    const catchingUp = (largestGap(aim, this.actual) - SAG) / lead;
    const speed = Math.max(SLOWEST, (1.2 * step) / this.period, catchingUp);
    const targets = Object.fromEntries(names.map((name, index) => [name, aim[index] ?? NaN]));
    this.send(targets, speed).catch(ignoreRefusal);
  }

  private breach(desired: number[], tolerances: number[], where: string): string | undefined {
    for (const [index, name] of this.plan.names.entries()) {
      const error = Math.abs((desired[index] ?? NaN) - (this.actual[index] ?? NaN));
      const tolerance = tolerances[index] ?? 0;
      if (error <= tolerance) continue;
      return `${name} is ${error.toFixed(3)} rad ${where}, and may be ${tolerance.toFixed(3)}. Check for an obstacle or too much load.`;
    }
    return undefined;
  }
}
