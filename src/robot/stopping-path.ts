// The guard's geometry: how much of a command still lets the robot stop short of every obstacle.
import type { Velocity } from './drive';
import { clearance, radiusOf, type Outline } from './planar';

const { abs, ceil, cos, floor, max, min, sin } = Math;

/** Kept free all round the robot. A lidar's noise at close range is 5 mm. */
const PADDING = 0.025;
/** A robot that is within the padding already may go on at that distance, down to this. */
const LEAST_PADDING = 0.012;
const ROUNDING = 1e-4;
/** By the floor and the settings, a skid-steered robot turns at this share of what it is told. */
const TURN_GAINS = [0.35, 0.8, 1.3];
/** No corner moves further between two poses of a path, unless it has the most poses. */
const POSE_SPACING = 0.01;
const MOST_POSES = 200;
const HALVINGS = 6;

export interface Braking {
  /** A command holds this long before the next can act. */
  reaction: number;
  /** After a zero, the robot goes on for as far as it would in this long, and then skids. */
  coasting: number;
  deceleration: number;
  /** To be left between the robot and what it drives towards. */
  margin: number;
}

/** A distance and an angle, covered together. */
type Travel = Velocity;

/** How fast the robot's fastest corner can be. */
export function cornerSpeed({ linear, angular }: Velocity, outline: Outline): number {
  return abs(linear) + abs(angular) * radiusOf(outline);
}

function scaled({ linear, angular }: Velocity, factor: number): Velocity {
  return { linear: linear * factor, angular: angular * factor };
}

/** The way that a robot goes if it obeys one more command and is then told to stop. */
export class StoppingPath {
  private readonly coast: Travel;
  private readonly speed: number;

  constructor(
    private readonly outline: Outline,
    private readonly braking: Braking,
    moving: Velocity,
    private readonly command: Velocity,
  ) {
    this.speed = abs(moving.linear);
    this.coast = scaled(moving, braking.coasting + this.speed / (2 * braking.deceleration));
  }

  /** Nothing further from the robot's outline can matter. */
  get reach(): number {
    return this.lengthOf(this.commanded(1), max(...TURN_GAINS), 1) + PADDING;
  }

  /** The largest share of the command that is safe. `points` holds x and y in the robot's frame. */
  safeShare(points: readonly number[]): number {
    if (points.length === 0) return 1;
    const limits = this.limitsOf(points);
    const isSafe = (share: number): boolean => {
      const travel = this.commanded(share);
      const gains = travel.angular === 0 && this.coast.angular === 0 ? [1] : TURN_GAINS;
      return gains.every((gain) => this.isFree(travel, gain, points, limits));
    };
    if (isSafe(1)) return 1;
    let safe = 0;
    for (let halving = 1; halving <= HALVINGS; halving++) {
      if (isSafe(safe + 2 ** -halving)) safe += 2 ** -halving;
    }
    return safe;
  }

  /** How near each point may come. One that is too near already may stay so, or recede. */
  private limitsOf(points: readonly number[]): number[] {
    const gaps: number[] = [];
    let nearest = PADDING;
    for (let at = 0; at < points.length; at += 2) {
      const gap = clearance(this.outline, points[at] ?? 0, points[at + 1] ?? 0);
      gaps.push(gap);
      nearest = min(nearest, gap);
    }
    return gaps.map((gap) => min(gap, max(nearest, LEAST_PADDING)) - min(ROUNDING, gap / 2));
  }

  private commanded(share: number): Travel {
    const { reaction, deceleration, margin } = this.braking;
    const velocity = scaled(this.command, share);
    const speed = abs(velocity.linear);
    const skid = max(0, speed - this.speed) / (2 * deceleration);
    // The margin lies ahead. Added to a turn on the spot, it would trap the robot at a wall.
    const spare = ((margin - PADDING) * speed) / cornerSpeed(velocity, this.outline) ** 2;
    return scaled(velocity, reaction + skid + spare);
  }

  private lengthOf(travel: Travel, gain: number, coastWeight: number): number {
    const length = ({ linear, angular }: Travel): number =>
      cornerSpeed({ linear, angular: angular * gain }, this.outline);
    return coastWeight * length(this.coast) + length(travel);
  }

  private isFree(
    travel: Travel,
    gain: number,
    points: readonly number[],
    limits: readonly number[],
  ): boolean {
    const length = this.lengthOf(travel, gain, 2);
    const count = min(ceil(length / POSE_SPACING), MOST_POSES);
    const spacing = length / count;
    this.layPoses(travel, gain, count);
    for (let point = 0; point < limits.length; point++) {
      const x = points[2 * point] ?? 0;
      const y = points[2 * point + 1] ?? 0;
      const limit = limits[point] ?? 0;
      for (let pose = 0; pose < count;) {
        const dx = x - (POSES[4 * pose] ?? 0);
        const dy = y - (POSES[4 * pose + 1] ?? 0);
        const c = POSES[4 * pose + 2] ?? 0;
        const s = POSES[4 * pose + 3] ?? 0;
        const slack = clearance(this.outline, dx * c + dy * s, dy * c - dx * s) - limit;
        if (slack < 0) return false;
        // The poses that cannot use the slack up are skipped.
        pose += 1 + floor(slack / spacing);
      }
    }
    return true;
  }

  /** The old motion dies away evenly while the new one runs. */
  private layPoses(travel: Travel, gain: number, count: number): void {
    const { coast } = this;
    let x = 0;
    let y = 0;
    let yaw = 0;
    for (let pose = 0; pose < count; pose++) {
      const coasting = 2 * (1 - (pose + 0.5) / count);
      const distance = (coasting * coast.linear + travel.linear) / count;
      const turn = (gain * (coasting * coast.angular + travel.angular)) / count;
      x += distance * cos(yaw + turn / 2);
      y += distance * sin(yaw + turn / 2);
      yaw += turn;
      POSES[4 * pose] = x;
      POSES[4 * pose + 1] = y;
      POSES[4 * pose + 2] = cos(yaw);
      POSES[4 * pose + 3] = sin(yaw);
    }
  }
}

/** x, y, and the cosine and sine of the yaw, for each pose of the path that is being tried. */
const POSES = new Float64Array(4 * MOST_POSES);
