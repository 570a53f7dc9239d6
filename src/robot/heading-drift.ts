import { clamp, DEGREE } from './geometry';
import { Kalman } from './kalman';

/** Of a gyro that has not been measured yet, in rad/s. All these are standard deviations. */
const UNKNOWN_BIAS = 5 * DEGREE;
/** Of the bias, in rad/s after a second. It wanders with the chip's temperature, so most at first. */
export const BIAS_WANDER = { cold: 0.002 * DEGREE, warm: 0.0005 * DEGREE };
/** The time constant with which a chip warms up and cools down, in seconds. */
export const WARM_UP = 180;
/** Of the summed gyro, in radians after a second. */
const GYRO_WANDER = 0.07 * DEGREE;
/** Wheels of unequal size claim a turn on a straight run: rad/m at first, and after a metre more. */
export const UNKNOWN_VEER = 0.01;
const VEER_WANDER = 0.0002;
/** Wheels from one mould mostly match far better: to this, with these odds. */
const MATCHED = { veer: 0.001, odds: 3 };
/** What slip adds to the wheels' heading, in radians after a metre. */
const SLIP = 0.0015;
/** The share by which the wheels misjudge a turn: at first, and after a radian more. */
const UNKNOWN_SKID = 0.3;
const SKID_WANDER = 0.1;
/** The wheels and the gyro are not read at the same instant. */
const TIMING = 0.05;
/** In a faster turn, in rad/s, the wheels say nothing that the gyro could use. */
const STRAIGHT = 0.3;
/** Wheels that disagree by more deviations than this have slipped. */
const GATE = 4;
/** A correction enters the heading over this long, and never faster than this, in rad/s. */
const RELEASE = { seconds: 0.5, rate: 0.05 };

/** What the encoders have measured since the driver started. */
export interface WheelPath {
  distance: number;
  /** Allowing for the usual skid. */
  heading: number;
  /** Of one reading of the heading, and what each second adds to it for good. */
  variance: number;
  wander: number;
}

export interface Estimate {
  value: number;
  variance: number;
}

/**
 * How far the summed gyro has drifted, by what pauses and straight runs show of its bias. A bias
 * that is learnt late thus still mends the heading that was summed without it.
 */
export class HeadingDrift {
  /** How often in a row the wheels have disagreed, without a long agreement between. */
  disagreements = 0;
  /** From 0 for a chip that may just have been switched on, to 1. */
  warmth = 0;
  private readonly filter = new Kalman({
    /** What the heading lacks. */
    owed: 0,
    /** What is left of the bias about the vertical. */
    bias: UNKNOWN_BIAS ** 2,
    /** Of the wheels' heading over the true one. The last two make it grow. */
    lead: 1,
    veer: UNKNOWN_VEER ** 2,
    skid: UNKNOWN_SKID ** 2,
  });
  private path: WheelPath | undefined;
  private pathRate = 0;
  private agreedFor = 0;

  get biasVariance(): number {
    return this.filter.variance('bias');
  }

  get veer(): Estimate {
    return { value: this.filter.value('veer'), variance: this.filter.variance('veer') };
  }

  set veer({ value, variance }: Estimate) {
    this.filter.reset('veer', value, variance);
  }

  /** The bias has been replaced by one that is this sure. */
  restartBias(variance: number): void {
    this.filter.reset('bias', 0, variance);
  }

  doubt(what: 'bias' | 'veer', by: number): void {
    this.filter.blur(what, by ** 2);
    this.disagreements = 0;
  }

  /** The mean of a standing gyro, less the bias so far. */
  measureBias({ value, variance }: Estimate): void {
    this.filter.measure(['bias'], value, variance);
  }

  /** Hands over what has been learnt of the bias since the last call. */
  takeBias(): number {
    const learnt = this.filter.value('bias');
    this.filter.shift('bias', -learnt);
    return learnt;
  }

  /** For time in which the heading is held. */
  rest(seconds: number): void {
    const { cold, warm } = BIAS_WANDER;
    this.warmth += (1 - this.warmth) * Math.min(1, seconds / WARM_UP);
    this.filter.blur('bias', (warm ** 2 + (cold * (1 - this.warmth)) ** 2) * seconds);
  }

  /** For time in which the gyro is summed. Answers what to add to the heading. */
  advance(seconds: number): number {
    const { filter } = this;
    this.rest(seconds);
    filter.accumulate('owed', 'bias', -seconds);
    filter.blur('owed', GYRO_WANDER ** 2 * seconds);
    const rate = this.owed() / Math.max(RELEASE.seconds, seconds);
    const released = clamp(rate, -RELEASE.rate, RELEASE.rate) * seconds;
    filter.shift('owed', -released);
    return released;
  }

  /** Matched wheels are a guess, which is weighed anew each time so that the filter never holds it. */
  private owed(): number {
    const { filter } = this;
    const { value, variance } = this.veer;
    const density = (spread: number): number =>
      Math.exp(-(value ** 2) / spread / 2) / Math.sqrt(spread);
    const matched = MATCHED.odds * density(variance + MATCHED.veer ** 2);
    const chance = matched / (matched + 1 / UNKNOWN_VEER);
    const ifMatched = filter.valueIfZero('owed', 'veer', MATCHED.veer ** 2);
    return chance * ifMatched + (1 - chance) * filter.value('owed');
  }

  /** Holds `heading` against the wheels'. No path says that they cannot be compared just now. */
  compare(path: WheelPath | undefined, heading: number, turnRate: number, seconds: number): void {
    const { filter, path: before } = this;
    this.path = path;
    if (!path) return;
    const distance = path.distance - (before ?? path).distance;
    const turn = path.heading - (before ?? path).heading;
    // Smoothed, since totals in whole centimetres turn to and fro on the straightest run.
    this.pathRate += (turn - this.pathRate * seconds) / Math.max(1, seconds);
    filter.accumulate('lead', 'veer', distance);
    // By the gyro's turn: by the wheels' own, their rounding would pass for skid.
    filter.accumulate('lead', 'skid', turnRate * seconds);
    filter.blur('lead', SLIP ** 2 * Math.abs(distance) + path.wander * seconds);
    filter.blur('veer', VEER_WANDER ** 2 * Math.abs(distance));
    if (filter.variance('skid') < UNKNOWN_SKID ** 2) {
      filter.blur('skid', SKID_WANDER ** 2 * Math.abs(this.pathRate) * seconds);
    }

    const gap = path.heading - heading;
    const straight = Math.abs(this.pathRate) < STRAIGHT / 2 && Math.abs(turnRate) < 2 * STRAIGHT;
    if (before && straight) {
      if (distance === 0) return;
      const variance = path.variance + (TIMING * turnRate) ** 2;
      if (filter.measure(['owed', 'lead'], gap, variance, GATE)) {
        this.agreedFor += seconds;
        if (this.agreedFor > 10) this.disagreements = 0;
        return;
      }
      this.disagreements++;
      this.agreedFor = 0;
    }
    filter.reset('lead', gap - filter.value('owed'), 1);
  }
}
