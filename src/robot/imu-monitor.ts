import { GRAVITY, norm, type Vector3 } from './geometry';

export interface RawImu {
  acceleration?: Vector3;
  angularVelocity?: Vector3;
  /** The firmware rounds small values to zero, so a healthy chip can repeat itself. */
  imuSquelched?: boolean;
}

export type ImuFault = 'frozen' | 'implausible';

const FASTEST_TURN = 15;
const LEAST_ACCELERATION = 0.25 * GRAVITY;
const MOST_ACCELERATION = 3 * GRAVITY;

/** The chip samples at 14 Hz, so 20 Hz frames repeat a sample once, but never this often. */
const FROZEN_AFTER = { seconds: 0.2, repeats: 3 };

/** More than any gyro's bias, in rad/s. One that read 0.21 at rest has been reported. */
export const LARGEST_BIAS = 0.35;
/** A repeated rate under this does little harm. */
const CLAIMS_TURNING = 0.1;

function same(a: Vector3 | undefined, b: Vector3 | undefined): boolean {
  return a?.x === b?.x && a?.y === b?.y && a?.z === b?.z;
}

/** Tells samples that may be used from those of a chip that has hung or returns garbage. */
export class ImuMonitor {
  private held: RawImu = {};
  private heldSince = 0;
  private repeats = 0;
  private repeatsInMotion = 0;

  /** The latest sample was the same as the one before. */
  get repeated(): boolean {
    return this.repeats > 0;
  }

  check(sample: RawImu, time: number, wheelsTurning: boolean): ImuFault | undefined {
    const { acceleration, angularVelocity } = sample;
    if (
      same(acceleration, this.held.acceleration) &&
      same(angularVelocity, this.held.angularVelocity)
    ) {
      this.repeats++;
      if (wheelsTurning) this.repeatsInMotion++;
    } else {
      this.held = sample;
      this.heldSince = time;
      this.repeats = this.repeatsInMotion = 0;
    }

    const turnRate = angularVelocity ? norm(angularVelocity) : 0;
    const force = acceleration ? norm(acceleration) : GRAVITY;
    if (turnRate > FASTEST_TURN || force < LEAST_ACCELERATION || force > MOST_ACCELERATION) {
      return 'implausible';
    }

    if (time - this.heldSince < FROZEN_AFTER.seconds) return undefined;
    // A sample that says "at rest" on a robot at rest does no harm, however often it comes.
    const claimsTurning = turnRate > CLAIMS_TURNING && this.repeats >= FROZEN_AFTER.repeats;
    const missesMotion = !sample.imuSquelched && this.repeatsInMotion >= FROZEN_AFTER.repeats;
    return claimsTurning || missesMotion ? 'frozen' : undefined;
  }
}
