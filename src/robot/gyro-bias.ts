import { DEGREE, interpolate, norm, subtract, type Vector3 } from './geometry';
import { HeadingDrift, UNKNOWN_VEER, type Estimate, type WheelPath } from './heading-drift';
import { LARGEST_BIAS } from './imu-monitor';
import { RateAverage } from './rate-average';

const WINDOW_SECONDS = 0.5;
/** The body has settled once samples have stayed this close for this long, and at the latest. */
const SETTLED = { step: 0.03, seconds: 0.29, latest: 1.5 };
/** A turn that took long to fade has a long tail, which would pass for bias: so many times as long. */
const TAIL = { multiple: 2.5, beyond: 0.16 };
/** On a standing robot, a rate under this is noise. In rad/s. */
const NOISE_AT_REST = 0.03;
/** A steady rate this far from the bias is a rival to it: a new bias, or a turntable. */
const LARGEST_STEP = 0.02;
/** How long a rival must last, in seconds and as a multiple of the rest that the bias has had. */
const PATIENCE = { least: 0.9, most: 10, multiple: 3 };
/** A bias with less rest behind it than this, in seconds, yields to the wheels too. */
const WELL_FOUNDED = 2;
/** The level axes are a mean over about this long, in seconds. */
const LEVEL_MEMORY = 30;
/** Smaller steps show in the latest windows together, once they are this many deviations. */
const SURPRISE = { fading: 0.85, deviations: 4 };
/** A bias is known when its deviation is under this. */
const KNOWN = 0.5 * DEGREE;

const ZERO: Vector3 = { x: 0, y: 0, z: 0 };

/** What is worth keeping from one run to the next. */
export interface BiasMemory {
  bias: Vector3;
  /** About the vertical. */
  variance: number;
  veer: Estimate;
  warmth: number;
}

/** Learns what the gyro reads when nothing turns. */
export class GyroBias {
  value = ZERO;
  /** The latest sample was that of a robot at rest. */
  resting = false;
  /** The vertical, in the chip's axes. */
  up: Vector3 = { x: 0, y: 0, z: 1 };
  readonly drift = new HeadingDrift();
  /** The seconds of rest in this run that bear the value out. */
  private evidence = 0;
  private window = new RateAverage();
  private rival: RateAverage | undefined;
  private surprise = { sum: 0, weight: 0, variance: 0 };
  private previous: Vector3 | undefined;
  private steadyFor = Infinity;
  private fadedFor = 0;
  private standingFor = 0;

  get known(): boolean {
    return this.drift.biasVariance < KNOWN ** 2;
  }

  /** Nothing until this run has seen the gyro at rest. */
  get memory(): BiasMemory | undefined {
    const { biasVariance: variance, veer, warmth } = this.drift;
    return this.evidence > 0 ? { bias: this.value, variance, veer, warmth } : undefined;
  }

  recall({ bias, variance, veer, warmth }: BiasMemory): void {
    this.drift.warmth = warmth;
    this.value = bias;
    this.drift.restartBias(variance);
    if (veer.variance < UNKNOWN_VEER ** 2) this.drift.veer = veer;
  }

  /** The chip may have been switched off, and its bias changed by about this much, in rad/s. */
  doubt(by: number): void {
    this.drift.doubt('bias', by);
    this.drift.warmth = 0;
    this.evidence = 0;
  }

  /** Takes a measured bias in place of all that was learnt. */
  set(average: RateAverage): void {
    this.value = average.mean;
    this.evidence = average.seconds;
    this.drift.restartBias(average.variance);
    this.rival = undefined;
    this.surprise = { sum: 0, weight: 0, variance: 0 };
  }

