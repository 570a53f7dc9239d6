import { toWheels, type Wheels } from '../../../robot/drive';
import { DRIVETRAINS } from '../catalogue';
import { INSTANT } from '../uart';
import type { Commands, Core } from './core';
import type { Command } from './json-in';
import type { Fields } from './json-out';
import { PID_PERIOD, Wheel, type Gains } from './wheel';

const { abs, floor, fround, min, round } = Math;

const FASTEST_GOAL = 2;
const OPEN_LOOP_PWM = 512;

/** The wheel commands, their controller and the heartbeat. */
export class Drive {
  readonly left: Wheel;
  readonly right: Wheel;
  heartbeat = 3;
  heartbeatStops = 0;
  private rate: Wheels = { left: 1, right: 1 };
  private gains: Gains = { p: 20, i: 2000, d: 0 };
  private regulating = false;
  /** Until the pass ends, an open-loop command leaves its PWM where the speeds are kept. */
  private showsPwm = false;
  /** Undefined once the heartbeat has expired: it stops the wheels only once. */
  private fedAt: number | undefined;
  private measuredAt: number;
  private computedAt: number;

  readonly commands: Commands = {
    1: (command) => {
      if (!command.isNumber('L') || !command.isNumber('R')) return;
      this.feed();
      this.setGoal({ left: command.number('L'), right: command.number('R') });
    },
    2: (command) => {
      const gains = { p: command.number('P'), i: command.number('I'), d: command.number('D') };
      if (min(gains.p, gains.i, gains.d) >= 0) this.gains = gains;
    },
    11: (command) => {
      this.feed();
      this.regulating = false;
      this.left.power(command.number('L'));
      this.right.power(command.number('R'));
    },
    13: (command) => {
      if (this.core.family === 'general') this.feed();
      const velocity = { linear: command.number('X'), angular: command.number('Z') };
      this.setGoal(toWheels(velocity, this.left.drivetrain.track));
    },
    115: () => {
      this.left.power(0);
      this.right.power(0);
    },
    136: (command) => {
      const milliseconds = command.integer('cmd');
      this.heartbeat = milliseconds < 0 ? Infinity : milliseconds / 1000;
    },
    138: (command) => {
      this.rate = { left: rateOf(command, 'L'), right: rateOf(command, 'R') };
    },
    139: () => this.core.reply({ T: 139, ...this.rateFields }),
  };

  constructor(private readonly core: Core) {
    const drivetrain = DRIVETRAINS[core.family][core.family === 'ros' ? 2 : 1];
    this.left = new Wheel('left', core.hardware, drivetrain);
    this.right = new Wheel('right', core.hardware, drivetrain);
    this.fedAt = this.measuredAt = this.computedAt = core.time;
  }

  get goals(): Wheels {
    return { left: this.left.goal, right: this.right.goal };
  }

  get pwm(): Wheels {
    return { left: this.left.pwm, right: this.right.pwm };
  }

  get reportedSpeeds(): Wheels {
    return this.showsPwm ? this.pwm : { left: this.left.speed, right: this.right.speed };
  }

  get rateFields(): Fields {
    return { L: this.rate.left, R: this.rate.right };
  }

  get driven(): boolean {
    return this.left.pwm !== 0 || this.right.pwm !== 0;
  }

  get integrals(): Wheels {
    return { left: this.left.integral, right: this.right.integral };
  }

  /** When a pass of the loop will next make a difference here. */
  get dueAt(): number {
    const expiry = this.fedAt === undefined ? Infinity : this.fedAt + this.heartbeat;
    if (!this.regulating || this.resting) return expiry;
    if (this.left.braking || this.right.braking) return -Infinity;
    return min(expiry, this.computedAt + PID_PERIOD);
  }

  /** An unknown number keeps the geometry as it was. */
  setModel(main: number): void {
    if (main !== 1 && main !== 2 && main !== 3) return;
    this.left.drivetrain = this.right.drivetrain = DRIVETRAINS[this.core.family][main];
    if (!this.left.drivetrain.closedLoop) this.regulating = false;
  }

  stop(): void {
    this.setGoal({ left: 0, right: 0 });
  }

  /** Makes up for passes that were skipped because nothing happened in them. */
  catchUp(passTime: number): void {
    const { time } = this.core;
    // A suspended control takes no steps, so its next one is due as soon as it resumes.
    if (this.regulating) {
      this.computedAt += floor((time - passTime - this.computedAt) / PID_PERIOD) * PID_PERIOD;
    }
    this.measure(passTime, true);
  }

  regulate(): void {
    const { time } = this.core;
    const sinceMeasured = round((time - this.measuredAt) * 1e6) / 1e6;
    if (sinceMeasured >= 0.002) this.measure(sinceMeasured, false);
    this.showsPwm = false;
    if (!this.regulating) return;
    if (time + INSTANT >= this.computedAt + PID_PERIOD) {
      this.computedAt = time;
      this.left.compute(this.gains);
      this.right.compute(this.gains);
    }
    this.left.applyOutput();
    this.right.applyOutput();
  }

  checkHeartbeat(): void {
    if (this.fedAt === undefined || this.core.time + INSTANT < this.fedAt + this.heartbeat) return;
    this.fedAt = undefined;
    if (this.driven || (this.regulating && this.hasGoal)) this.heartbeatStops++;
    this.stop();
    this.showsPwm = false;
    if (this.regulating) this.regulate();
  }

  private get hasGoal(): boolean {
    return this.left.goal !== 0 || this.right.goal !== 0;
  }

  private get resting(): boolean {
    const braking = this.left.braking || this.right.braking;
    return !this.hasGoal && !braking && this.core.hardware.chassis.standing;
  }

  private measure(seconds: number, unwatched: boolean): void {
    this.measuredAt = this.core.time;
    this.left.measure(seconds, unwatched);
    this.right.measure(seconds, unwatched);
  }

  private feed(): void {
    this.fedAt = this.core.time;
  }

  private setGoal({ left, right }: Wheels): void {
    const { closedLoop } = this.left.drivetrain;
    if (closedLoop && !(abs(left) <= FASTEST_GOAL && abs(right) <= FASTEST_GOAL)) return;
    this.regulating = closedLoop;
    this.left.aim(left, this.rate.left);
    this.right.aim(right, this.rate.right);
    if (closedLoop) return;
    this.showsPwm = true;
    this.left.power(left * OPEN_LOOP_PWM * this.rate.left);
    this.right.power(right * OPEN_LOOP_PWM * this.rate.right);
  }
}

function rateOf(command: Command, key: string): number {
  return fround(min(1, abs(command.number(key))));
}
