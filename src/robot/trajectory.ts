// Joint trajectories: checked whole, then read at any time. Angles are in the order of the joints.
import type { JointRange } from './arm';
import type { Checked } from './arm-path';
import { clamp } from './geometry';

export const LONGEST_TRAJECTORY = { points: 10_000, seconds: 600 };
/** Lets 3.1416 pass for π. Less than a servo step. */
const LIMIT_SLACK = 0.001;
/** A planner that works at the speed limit overshoots it a little between its points. */
const SPEED_SLACK = 1.02;
/** A joint sags by up to this much from where a planner believes it to be. */
const START_SLACK = 0.05;

export interface Joint extends JointRange {
  name: string;
}

export interface Knot {
  time: number;
  positions: readonly number[];
  /** Between two knots that have them the joints follow a cubic, and otherwise a straight line. */
  velocities?: readonly number[] | undefined;
}

/** Between two knots, a joint is at a + bu + cu² + du³ as u goes from 0 to 1. */
type Cubic = readonly [a: number, b: number, c: number, d: number];

function cubicBetween(from: Knot, to: Knot, joint: number): Cubic {
  const start = from.positions[joint] ?? NaN;
  const rise = (to.positions[joint] ?? NaN) - start;
  if (!from.velocities || !to.velocities) return [start, rise, 0, 0];
  const first = (from.velocities[joint] ?? NaN) * (to.time - from.time);
  const last = (to.velocities[joint] ?? NaN) * (to.time - from.time);
  return [start, first, 3 * rise - 2 * first - last, first + last - 2 * rise];
}

const valueAt = ([a, b, c, d]: Cubic, u: number): number => a + u * (b + u * (c + u * d));
const slopeAt = ([, b, c, d]: Cubic, u: number): number => b + u * (2 * c + 3 * u * d);
const isInside = (u: number): boolean => u > 0 && u < 1;

/** The angles at which a joint turns back between two knots. */
function turningPoints(cubic: Cubic): number[] {
  const [, b, c, d] = cubic;
  // This form of the roots holds as d goes to zero.
  const q = -(c + (c < 0 ? -1 : 1) * Math.sqrt(c * c - 3 * b * d));
  return [q / (3 * d), b / q].filter(isInside).map((u) => valueAt(cubic, u));
}

function steepest(cubic: Cubic): number {
  const places = [0, 1, ...[-cubic[2] / (3 * cubic[3])].filter(isInside)];
  return Math.max(...places.map((u) => Math.abs(slopeAt(cubic, u))));
}

export class Trajectory {
  private constructor(
    private readonly joints: readonly Joint[],
    private readonly knots: readonly [Knot, ...Knot[]],
  ) {}

  /**
   * From `start`, through `points` whose times count from `delay` seconds on. Points that a negative
   * delay has passed are left out. A lone point at time 0 is approached at `topSpeed`.
   */
  static plan(
    joints: readonly Joint[],
    start: readonly number[],
    points: readonly Knot[],
    { delay, topSpeed }: { delay: number; topSpeed: number },
  ): Checked<Trajectory> {
    const problem = problemOfPoints(joints, points, delay);
    if (problem) return { problem };
    const rest: Knot = {
      time: Math.max(0, delay),
      positions: start,
      velocities: start.map(() => 0),
    };
    let ahead = points.map((point) => ({ ...point, time: point.time + delay }));
    const [first] = ahead;
    if (first && points.length === 1 && first.time === rest.time) {
      const way = Math.max(...start.map((at, i) => Math.abs((first.positions[i] ?? at) - at)));
      ahead = [{ time: rest.time + way / topSpeed, positions: first.positions }];
    }
    ahead = ahead.filter(({ time }) => time >= rest.time);

    const skipped = points.length - ahead.length;
    for (const [index, to] of ahead.entries()) {
      const slack = index === 0 ? START_SLACK : 0;
      const fault = problemBetween(joints, ahead[index - 1] ?? rest, to, topSpeed, slack);
      const from = index === 0 ? 'from where it is' : 'on the way';
      if (fault) return { problem: `${fault} ${from} to point ${skipped + index}` };
    }
    return { value: new Trajectory(joints, [rest, ...ahead]) };
  }

  get duration(): number {
    return this.knots.at(-1)?.time ?? 0;
  }

  at(time: number): { positions: number[]; velocities: number[] } {
    const index = this.knots.findLastIndex((knot) => knot.time <= time);
    const from = this.knots[index] ?? this.knots[0];
    const to = index < 0 ? undefined : this.knots[index + 1];
    const states = this.joints.map(({ min, max }, joint) => {
      if (!to) return { position: clamp(from.positions[joint] ?? NaN, min, max), velocity: 0 };
      const cubic = cubicBetween(from, to, joint);
      const seconds = to.time - from.time;
      const u = (time - from.time) / seconds;
      return {
        position: clamp(valueAt(cubic, u), min, max),
        velocity: slopeAt(cubic, u) / seconds,
      };
    });
    return {
      positions: states.map(({ position }) => position),
      velocities: states.map(({ velocity }) => velocity),
    };
  }
}

function problemOfPoints(
  joints: readonly Joint[],
  points: readonly Knot[],
  delay: number,
): string | undefined {
  const most = LONGEST_TRAJECTORY;
  if (points.length === 0 || points.length > most.points) {
    return `it has ${points.length} points, and must have 1 to ${most.points}`;
  }
  for (const [index, { time, positions }] of points.entries()) {
    if (time < 0 || time <= (points[index - 1]?.time ?? -1)) {
      return `point ${index} has a time_from_start of ${time} s, and times must rise from 0 or more`;
    }
    if (time + delay > most.seconds) return `it ends over ${most.seconds} s from now`;
    for (const [place, joint] of joints.entries()) {
      const fault = beyondLimit(joint, positions[place] ?? NaN, LIMIT_SLACK);
      if (fault) return `${fault} at point ${index}`;
    }
  }
  return undefined;
}

function problemBetween(
  joints: readonly Joint[],
  from: Knot,
  to: Knot,
  topSpeed: number,
  slack: number,
): string | undefined {
  const seconds = to.time - from.time;
  for (const [index, joint] of joints.entries()) {
    const cubic = cubicBetween(from, to, index);
    const swing = steepest(cubic);
    if (!(swing <= SPEED_SLACK * topSpeed * seconds + 1.5 * slack)) {
      const need = seconds > 0 ? `need ${(swing / seconds).toPrecision(3)} rad/s` : 'have to jump';
      return `${joint.name}, which can do ${topSpeed} rad/s, would ${need}`;
    }
    for (const angle of turningPoints(cubic)) {
      // So small a bulge is cut off, since paths that run along a limit have them.
      const fault = beyondLimit(joint, angle, 10 * LIMIT_SLACK);
      if (fault) return fault;
    }
  }
  return undefined;
}

function beyondLimit({ name, min, max }: Joint, angle: number, slack: number): string | undefined {
  if (angle >= min - slack && angle <= max + slack) return undefined;
  return `${name}, which goes from ${min.toFixed(3)} to ${max.toFixed(3)} rad, would be at ${angle.toFixed(3)}`;
}
