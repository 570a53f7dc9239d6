import { clamp, GRAVITY, norm, type Vector3 } from '../geometry';

/** A hard bump throws the accelerometer about for less than this. */
const LASTING_SECONDS = 0.25;
/** A reading further than this from 1 g is the robot's own speeding up, or a damaged line. */
const GRAVITY_TOLERANCE = 0.2;
/** So that one reading after a gap is not enough. */
const LONGEST_SAMPLE = 0.1;
/** Without gravity to go by, a lean fades this fast, so that the gyro's bias cannot add up to one. */
const FADING_SECONDS = 3;

/** Notices that the robot has tipped over. */
export class Tilt {
  /** From upright, in radians. */
  private angle = 0;
  private roll = 0;
  private pitch = 0;
  private leaned = 0;

  /** Both in the body's axes. An arm's fields can displace `up`, the accelerometer's reading. */
  update(up: Vector3 | undefined, rate: Vector3, limit: number, seconds: number): boolean {
    if (up) {
      if (Math.abs(norm(up) / GRAVITY - 1) > GRAVITY_TOLERANCE) return false;
      this.angle = Math.atan2(Math.hypot(up.x, up.y), up.z);
    } else {
      const kept = clamp(1 - seconds / FADING_SECONDS, 0, 1);
      this.roll = this.roll * kept + rate.x * seconds;
      this.pitch = this.pitch * kept + rate.y * seconds;
      this.angle = Math.hypot(this.roll, this.pitch);
    }
    const leans = limit > 0 && this.angle > limit;
    this.leaned = leans ? this.leaned + Math.min(seconds, LONGEST_SAMPLE) : 0;
    return this.leaned >= LASTING_SECONDS;
  }
}
