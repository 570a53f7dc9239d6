import type { Wheels } from '../../../robot/drive';
import { clamp } from '../../../robot/geometry';
import type { Drivetrain } from '../catalogue';
import type { Hardware } from '../hardware';

const { abs, fround, PI, round, sign } = Math;

export const PID_PERIOD = 0.1;
const FULL_PWM = 255;
const LEAST_PWM = 23;

export interface Gains {
  p: number;
  i: number;
  d: number;
}

/** One side's encoder, speed controller and motor. */
export class Wheel {
  goal = 0;
  /** Measured over a single pass of the loop, so it comes in coarse steps. */
  speed = 0;
  pwm = 0;
  /** Never cleared, not even by a stop. */
  integral = 0;
  /** Of the latest step. The firmware masks it anew in each pass, so a nudge brings it back at once. */
  private output = 0;
  private lastSpeed = 0;
  private lastRequest = 0;
  private count: number;
  private readonly countAtBoot: number;

  constructor(
    private readonly side: keyof Wheels,
    private readonly hardware: Hardware,
    public drivetrain: Drivetrain,
  ) {
    this.count = this.countAtBoot = hardware.pulses(side);
  }

  /** Since boot. A change of model rescales all of it. */
  get distance(): number {
    return this.metres(fround((this.count - this.countAtBoot) | 0));
  }

  get braking(): boolean {
    const rolling = this.hardware.chassis.speed[this.side] !== 0;
    return this.goal === 0 && (this.pwm !== 0 || (rolling && abs(this.output) >= LEAST_PWM));
  }

  /** `unwatched` says that the pass before this one was skipped, and its count never taken. */
  measure(seconds: number, unwatched: boolean): void {
    const before = unwatched ? this.hardware.pulses(this.side, seconds) : this.count;
    this.count = this.hardware.pulses(this.side);
    this.speed = this.metres(this.count - before) / seconds;
  }

  /** The firmware skips what it takes for a repeat, but compares scaled with unscaled. */
  aim(request: number, rate: number): void {
    if (request * rate === this.lastRequest) return;
    this.goal = request * rate;
    this.lastRequest = request;
  }

  compute({ p, i, d }: Gains): void {
    const error = this.goal - this.speed;
    const change = (this.speed - this.lastSpeed) / PID_PERIOD;
    this.lastSpeed = this.speed;
    this.integral = clamp(this.integral + i * PID_PERIOD * error, -FULL_PWM, FULL_PWM);
    this.output = clamp(p * error + this.integral - d * change, -FULL_PWM, FULL_PWM);
  }

  applyOutput(): void {
    const masked = abs(this.output) < LEAST_PWM || (this.goal === 0 && this.speed === 0);
    this.power(masked ? 0 : this.output);
  }

  power(pwm: number): void {
    this.pwm = sign(pwm) * round(abs(pwm)) || 0;
    this.hardware.power(this.side, (this.pwm * this.drivetrain.direction) / FULL_PWM);
  }

  private metres(pulses: number): number {
    const { direction, wheelDiameter, pulsesPerTurn } = this.drivetrain;
    return (direction * pulses * PI * wheelDiameter) / pulsesPerTurn;
  }
}
