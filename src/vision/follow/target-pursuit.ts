import type { Task } from '../../config/table/vision';
import type { Aim } from '../../robot/camera-pose';
import type { Velocity } from '../../robot/drive';
import { clamp, wrapAngle, type Pose2D } from '../../robot/geometry';
import type { VisionContext } from '../context';
import {
  areaOf,
  centreOf,
  distanceBetween,
  type Box,
  type Detection,
  type Point,
} from '../detection';
import { TURN_RATE, type Pursuit } from './pursuit';
import type { Sight } from './sight';

/** The longer side of each task's usual target, in metres. The others stand on the floor. */
const SIZES: Partial<Record<Task, number>> = { colour: 0.07, faces: 0.16, hands: 0.15 };
/** A target is taken for the last one while it is this near to it, in seconds and radians. */
const SAME = { seconds: 1, angle: 0.5 };
/** The time constants of a direction and of its rate, and the fastest rate that is believed. */
const SMOOTHING = { angle: 0.06, rate: 0.4, fastest: 1 };
/** What the link and a servo lag by, and the furthest that the aim looks ahead. */
const LEAD = { servo: 0.08, most: 0.25 };
const TURN = { gain: 2, deadBand: 0.05 };
/** The robot does not see behind itself, so it backs away slowly. */
const ADVANCE = { gain: 1, deadBand: 0.04, backwards: 0.1, widestBearing: 0.7 };
/** A box this near the picture's edge, in pixels, may be only part of its target. */
const EDGE = 3;

/** An angle and its rate, smoothed by time and so alike at any frame rate. */
class Trend {
  private rate = 0;

  constructor(public angle: number) {}

  update(measured: number, seconds: number): void {
    this.angle += this.rate * seconds;
    const surprise = wrapAngle(measured - this.angle);
    const share = seconds / (seconds + SMOOTHING.angle);
    this.angle += share * surprise;
    const rate = this.rate + (share * surprise) / (seconds + SMOOTHING.rate);
    this.rate = clamp(rate, -SMOOTHING.fastest, SMOOTHING.fastest);
  }

  after(seconds: number): number {
    return this.angle + this.rate * seconds;
  }
}

/** Points at a target by its bearing, and keeps a distance from it where that can be told. */
export class TargetPursuit implements Pursuit {
  private track: { time: number; azimuth: Trend; elevation: Trend } | undefined;
  /** From the camera, along the floor. */
  private range: number | undefined;

  constructor(
    private readonly task: Task,
    private readonly parameters: VisionContext['parameters'],
  ) {}

  see(detections: readonly Detection[], sight: Sight, time: number): boolean {
    const last = this.track && time - this.track.time < SAME.seconds ? this.track : undefined;
    const candidates = detections
      .filter((detection) => this.isWanted(detection.class))
      .map((detection) => {
        const { x, y, z } = sight.direction(centreOf(detection.box));
        const [azimuth, elevation] = [Math.atan2(y, x), Math.asin(z)];
        const away = last
          ? Math.hypot(
              wrapAngle(azimuth - last.azimuth.angle) * Math.cos(elevation),
              elevation - last.elevation.angle,
            )
          : 0;
        return { ...detection, azimuth, elevation, away };
      });
    const [target] = candidates
      .filter(({ away }) => away < SAME.angle)
      .sort((a, b) => a.away - b.away || areaOf(b.box) - areaOf(a.box));
    if (!target) return false;

    const seconds = Math.max(0, time - (last?.time ?? time));
    last?.azimuth.update(target.azimuth, seconds);
    last?.elevation.update(target.elevation, seconds);
    this.track = {
      azimuth: new Trend(target.azimuth),
      elevation: new Trend(target.elevation),
      ...last,
      time,
    };
    this.range = this.rangeOf(target, sight);
    return true;
  }

  aim({ yaw }: Pose2D, now: Aim, age: number | undefined): Aim | undefined {
    if (!this.track || age === undefined) return undefined;
    const ahead = Math.min(age + LEAD.servo, LEAD.most);
    // The short way round, even if that ends at the pan's limit: the long way loses the target.
    const pan = now.pan + wrapAngle(this.track.azimuth.after(ahead) - yaw - now.pan);
    return { pan, tilt: this.track.elevation.after(ahead) };
  }

  velocity({ yaw }: Pose2D): Velocity {
    const bearing = wrapAngle((this.track?.azimuth.angle ?? yaw) - yaw);
    const angular =
      Math.abs(bearing) < TURN.deadBand ? 0 : clamp(TURN.gain * bearing, -TURN_RATE, TURN_RATE);
    const excess =
      this.range === undefined ? 0 : this.range - this.parameters.get('vision.distance');
    if (Math.abs(excess) < ADVANCE.deadBand) return { linear: 0, angular };
    const speed = this.parameters.get('vision.speed');
    const facing = Math.max(0, 1 - Math.abs(bearing) / ADVANCE.widestBearing);
    const wanted = clamp(ADVANCE.gain * excess, -Math.min(speed, ADVANCE.backwards), speed);
    return { linear: facing * wanted, angular };
  }

  private isWanted(name: string): boolean {
    const wanted = this.parameters.get('vision.target').trim().toLowerCase();
    if (this.task === 'objects') return name.toLowerCase() === (wanted || 'person');
    return this.task !== 'tags' || ['', name, name.split(':')[1]].includes(wanted);
  }

  /** Nothing where the picture's edge hides what it is measured by: the target may be very near. */
  private rangeOf(
    { box, pose, elevation }: Detection & { elevation: number },
    sight: Sight,
  ): number | undefined {
    if (pose) {
      const { x, y, z } = pose.translation;
      return Math.hypot(x, y, z) * Math.cos(elevation);
    }
    const [left, right, top, bottom] = sidesOf(box);
    const { width, height } = sight.lens;
    if (bottom.y > height - EDGE) return undefined;
    const usual = this.task === 'tags' ? this.parameters.get('vision.tags.size') : SIZES[this.task];
    const size = this.parameters.get('vision.target_size') || usual;
    if (!size) {
      const foot = sight.onFloor(bottom);
      return foot && distanceBetween(foot, sight.origin);
    }
    if (left.x < EDGE || top.y < EDGE || right.x > width - EDGE) return undefined;
    const spread = Math.max(sight.spread(left, right), sight.spread(top, bottom));
    return (size / spread) * Math.cos(elevation);
  }
}

/** The middles of the left, right, top and bottom sides. */
function sidesOf(box: Box): [Point, Point, Point, Point] {
  const [left, top, width, height] = box;
  const { x, y } = centreOf(box);
  return [
    { x: left, y },
    { x: left + width, y },
    { x, y: top },
    { x, y: top + height },
  ];
}
