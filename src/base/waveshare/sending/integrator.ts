import { clamp } from '../../../robot/geometry';
import { MOTOR_LAG } from '../../../robot/models';

const { abs, exp, max, sign } = Math;

/** The firmware's speed control takes a step this often, and at once when it was suspended longer. */
export const CONTROL_PERIOD = 0.1;
const FULL_PWM = 255;
/** The firmware turns a smaller output into none. */
const LEAST_PWM = 23;
/** The firmware measures speed over one pass of its loop, which shakes the integrator by this much. */
const NOISE_PWM = 20;
/** How soon the speed of a rolling wheel corrects the estimate. */
const TRUST_SECONDS = 0.5;
/** A wheel that shows no movement where it should have gone this far is held. Totals step by 1 cm. */
const HELD_METRES = 0.025;

export interface Tuning {
  p: number;
  i: number;
  /** The share of each goal that the firmware aims for: T:138. */
  ratio: number;
}

export const FACTORY_TUNING: Readonly<Tuning> = { p: 20, i: 2000, ratio: 1 };

/**
 * What one wheel's integrator holds, in PWM. The firmware neither reports it nor clears it at a
 * stop, so the next start would begin with the power of the last motion, in its direction.
 */
export class Integrator {
  charge = 0;
  /** How far the charge may be off. A board that has not driven since its boot has none. */
  private doubt = 0;
  /** What a free wheel would do under that charge. */
  private freeSpeed = 0;
  private unseenMetres = 0;

  constructor(
    private readonly topSpeed: number,
    readonly tuning: Tuning,
  ) {}

  /** Gains that this connection has set are newer than the kept ones. */
  restore(charge: number, { p, i }: Pick<Tuning, 'p' | 'i'>): void {
    const untouched = this.tuning.p === FACTORY_TUNING.p && this.tuning.i === FACTORY_TUNING.i;
    if (untouched) Object.assign(this.tuning, { p, i });
    this.charge = clamp(charge, -FULL_PWM, FULL_PWM);
    this.doubt = NOISE_PWM;
  }

  /** The wheel rolled `metres` in `seconds`, under a running control that aimed for `goal`. */
  regulate(goal: number, metres: number, seconds: number): void {
    const { i, ratio } = this.tuning;
    const duty = abs(this.charge) < LEAST_PWM ? 0 : this.charge / FULL_PWM;
    const before = this.freeSpeed;
    this.freeSpeed += (duty * this.topSpeed - before) * (1 - exp(-seconds / MOTOR_LAG));
    const freeMetres = ((before + this.freeSpeed) / 2) * seconds;
    this.unseenMetres = metres === 0 ? this.unseenMetres + abs(freeMetres) : 0;

    // Summing the error is exact for a held wheel. For a rolling one the firmware's noise would add up.
    let change = i * (goal * ratio * seconds - metres);
    if (this.unseenMetres < HELD_METRES) {
      change += this.pwmFor(metres - freeMetres) / max(seconds, TRUST_SECONDS);
    }
    this.charge = clamp(this.charge + change, -FULL_PWM, FULL_PWM);
    // The true charge moves in steps, and may be half of one ahead or behind.
    const lag = abs(this.charge) < FULL_PWM ? abs(goal * ratio - this.freeSpeed) : 0;
    this.doubt = NOISE_PWM + (i * CONTROL_PERIOD * lag) / 2;
  }

  /** The PWM to add before a start towards `goal`. In doubt it errs in the goal's direction. */
  correction(goal: number): number {
    const direction = sign(goal) || -sign(this.charge);
    const towards = direction * this.charge;
    if (goal === 0) return abs(this.charge) < LEAST_PWM ? 0 : -this.charge;
    if (this.doubt - towards > LEAST_PWM) return direction * (this.doubt - towards);
    const surplus = towards - this.doubt - this.pwmFor(abs(goal) * this.tuning.ratio);
    return surplus > LEAST_PWM ? -direction * surplus : 0;
  }

  /** The goal whose one control step has the effect of `goal` and of the correction together. */
  correctingGoal(goal: number, fastest: number): number {
    const { p, i, ratio } = this.tuning;
    const pwmPerSpeed = (p + i * CONTROL_PERIOD) * ratio;
    if (pwmPerSpeed === 0) return goal;
    return clamp(goal + this.correction(goal) / pwmPerSpeed, -fastest, fastest);
  }

  /** A suspended control takes its first step, towards `first`, and then aims for `goal`. */
  resume(first: number, goal: number): void {
    const { i, ratio } = this.tuning;
    const step = i * CONTROL_PERIOD * ratio;
    this.charge = clamp(this.charge + step * (first - goal / 2), -FULL_PWM, FULL_PWM);
    this.freeSpeed = this.unseenMetres = 0;
  }

  private pwmFor(speed: number): number {
    return (FULL_PWM * speed) / this.topSpeed;
  }
}
