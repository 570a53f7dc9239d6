import type { Velocity } from './drive';
import { clamp } from './geometry';
import { Lag } from './lag';
import type { RobotModel } from './models';

/** No floor needs a multiplier outside these. */
const MULTIPLIER = { least: 0.8, most: 5 };
/** Of the difference between the two sides' speeds, as a share of their mean. */
const MOST_IMBALANCE = 0.3;
/** What a wheel may be given on top of its speed to make it turn at all, as shares of its top speed. */
const PUSH = { least: -0.1, most: 0.2, perSecond: 0.25 };
/** A robot that breaks free this much too fast, in rad/s, was held. Its push goes in this long. */
const LURCH = { rate: 0.8, seconds: 0.12 };
/** The share of a surprise that is learnt in a second. */
const LEARNING_RATE = 1.6;
/** How much of a surprise each cause is expected to explain: a share, rad/m and rad/s. */
const CLOSED_LOOP = { gain: 0.3, veer: 0.05, friction: 0, noise: 0.15 };
const OPEN_LOOP = { gain: 0.3, veer: 0.6, friction: 0.3, noise: 0.05 };

/** How this robot turns on this floor, learnt while it drives. Every part is bounded. */
export class TurnResponse {
  /** The turn that results, over the one that the fixed multiplier promises. */
  private gain = 1;
  /** Of unequal motors, in rad/m. */
  private veer = 0;
  /** What a turn on the spot loses to the motors' dead band, in rad/s. */
  private friction = 0;
  private readonly causes: typeof OPEN_LOOP;
  private readonly track: number;
  private readonly delayed: Record<'wanted' | 'sent' | 'linear' | 'spin', Lag>;

  constructor(
    private readonly model: RobotModel,
    private readonly openLoop: boolean,
    lags: number[],
  ) {
    this.causes = openLoop ? OPEN_LOOP : CLOSED_LOOP;
    this.track = model.track * model.trackMultiplier;
    const lag = (): Lag => new Lag(...lags);
    this.delayed = { wanted: lag(), sent: lag(), linear: lag(), spin: lag() };
  }

  get multiplier(): number {
    return this.model.trackMultiplier / this.gain;
  }

  /** The turn rate that equal motors would show by now. */
  get steering(): number {
    return this.gain * this.delayed.sent.value;
  }

  /** The turn rate to send, for the body to do `wanted` and `correction` more. */
  needed(wanted: Velocity, correction: number): number {
    const turn = wanted.angular + correction - this.veer * wanted.linear;
    return turn / this.gain + this.friction * this.spinOf(wanted);
  }

  /** The turn rate that the gyro should show by now. */
  expect(wanted: Velocity, sent: Velocity, seconds: number): number {
    const { delayed } = this;
    delayed.wanted.follow(wanted.angular, seconds);
    const friction = this.friction * delayed.spin.follow(this.spinOf(wanted), seconds);
    const veer = this.veer * delayed.linear.follow(sent.linear, seconds);
    const turn = delayed.sent.follow(sent.angular, seconds);
    // Friction can stop a turn, and never reverses one.
    const swallowed = turn * friction > 0 && Math.abs(friction) > Math.abs(turn);
    return (swallowed ? 0 : this.gain * (turn - friction)) + veer;
  }

  /**
   * `surprise` is the angle turned beyond what was expected. It is shared out by what was wanted,
   * since what was sent holds the correction, and so the very noise that is to be averaged away.
   */
  learn(surprise: number): void {
    const { causes, delayed } = this;
    const turn = causes.gain * delayed.wanted.value;
    const run = causes.veer * delayed.linear.value;
    const spin = causes.friction * delayed.spin.value;
    const step =
      (LEARNING_RATE * surprise) / (turn ** 2 + run ** 2 + spin ** 2 + causes.noise ** 2);
    const fixed = this.model.trackMultiplier;
    this.gain = clamp(
      this.gain + step * causes.gain * turn,
      Math.min(1, fixed / MULTIPLIER.most),
      Math.max(1, fixed / MULTIPLIER.least),
    );
    const mostVeer = MOST_IMBALANCE / this.track;
    this.veer = clamp(this.veer + step * causes.veer * run, -mostVeer, mostVeer);
    this.addFriction((-step * causes.friction * spin) / this.gain);
  }

  /** For a robot that does not turn yet. A speed control does this by itself. */
  push(seconds: number): void {
    const spin = Math.abs(this.delayed.spin.value);
    if (this.openLoop) this.addFriction(PUSH.perSecond * this.topRate * spin * seconds);
  }

  /** Takes a push back from a robot that turns `excess` faster than wanted. True if it did. */
  ease(excess: number, seconds: number): boolean {
    if (excess < LURCH.rate || this.friction <= 0 || this.delayed.spin.value === 0) return false;
    this.friction = Math.max(0, this.friction - (excess * seconds) / LURCH.seconds);
    return true;
  }

  rest(): void {
    for (const lag of Object.values(this.delayed)) lag.reset();
  }

  forget(): void {
    this.gain = 1;
    this.veer = this.friction = 0;
  }

  private get topRate(): number {
    return (2 * this.model.topSpeed) / this.track;
  }

  private addFriction(more: number): void {
    const { topRate } = this;
    this.friction = clamp(this.friction + more, PUSH.least * topRate, PUSH.most * topRate);
  }

  /** 1 or -1 on the spot, and 0 once both sides roll the same way. */
  private spinOf({ linear, angular }: Velocity): number {
    if (angular === 0) return 0;
    return Math.sign(angular) * Math.max(0, 1 - Math.abs((2 * linear) / (angular * this.track)));
  }
}