  /** For each new sample, which stands for `seconds`. */
  update(rate: Vector3, seconds: number, standing: boolean): void {
    const { previous = rate } = this;
    this.previous = rate;
    const steady = norm(subtract(rate, previous)) < SETTLED.step;
    const fading = norm(subtract(rate, this.value)) < norm(subtract(previous, this.value));
    if (!steady) this.fadedFor = fading ? this.fadedFor + seconds : 0;
    this.steadyFor = steady ? this.steadyFor + seconds : 0;
    this.standingFor = standing ? this.standingFor + seconds : 0;
    const tail = Math.max(SETTLED.seconds, TAIL.multiple * (this.fadedFor - TAIL.beyond));
    const settled = standing && (this.steadyFor > tail || this.standingFor > SETTLED.latest);

    if (settled) this.window.add(rate, seconds);
    if (this.window.count > 0 && (!settled || this.window.seconds >= WINDOW_SECONDS)) {
      // What is left at the end of a pause is too short to show a shake, but not to be quiet.
      const { count, mean, looksStill } = this.window;
      const remnant = count < 3 && this.known && norm(subtract(mean, this.value)) < LARGEST_STEP;
      if (looksStill || remnant) this.learn(this.window);
      this.window = new RateAverage();
    }
    // Noise is not summed up at rest, but a robot that is turned by hand is still followed.
    const quiet = norm(subtract(rate, this.value)) < NOISE_AT_REST;
    this.resting = settled && (quiet || (this.evidence === 0 && norm(rate) < LARGEST_BIAS));
  }

  /** Learns from a straight run, on which the wheels show what the gyro should read. */
  compare(path: WheelPath | undefined, heading: number, turnRate: number, seconds: number): void {
    const { drift } = this;
    drift.compare(path, heading, turnRate, seconds);
    // One disagreement is a slip. Of more, whichever is less well founded takes the blame.
    if (drift.disagreements >= 2) {
      if (this.evidence < WELL_FOUNDED) drift.doubt('bias', 2 * DEGREE);
      else drift.doubt('veer', 2 * UNKNOWN_VEER);
    }
    this.raise(drift.takeBias());
  }

  private learn(window: RateAverage): void {
    const error = subtract(window.mean, this.value);
    if (norm(error) > LARGEST_STEP) {
      this.challenge(window);
      return;
    }
    this.rival = undefined;
    const { up, drift } = this;
    const vertical = error.x * up.x + error.y * up.y + error.z * up.z;
    this.watchForStep(vertical, window.variance);
    drift.measureBias({ value: vertical, variance: window.variance });
    this.evidence += window.seconds;
    const share = window.seconds / Math.min(this.evidence, LEVEL_MEMORY);
    this.value = interpolate(this.value, window.mean, share);
    this.raise(drift.takeBias() - share * vertical);
  }

  private challenge(window: RateAverage): void {
    if (this.rival && norm(subtract(window.mean, this.rival.mean)) < LARGEST_STEP) {
      this.rival.join(window);
    } else {
      this.rival = window;
    }
    const { least, most, multiple } = PATIENCE;
    // A bias is more often small than large, so a smaller rival is soon believed.
    const smaller = norm(this.rival.mean) < norm(this.value);
    const patience = Math.max(least, smaller ? 0 : Math.min(most, multiple * this.evidence));
    if (!this.known || this.rival.seconds >= patience) this.set(this.rival);
  }

  private watchForStep(error: number, variance: number): void {
    const { fading, deviations } = SURPRISE;
    const sum = fading * this.surprise.sum + error / variance;
    const weight = fading * this.surprise.weight + 1 / variance;
    const noise = fading ** 2 * this.surprise.variance + 1 / variance;
    this.surprise = { sum, weight, variance: noise };
    const expected = noise / weight ** 2 + this.drift.biasVariance;
    if ((sum / weight) ** 2 < deviations ** 2 * expected) return;
    this.drift.doubt('bias', sum / weight);
    this.surprise = { sum: 0, weight: 0, variance: 0 };
  }

  private raise(by: number): void {
    const { value, up } = this;
    this.value = { x: value.x + by * up.x, y: value.y + by * up.y, z: value.z + by * up.z };
  }
}
