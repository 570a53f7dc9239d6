import type { Messages, Time } from '../../../graph/messages';
import type { Point } from '../ui/drawing';

type LaserScan = Messages['sensor_msgs/msg/LaserScan'];

export interface Pose {
  x: number;
  y: number;
  yaw: number;
}

/** One point is kept per square of this side, in metres. */
const CELL = 0.04;
const MOST_CELLS = 12000;
/** A point is dropped when the lidar sees this far past it, as after a person has walked on. */
const SEEN_THROUGH = 0.15;
const KEPT_POSES = 20;
const CIRCLE = 2 * Math.PI;

function secondsOf({ sec, nanosec }: Time): number {
  return sec + nanosec / 1e9;
}

function ahead({ x, y, yaw }: Pose, forward: number, left = 0): Point {
  const [cos, sin] = [Math.cos(yaw), Math.sin(yaw)];
  return [x + forward * cos - left * sin, y + forward * sin + left * cos];
}

/** The lidar's echoes in the odom frame: those of the latest scan, and all that have built up. */
export class Echoes {
  latest: Point[] = [];
  readonly cells = new Map<string, Point>();
  mounting: Pose = { x: 0, y: 0, yaw: 0 };
  private poses: { time: number; pose: Pose }[] = [];
  private waiting: LaserScan | undefined;

  addScan(scan: LaserScan): void {
    this.waiting = scan;
    this.placeWaiting();
  }

  addPose(stamp: Time, pose: Pose): void {
    this.poses = [...this.poses.slice(1 - KEPT_POSES), { time: secondsOf(stamp), pose }];
    this.placeWaiting();
  }

  clear(): void {
    this.cells.clear();
    this.latest = [];
    this.poses = [];
  }

  /** A scan waits for the poses on both sides of its stamp, or a turn would smear the walls. */
  private placeWaiting(): void {
    const scan = this.waiting;
    const robot = scan && this.poseAt(secondsOf(scan.header.stamp));
    if (!robot) return;
    this.waiting = undefined;
    const [x, y] = ahead(robot, this.mounting.x, this.mounting.y);
    const lidar = { x, y, yaw: robot.yaw + this.mounting.yaw + scan.angle_min };
    // JSON has null for NaN and for the infinities.
    this.latest = Array.from<number | null>(scan.ranges).flatMap((range, beam) =>
      range ? [ahead({ x, y, yaw: lidar.yaw + beam * scan.angle_increment }, range)] : [],
    );
    this.dropSeenThrough(scan, lidar);
    for (const point of this.latest) {
      this.cells.set(point.map((metres) => Math.round(metres / CELL)).join(), point);
    }
    for (const oldest of this.cells.keys()) {
      if (this.cells.size <= MOST_CELLS) break;
      this.cells.delete(oldest);
    }
  }

  /** `lidar` faces along the first beam. */
  private dropSeenThrough({ ranges, angle_increment }: LaserScan, lidar: Pose): void {
    for (const [key, [x, y]] of this.cells) {
      const angle = Math.atan2(y - lidar.y, x - lidar.x) - lidar.yaw;
      const beam = Math.round((angle - CIRCLE * Math.floor(angle / CIRCLE)) / angle_increment);
      const beyond = Math.hypot(x - lidar.x, y - lidar.y) + SEEN_THROUGH;
      const passes = (step: number): boolean =>
        (ranges[(beam + step) % ranges.length] ?? 0) > beyond;
      if (passes(-1) && passes(0) && passes(1)) this.cells.delete(key);
    }
  }

  private poseAt(time: number): Pose | undefined {
    const index = this.poses.findIndex((entry) => entry.time > time);
    const [before, after] = [this.poses[index - 1], this.poses[index]];
    if (!before || !after) return undefined;
    const share = (time - before.time) / (after.time - before.time);
    const [from, to] = [before.pose, after.pose];
    const turn = to.yaw - from.yaw;
    return {
      x: from.x + share * (to.x - from.x),
      y: from.y + share * (to.y - from.y),
      yaw: from.yaw + share * (turn - CIRCLE * Math.round(turn / CIRCLE)),
    };
  }
}
