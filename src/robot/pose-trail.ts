import { wrapAngle, type Pose2D } from './geometry';
import { between, compose, ORIGIN, seenFrom } from './planar';

const KEPT_SECONDS = 1.5;
/** Beyond its last pose the robot is taken to go on as it did over this long, and for no longer. */
const TREND_SECONDS = 0.1;

interface Sample {
  time: number;
  pose: Pose2D;
}

/** Where the robot has lately been, in a frame that never jumps. Yaw is not wrapped. */
export class PoseTrail {
  private readonly samples: Sample[] = [];

  /** By `time`, odometry has moved from one pose to the other. */
  advance(time: number, from: Pose2D, to: Pose2D): void {
    const { samples } = this;
    const last = samples.at(-1);
    const step = seenFrom(from, to);
    step.yaw = wrapAngle(step.yaw);
    const pose = compose(last?.pose ?? ORIGIN, step);
    if (last && time <= last.time) last.pose = pose;
    else samples.push({ time, pose });
    while (time - (samples[1]?.time ?? time) > KEPT_SECONDS) samples.shift();
  }

  at(time: number): Pose2D {
    const { samples } = this;
    const last = samples.at(-1);
    if (!last) return ORIGIN;
    if (time > last.time) {
      const ahead = Math.min(time - last.time, TREND_SECONDS);
      return between(this.at(last.time - TREND_SECONDS), last.pose, 1 + ahead / TREND_SECONDS);
    }
    let later = last;
    for (let index = samples.length - 2; index >= 0; index--) {
      const earlier = samples[index] ?? later;
      if (earlier.time <= time) {
        const share = (time - earlier.time) / (later.time - earlier.time);
        return between(earlier.pose, later.pose, share);
      }
      later = earlier;
    }
    return later.pose;
  }
}
