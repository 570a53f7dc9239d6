import type { Pose2D } from './geometry';
import { anticlockwise, isBlanked, type LidarView } from './lidar-view';
import { clearance, compose, type Outline } from './planar';

const { abs, atan2, cos, floor, max, PI, sign, sin, sqrt } = Math;

/** What has passed out of sight is remembered while it is this near, and this recent. */
const MEMORY = { metres: 1, seconds: 5, points: 1000 };
/** The robot sees where it goes if it sees half of this wide a sector. */
const WAY_WIDTH = PI / 3;

/** How REP-117 marks a beam without an echo, and one whose echo is too near to measure. */
const [FREE, TOO_NEAR] = [Infinity, -Infinity];

/** A scan from any lidar. */
export interface Sweep {
  time: number;
  angleMin: number;
  angleStep: number;
  rangeMin: number;
  rangeMax: number;
  ranges: ArrayLike<number>;
}

interface Obstacle {
  x: number;
  y: number;
  seenAt: number;
}

/** The points around the robot, in the frame of its odometry, so that they stay put as it moves. */
export class Obstacles {
  /** Of the latest scan. */
  time = -Infinity;
  sees = { ahead: false, behind: false };
  private points: Obstacle[] = [];

  /** `robot` is where it was at the sweep's time. */
  update(sweep: Sweep, view: LidarView, robot: Pose2D): void {
    const { angleMin, angleStep, ranges, time } = sweep;
    const lidar = compose(robot, view.mounting);
    const points: Obstacle[] = [];
    const known = new Uint8Array(ranges.length);
    const seen = { ahead: 0, behind: 0 };
    for (let beam = 0; beam < ranges.length; beam++) {
      const angle = angleMin + beam * angleStep;
      const range = rangeOf(sweep, view, angle, ranges[beam] ?? NaN);
      if (range === undefined) continue;
      known[beam] = 1;
      const fromTail = abs(anticlockwise(angle + view.mounting.yaw) - PI);
      if (fromTail > PI - WAY_WIDTH / 2) seen.ahead += abs(angleStep);
      if (fromTail < WAY_WIDTH / 2) seen.behind += abs(angleStep);
      if (range === FREE) continue;
      const x = lidar.x + range * cos(lidar.yaw + angle);
      points.push({ x, y: lidar.y + range * sin(lidar.yaw + angle), seenAt: time });
    }
    // A lidar without any echo may be covered.
    const enough = points.length > 0 ? WAY_WIDTH / 2 : Infinity;
    this.sees = { ahead: seen.ahead >= enough, behind: seen.behind >= enough };
    this.points = points.concat(this.outOfSight(sweep, known, lidar));
    this.time = time;
  }

  /** Those within `reach` of the outline, as x and y in the frame of a robot at `pose`. */
  around(pose: Pose2D, outline: Outline, reach: number, now: number): number[] {
    const c = cos(pose.yaw);
    const s = sin(pose.yaw);
    const near: number[] = [];
    for (const point of this.points) {
      const x = (point.x - pose.x) * c + (point.y - pose.y) * s;
      const y = (point.y - pose.y) * c - (point.x - pose.x) * s;
      if (clearance(outline, x, y) <= reach && now - point.seenAt < MEMORY.seconds) near.push(x, y);
    }
    return near;
  }

  /** The old points that this sweep can neither confirm nor clear. */
  private outOfSight(sweep: Sweep, known: Uint8Array, lidar: Pose2D): Obstacle[] {
    const { angleMin, angleStep, rangeMin, time } = sweep;
    const isHidden = ({ x, y, seenAt }: Obstacle): boolean => {
      const range = sqrt((x - lidar.x) ** 2 + (y - lidar.y) ** 2);
      if (range > MEMORY.metres || time - seenAt > MEMORY.seconds) return false;
      const angle = atan2(y - lidar.y, x - lidar.x) - lidar.yaw - angleMin + angleStep / 2;
      const beam = floor(anticlockwise(sign(angleStep) * angle) / abs(angleStep));
      return range < rangeMin || !known[beam];
    };
    return this.points.filter(isHidden).slice(0, MEMORY.points);
  }
}

/** Undefined for a beam that says nothing of the surroundings. */
function rangeOf(
  sweep: Sweep,
  view: LidarView,
  angle: number,
  reading: number,
): number | undefined {
  const { mounting, outline } = view;
  // Some drivers write 0 for no echo.
  const isValid = reading === TOO_NEAR || (reading > 0 && reading >= sweep.rangeMin);
  if (!isValid || isBlanked(view, angle)) return undefined;
  if (reading > sweep.rangeMax || reading === FREE) return FREE;
  const range = max(reading, sweep.rangeMin);
  const x = mounting.x + range * cos(angle + mounting.yaw);
  const y = mounting.y + range * sin(angle + mounting.yaw);
  return clearance(outline, x, y) > 0 ? range : undefined;
}
