import { ignoreRefusal } from '../../base/base';
import type { GimbalPose } from '../../base/parts';
import { clamp } from '../../robot/geometry';
import { GIMBAL_LIMITS } from '../../robot/gimbal';
import type { GimbalServices } from '../services/gimbal';

/** The target leads a held servo by no more than this, so that it does not bolt once it is freed. */
const LONGEST_LEAD = 0.4;

/** Turns the gimbal at a rate. Its target creeps ahead, so it stops by itself if the driver dies. */
export class Aim {
  private target: GimbalPose | undefined;

  constructor(private readonly services: GimbalServices) {}

  /** `rates` are in rad/s, and have held for `seconds`. */
  turn(rates: GimbalPose, seconds: number): void {
    const { pan_joint: pan, tilt_joint: tilt } = this.services.goals.joints;
    const speed = Math.max(Math.abs(rates.pan), Math.abs(rates.tilt));
    const from = this.target;
    this.target = undefined;
    if (speed === 0 || pan === undefined || tilt === undefined) return;
    const here = { pan, tilt };
    const next = (axis: keyof GimbalPose): number => {
      const lead = (from ?? here)[axis] + rates[axis] * seconds - here[axis];
      const { min, max } = GIMBAL_LIMITS[axis];
      return clamp(here[axis] + clamp(lead, -LONGEST_LEAD, LONGEST_LEAD), min, max);
    };
    try {
      const gimbal = this.services.takeOver();
      this.services.goals.replace();
      this.target = { pan: next('pan'), tilt: next('tilt') };
      // A little faster than needed, so that the servos glide from one target to the next.
      gimbal.moveTo(this.target, 1.5 * speed).catch(ignoreRefusal);
    } catch (error) {
      ignoreRefusal(error);
    }
  }
}
