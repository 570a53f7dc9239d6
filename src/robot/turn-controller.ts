import { AT_REST, withinWheelSpeed, type Velocity } from './drive';
import { clamp } from './geometry';
import { Lag } from './lag';
import { MOTOR_LAG, type RobotModel } from './models';
import { TurnResponse } from './turn-response';
import { TurnWatch, type TurnTrouble } from './turn-watch';

/** From a command to the gyro's report of it, besides the motors' own lag. In seconds. */
const DELAY = 0.1;
/** The robot is asked to follow a command with this lag, whatever its own. */
const WANTED_LAG = 0.08;
/** The heading's gain times the loop's whole lag. Above 1 it would ring. */
const STIFFNESS = 0.6;
/** The board's speed control rings at about 8 rad/s by itself. A gain above this, per second, feeds that. */
const STIFFEST_CLOSED_LOOP = 1.5;
/** The share of a missing turn rate that is added at once, in open loop. */
const DAMPING = 0.3;
/**
 * A speed control may take this long over a change of turn rate without the lost heading being made
 * up. Not so a change under `least` rad/s: its wait is much of the turn, and is made up unfelt.
 */
const GRACE = { seconds: 1.5, least: 0.25 };
/** No more lost heading than this is made up for, in radians. */
const MOST_OWED = 0.3;
/** A run is straight, as far as unequal motors go, under this curvature in rad/m. */
const STRAIGHT = 1;
/** In rad/s. */
const RUNAWAY = 0.15;
/** Wheels under speed control are left in step with each other until they are this far off. */
const IN_STEP = 0.02;
/** In rad/s above the command. */
const LURCH_OVER = 0.3;

export interface GyroStep {
  /** Since the last step, in radians. */
  turn: number;
  seconds: number;
}

/**
 * Makes the body turn as told: what the floor is known to need, plus a correction by the heading
 * that has been lost. Turn rates that it answers are in terms of the model's fixed multiplier.
 */
export class TurnController {
  readonly response: TurnResponse;
  private readonly watch = new TurnWatch();
  /** What is added to the turn rate for each radian that is owed, and each rad/s that is missing. */
  private readonly gains: { owed: number; shortfall: number };
  private wanted: Velocity = AT_REST;
  private sent: Velocity = AT_REST;
  private readonly goal = new Lag(WANTED_LAG, DELAY);
  private readonly shortfall = new Lag(0.1);
  private owed = 0;
  /** Of the wanted turn rate, since the robot last caught up with it. */
  private change = 0;
  private blind = false;
  private steering = false;
  private lurching = false;

  constructor(
    private readonly model: RobotModel,
    private readonly openLoop: boolean,
  ) {
    const motorLag = openLoop ? MOTOR_LAG : model.responseTime;
    const stiffest = openLoop ? Infinity : STIFFEST_CLOSED_LOOP;
    const owed = Math.min(STIFFNESS / (motorLag + DELAY), stiffest);
    // A slow speed control is led by as much as it lags, and a quick one is left alone.
    this.gains = { owed, shortfall: openLoop ? DAMPING : owed * (motorLag - MOTOR_LAG) };
    this.response = new TurnResponse(model, openLoop, [motorLag, DELAY]);
  }

  /** Why the fixed multiplier is in use, if it is. */
  get trouble(): TurnTrouble | 'no_gyro' | undefined {
    return this.blind ? 'no_gyro' : this.watch.trouble;
  }

  /** For a command that is not zero. The answer may be slower, along the same arc. */
  steer(wanted: Velocity): Velocity {
    const { track, trackMultiplier, topSpeed } = this.model;
    const angular = this.trouble ? wanted.angular : this.turnFor(wanted);
    const asked = { linear: wanted.linear, angular };
    const sent = (this.sent = withinWheelSpeed(asked, track * trackMultiplier, topSpeed));
    const share = wanted.linear === 0 ? 1 : sent.linear / wanted.linear;
    if (!this.openLoop) this.change += wanted.angular * share - this.wanted.angular;
    this.wanted = { linear: sent.linear, angular: wanted.angular * share };
    return sent;
  }

  /** Nothing is owed across a stop. */
  rest(): void {
    this.wanted = this.sent = AT_REST;
    this.owed = this.change = 0;
    this.steering = this.lurching = false;
    this.goal.reset();
    this.shortfall.reset();
    this.response.rest();
    this.watch.rest();
  }

  /** Nothing stands for a gyro that cannot be used. */
  observe(step: GyroStep | undefined): void {
    this.blind = !step;
    if (!step) this.owed = 0;
    if (!step || step.seconds <= 0 || this.sent === AT_REST) return;
    const { turn, seconds } = step;
    const { response, watch } = this;
    const expected = response.expect(this.wanted, this.sent, seconds);
    const lost = this.goal.follow(this.wanted.angular, seconds) * seconds - turn;
    // A gyro of the wrong sign would otherwise pass for unequal motors until their bound is reached.
    const opposed = turn * response.steering < 0 && Math.abs(turn) > RUNAWAY * seconds;
    watch.update(opposed ? response.steering : expected, turn, seconds);
    if (watch.trouble) {
      response.forget();
      this.shortfall.reset();
      this.owed = 0;
      return;
    }
    // On a straight run, a correction that shows no turn is one that holds unequal motors.
    const straight = Math.abs(this.wanted.angular) < STRAIGHT * Math.abs(this.wanted.linear);
    const { angular } = this.wanted;
    const excess = (turn / seconds) * Math.sign(angular) - Math.abs(this.goal.value);
    this.lurching = response.ease(excess, seconds) || (this.lurching && excess > LURCH_OVER);
    if (this.lurching) {
      // A lurch teaches nothing of the floor, and is not paid back.
      this.owed = 0;
      return;
    }
    if (watch.stuck && !straight) response.push(seconds);
    else response.learn(turn - expected * seconds);
    this.shortfall.follow(lost / seconds, seconds);
    this.owed = clamp(this.owed + lost, -MOST_OWED, MOST_OWED);
    if (this.change * (angular - turn / seconds) < 0) this.waive();
  }

  /** The debt has hurried a change along. To pay it back afterwards would overshoot for seconds. */
  private waive(): void {
    const most = Math.abs(this.change) < GRACE.least ? 0 : GRACE.seconds * this.change;
    this.owed -= clamp(this.owed, Math.min(0, most), Math.max(0, most));
    this.change = 0;
  }

  private turnFor({ linear, angular }: Velocity): number {
    this.steering ||= this.openLoop || angular !== 0 || Math.abs(this.owed) > IN_STEP;
    if (!this.steering) return 0;
    const correction = this.gains.owed * this.owed + this.gains.shortfall * this.shortfall.value;
    const turn = this.response.needed({ linear, angular }, correction);
    // On the spot the robot waits for its heading, and never turns back.
    return linear === 0 && turn * angular <= 0 ? angular * 1e-3 : turn;
  }
}
