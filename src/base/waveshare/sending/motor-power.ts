import type { Clock, Timer } from '../../../robot/clock';
import { SIDES, STILL, toWheels, type Velocity, type Wheels } from '../../../robot/drive';
import type { Feedback } from '../../base';
import { CONTROL_PERIOD, Integrator } from './integrator';
import { BRAKE, FASTEST_ACCEPTED, goalLine, motionLines, type Drivetrain } from './motion';
import { LONGEST_MOTION_WAIT, type Outbox } from './outbox';

/** Several frames, because a slow wheel reads 0 in most of them. */
const STANDING_SECONDS = 0.14;
/** A zero goal runs the speed control for a moment, which one last encoder pulse would turn into power. */
const DEAD_STILL_SECONDS = 0.5;
/** A UGV01 takes 0.85 s. Wheels that turn for longer are not obeying the speed control. */
const LONGEST_BRAKING = 1;
/** Suspended for this long, the speed control takes a step as soon as it resumes. */
const STEP_DUE = CONTROL_PERIOD + 0.015;
/** Long enough for a pass of the board's loop, and well short of the control's next step. */
const CORRECTION_SECONDS = 0.045;
/** The correcting goal may be fast. Should nothing follow it, it ends before a second step. */
const CORRECTION_HEARTBEAT = '{"T":136,"cmd":80}\n';
/** One damaged line must not leave the board's stop unfinished. */
const FINAL_STOPS = 2;

type State = 'off' | 'correcting' | 'driving' | 'braking';

/** Switches the motors' power on and off, around a speed control that never clears its integrator. */
export class MotorPower {
  readonly integrators: Record<keyof Wheels, Integrator>;
  /** The latest wheel totals, where the firmware sends them. */
  totals: Wheels | undefined;

  private state: State = 'off';
  private wanted: { velocity: Velocity; at: number } | undefined;
  /** What the speed control aims for, and when it was last told. */
  private goals = STILL;
  private toldAt = -Infinity;
  private brakingSince = 0;
  private framedAt: number | undefined;
  private rolledAt: number;
  private finalStopsDue = FINAL_STOPS;
  /** Each zero goal runs the speed control for a moment, so of a stream only the first is written. */
  private zeroPassedOn = false;
  private timer: Timer | undefined;

  constructor(
    private readonly outbox: Outbox,
    private readonly drivetrain: Drivetrain,
    private readonly heartbeatTimeout: number,
    private readonly clock: Clock,
  ) {
    const { topSpeed } = drivetrain.model;
    this.integrators = {
      left: new Integrator(topSpeed, outbox.tuning.left),
      right: new Integrator(topSpeed, outbox.tuning.right),
    };
    this.rolledAt = clock.now();
  }

  /** The motors have no power, and the board will leave it so. */
  get settled(): boolean {
    return this.off && this.finalStopsDue === 0;
  }

  get off(): boolean {
    return this.state === 'off';
  }

  get standing(): boolean {
    return this.stoodFor >= STANDING_SECONDS;
  }

  /** `velocity` is attainable, and not zero. */
  drive(velocity: Velocity): void {
    const now = this.clock.now();
    this.wanted = { velocity, at: now };
    if (this.state === 'correcting') return;
    const goals = toWheels(velocity, this.drivetrain.driveTrack);
    if (!this.needsCorrection(goals)) {
      this.sendGoals(velocity, goals);
      return;
    }
    if (this.state !== 'off') this.cut();
    this.state = 'correcting';
    const wait = this.toldAt + STEP_DUE - now;
    if (wait > 0) this.withWanted(wait, (latest) => this.correct(latest));
    else this.correct(velocity);
  }

  /** For a commanded zero. Braking by the speed control runs its integrator down, so it goes first. */
  brake(): void {
    if (this.state === 'driving' && this.regulated) {
      this.state = 'braking';
      this.brakingSince = this.clock.now();
    }
    if (this.state === 'braking') {
      this.tell(STILL);
      this.outbox.brake(BRAKE);
    } else if (this.off && this.standing && !this.zeroPassedOn) this.finishStop();
    else this.cut();
    this.zeroPassedOn = true;
  }

  /** Takes the power away at once. */
  cut(): void {
    this.timer?.cancel();
    if (!this.off || !this.standing) this.finalStopsDue = FINAL_STOPS;
    if (!this.off) this.toldAt = this.clock.now();
    this.state = 'off';
    // A zero goal ahead of the cut could let in a control step of unknown size.
    this.outbox.stop(this.regulated ? 'power' : 'power_and_goals');
  }

  /** The last word to a board that is left to itself. */
  release(): void {
    this.cut();
    if (this.regulated) this.outbox.stop('all', true);
  }

  /** The board is gone, or is being set up again. */
  abandon(): void {
    this.timer?.cancel();
  }

