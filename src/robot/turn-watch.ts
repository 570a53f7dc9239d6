import { Lag } from './lag';

export type TurnTrouble = 'no_turn' | 'wrong_way';

/** A slower turn, in rad/s, is lost in the noise. */
const LEAST_RATE = 0.08;
/** A robot that does less than this share of its turn is stuck. */
const STUCK_SHARE = 0.15;
/** It is given this long, and this much of a turn in radians, to break free. */
const STUCK_FOR = { seconds: 1.5, radians: 0.6 };
/** A turn this far against the wheels, or with them, settles which way the gyro counts. */
const CONVINCING = 0.25;
/** In a slow turn the firmware's speed control can run backwards for almost this long. */
const LONGEST_STUTTER = 0.6;

/** Judges whether the gyro answers to the wheels, so that steering by it makes sense. */
export class TurnWatch {
  trouble: TurnTrouble | undefined;
  /** The wheels should be turning the robot, and do not yet. */
  stuck = false;
  private readonly expected = new Lag(0.1);
  private readonly measured = new Lag(0.1);
  private missed = { seconds: 0, radians: 0 };
  private against = 0;
  private along = 0;

  /** `expected` is a rate, and `turn` the angle by the gyro. */
  update(expected: number, turn: number, seconds: number): void {
    this.expected.follow(expected, seconds);
    this.measured.follow(turn / seconds, seconds);
    const rate = this.expected.value;
    const share = this.measured.value / rate;
    const turning = Math.abs(rate) > LEAST_RATE;
    this.stuck = turning && share < STUCK_SHARE;
    if (!turning) return;

    const gained = turn * Math.sign(rate);
    this.against = this.stuck ? Math.max(0, this.against - gained) : 0;
    this.along = this.stuck ? 0 : this.along + gained;
    this.missed.seconds = this.stuck ? this.missed.seconds + seconds : 0;
    this.missed.radians = this.stuck ? this.missed.radians + Math.abs(rate) * seconds : 0;
    if (this.against > CONVINCING && this.missed.seconds > LONGEST_STUTTER)
      this.trouble = 'wrong_way';
    else if (this.along > CONVINCING) this.trouble = undefined;
    else if (this.missed.seconds > STUCK_FOR.seconds && this.missed.radians > STUCK_FOR.radians) {
      this.trouble ??= 'no_turn';
    }
  }

  /** The next command gets a new try, unless the gyro has been seen to count backwards. */
  rest(): void {
    if (this.trouble === 'no_turn') this.trouble = undefined;
    this.expected.reset();
    this.measured.reset();
    this.missed = { seconds: 0, radians: 0 };
    this.against = this.along = 0;
    this.stuck = false;
  }
}