  feedback(frame: Feedback): void {
    const time = frame.time ?? this.clock.now();
    const seconds = time - (this.framedAt ?? time);
    this.framedAt = time;
    const step = this.stepOf(frame, seconds);
    const { left, right } = frame.wheelSpeeds ?? STILL;
    const rolling = step.left !== 0 || step.right !== 0 || left !== 0 || right !== 0;
    if (rolling && this.drivetrain.model.hasEncoders) this.rolledAt = time;

    if (this.state === 'driving' || this.state === 'braking') {
      const goals = time - this.toldAt > this.heartbeatTimeout ? STILL : this.goals;
      for (const side of SIDES) this.integrators[side].regulate(goals[side], step[side], seconds);
    }
    if (this.state === 'braking') {
      const still = this.standing && time - this.brakingSince >= STANDING_SECONDS;
      if (still || time - this.brakingSince >= LONGEST_BRAKING) this.cut();
    } else if (this.state === 'off') {
      // While wheels turn, the cut may have been lost or another sender may have undone it.
      if (!this.standing) this.cut();
      else if (this.finalStopsDue > 0) this.finishStop();
    }
  }

  private get stoodFor(): number {
    return (this.framedAt ?? -Infinity) - this.rolledAt;
  }

  private get regulated(): boolean {
    return this.drivetrain.control === 'closed_loop';
  }

  /** The heartbeat is the safety net of a stop that was lost, so it goes only once the wheels stand. */
  private finishStop(): void {
    if (this.regulated && this.stoodFor < DEAD_STILL_SECONDS) {
      this.outbox.stop('power_and_heartbeat');
      return;
    }
    this.finalStopsDue = Math.max(0, this.finalStopsDue - 1);
    this.toldAt = this.clock.now();
    this.outbox.stop(this.regulated ? 'all' : 'power_and_goals');
  }

  /** Of rolling wheels the integrator is in use. Of held ones it is as stale as after a stop. */
  private needsCorrection(goals: Wheels): boolean {
    if (!this.regulated || (this.state !== 'off' && !this.standing)) return false;
    return SIDES.some((side) => {
      const { charge } = this.integrators[side];
      const turnsRound = goals[side] * this.goals[side] < 0 && goals[side] * charge < 0;
      if (this.state === 'driving' && !turnsRound) return false;
      return this.integrators[side].correction(goals[side]) !== 0;
    });
  }

  /** One control step towards a goal that undoes the charge. The true command follows before the next. */
  private correct(velocity: Velocity): void {
    const goals = toWheels(velocity, this.drivetrain.driveTrack);
    const first = {
      left: this.integrators.left.correctingGoal(goals.left, FASTEST_ACCEPTED),
      right: this.integrators.right.correctingGoal(goals.right, FASTEST_ACCEPTED),
    };
    const written = (): void => {
      for (const side of SIDES) this.integrators[side].resume(first[side], goals[side]);
      this.withWanted(CORRECTION_SECONDS, (latest) =>
        this.sendGoals(latest, toWheels(latest, this.drivetrain.driveTrack)),
      );
    };
    // The outbox drops what has waited too long, and then nothing else would end this state.
    this.timer = this.clock.after(LONGEST_MOTION_WAIT, () => this.cut());
    this.outbox.drive(goalLine(first, this.drivetrain), {
      heartbeat: CORRECTION_HEARTBEAT,
      written,
    });
  }

  private withWanted(seconds: number, action: (velocity: Velocity) => void): void {
    this.timer?.cancel();
    this.timer = this.clock.after(seconds, () => {
      const { wanted } = this;
      if (wanted && this.clock.now() - wanted.at < LONGEST_MOTION_WAIT) action(wanted.velocity);
      else this.cut();
    });
  }

  private sendGoals(velocity: Velocity, goals: Wheels): void {
    this.outbox.drive(motionLines(velocity, this.drivetrain));
    if (this.state === 'off') {
      for (const side of SIDES) this.integrators[side].resume(goals[side], goals[side]);
    }
    this.state = 'driving';
    this.zeroPassedOn = false;
    this.tell(goals);
  }

  private tell(goals: Wheels): void {
    this.goals = goals;
    this.toldAt = this.clock.now();
  }

  private stepOf({ wheelTravel, wheelSpeeds = STILL }: Feedback, seconds: number): Wheels {
    const before = this.totals;
    this.totals = wheelTravel;
    const step =
      wheelTravel && before
        ? { left: wheelTravel.left - before.left, right: wheelTravel.right - before.right }
        : { left: wheelSpeeds.left * seconds, right: wheelSpeeds.right * seconds };
    // A damaged line can hold any figure.
    const most = 2 * FASTEST_ACCEPTED * Math.max(seconds, CONTROL_PERIOD);
    return Math.max(Math.abs(step.left), Math.abs(step.right)) > most ? STILL : step;
  }
}
