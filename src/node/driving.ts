import { EventEmitter } from 'node:events';
import type { Timer } from '../robot/clock';
import { AT_REST, isMoving, withinWheelSpeed, type Velocity } from '../robot/drive';
import { HeldVelocity } from '../robot/held-velocity';
import type { RobotModel } from '../robot/models';
import { SpeedLimiter, type Limits } from '../robot/speed-limiter';
import type { CommandStep, Interlock } from './command-step';
import type { NodeContext } from './context';

/** The velocity topics. */
export const INPUTS = ['cmd_vel_teleop', 'cmd_vel'] as const;
/** In order of rank. `goal` is a motion action of this node. */
const RANKED = ['cmd_vel_teleop', 'goal', 'cmd_vel'] as const;
export type Input = (typeof RANKED)[number];

/** A longer gap between ticks means that this process was stopped or starved. */
const STALL_SECONDS = 0.25;
/** Commands that queued up during a stall are delivered within this long of its end. */
const BACKLOG_SECONDS = 0.2;

interface Command {
  velocity: Velocity;
  arrivedAt: number;
}

interface DrivingEvents {
  /** Something other than a command has stopped the wheels. Comes after the stop, with its reason. */
  interrupted: [reason: string];
}

function through(step: CommandStep, velocity: Velocity, now: number): Velocity {
  if (isMoving(velocity)) return step.adjust(velocity, now);
  step.rest?.();
  return velocity;
}

/** Decides what the wheels do: the one place that calls the base's `drive`. */
export class Driving extends EventEmitter<DrivingEvents> {
  /** The command within the limits, before the steps. */
  limited: Velocity = AT_REST;
  /** What the body is to do, after the steps and as far as the wheels can. */
  applied: Velocity = AT_REST;
  /** What the base was last given for that, which differs under turn control. */
  readonly driven: HeldVelocity;
  /** The input that is being obeyed. */
  active: Input | undefined;
  emergencyStopped = false;
  /** Present while connected. */
  limits: Limits | undefined;
  /** They change what the body is to do, as the guard does. */
  readonly steps: CommandStep[] = [];
  /** Changes only what the wheels are told, so that the body does it. */
  turnControl: CommandStep | undefined;
  readonly interlocks: Interlock[] = [];

  private commands: Partial<Record<Input, Command>> = {};
  private readonly limiter = new SpeedLimiter();
  private readonly ticker: Timer;
  private expiry: Timer | undefined;
  private timeout = 0;
  private drivenAt = 0;
  private tickedAt: number;
  private stall = { began: 0, ended: -Infinity };

  constructor(private readonly context: NodeContext) {
    super();
    const { base, parameters, clock } = context;
    this.tickedAt = clock.now();
    this.driven = new HeldVelocity(this.tickedAt);
    this.ticker = clock.every(base.repeatInterval, () => this.tick());
    base.on('connected', () => this.readParameters());
    base.on('disconnected', () => this.interrupt('The link to the board was lost.'));
    parameters.onChange(() => {
      this.readParameters();
      this.refresh();
    });
    this.readParameters();
  }

  command(input: Input, velocity: Velocity): void {
    const now = this.context.clock.now();
    if (this.emergencyStopped || !this.context.base.robot) return;
    this.commands[input] = { velocity, arrivedAt: this.arrivalTime(now) };
    if (this.freshInput(now) === input) this.update(now);
  }

  /** Forgets an input's command, so that it holds its rank no longer. */
  withdraw(input: Input): void {
    this.commands[input] = undefined;
    if (this.active === input) this.refresh();
  }

  /** What an input asks for, while that is fresh. */
  wanted(input: Input): Velocity | undefined {
    const fresh = this.expiresAt(input) > this.context.clock.now();
    return fresh ? this.commands[input]?.velocity : undefined;
  }

  /** Takes the present command along its way again, for a step that has news. */
  refresh(): void {
    if (this.active) this.update(this.context.clock.now());
  }

  /** For a command that makes no sense. It stops the robot, and holds its rank as a zero would. */
  reject(input: Input, reason = `A command on ${input} held NaN or infinity.`): void {
    this.interrupt(reason);
    this.command(input, AT_REST);
  }

  /** No command from before a release is obeyed after it. */
  setEmergencyStop(stopped: boolean, reason = 'The emergency stop was pressed.'): void {
    this.emergencyStopped = stopped;
    if (stopped) this.interrupt(reason);
  }

  /** Stops for good. */
  close(): void {
    this.ticker.cancel();
    this.setEmergencyStop(true, 'The driver is stopping.');
  }

  private interrupt(reason: string): void {
    this.halt();
    this.emit('interrupted', reason);
  }

  private halt(): void {
    this.stopWheels();
    this.commands = {};
    this.active = undefined;
    this.expiry?.cancel();
    this.expiry = undefined;
  }

  private stopWheels(): void {
    this.context.base.stop();
    this.applied = this.limited = this.limiter.halt();
    this.driven.set(AT_REST, this.context.clock.now());
    this.turnControl?.rest?.();
    for (const step of this.steps) step.rest?.();
  }

  private freshInput(now: number): Input | undefined {
    return RANKED.find((input) => this.expiresAt(input) > now);
  }

  private expiresAt(input: Input): number {
    return (this.commands[input]?.arrivedAt ?? -Infinity) + this.timeout;
  }

  private update(now: number): void {
    const { base } = this.context;
    const { robot } = base;
    const input = this.freshInput(now);
    const command = input && this.commands[input];
    if (!command || !robot || !this.limits) {
      this.halt();
      return;
    }
    // From rest a ramp has had no time yet, however long the robot stood.
    const seconds = this.active ? now - this.drivenAt : 0;
    this.active = input;
    this.drivenAt = now;
    this.watchExpiry(input, now);

    const refusal = this.refusalOf(command.velocity);
    if (refusal !== undefined) {
      this.stopWheels();
      this.emit('interrupted', refusal);
      return;
    }
    const target = withinWheelSpeed(command.velocity, robot.driveTrack, robot.model.topSpeed);
    let velocity = (this.limited = this.limiter.follow(target, seconds, this.limits));
    for (const step of this.steps) velocity = through(step, velocity, now);
    const controlled = this.turnControl ? through(this.turnControl, velocity, now) : velocity;
    // A step that answers zero needs the shortest stop, which braking by the speed control is not.
    const held = isMoving(this.limited) && !isMoving(controlled);
    if (held) base.stop();
    const driven = held ? AT_REST : base.drive(controlled);
    this.driven.set(driven, now);
    this.applied = controlled === velocity || !isMoving(driven) ? driven : velocity;
  }

  private refusalOf(wanted: Velocity): string | undefined {
    if (!isMoving(wanted)) return undefined;
    for (const interlock of this.interlocks) {
      const reason = interlock(wanted);
      if (reason !== undefined) return reason;
    }
    return undefined;
  }

  private tick(): void {
    const now = this.context.clock.now();
    this.noteStall(now);
    this.tickedAt = now;
    const { active } = this;
    if (!active) return;
    const wanted = this.commands[active]?.velocity ?? AT_REST;
    const idle = !isMoving(wanted) && !isMoving(this.limited);
    // A stream of commands is its own repeat.
    const justDriven = now - this.drivenAt < 0.6 * this.context.base.repeatInterval;
    if (this.expiresAt(active) > now && (idle || justDriven)) this.watchExpiry(active, now);
    else this.update(now);
  }

  /** A timer is set only for an expiry that falls before the next tick, so a stream costs none. */
  private watchExpiry(input: Input, now: number): void {
    const { clock, base } = this.context;
    const remaining = this.expiresAt(input) - now;
    if (this.expiry || remaining > base.repeatInterval) return;
    this.expiry = clock.after(remaining + 1e-6, () => {
      this.expiry = undefined;
      this.refresh();
    });
  }

  /** A command that is handed to us just after a stall may have been waiting since its start. */
  private arrivalTime(now: number): number {
    this.noteStall(now);
    return now - this.stall.ended < BACKLOG_SECONDS ? this.stall.began : now;
  }

  private noteStall(now: number): void {
    if (now - this.tickedAt > STALL_SECONDS) this.stall = { began: this.tickedAt, ended: now };
  }

  private readParameters(): void {
    const { parameters, base } = this.context;
    this.timeout = parameters.get('cmd_vel.timeout');
    if (base.robot) this.limits = this.limitsFor(base.robot.model);
  }

  private limitsFor(model: RobotModel): Limits {
    const { parameters } = this.context;
    const axis = (name: 'linear' | 'angular', topSpeed: number): Limits['linear'] => ({
      speed: parameters.get(`limits.${name}_speed`) || topSpeed,
      acceleration: parameters.get(`limits.${name}_acceleration`) || Infinity,
      deceleration: parameters.get(`limits.${name}_deceleration`) || undefined,
      jerk: parameters.get(`limits.${name}_jerk`) || Infinity,
    });
    return { linear: axis('linear', model.topSpeed), angular: axis('angular', model.topTurnRate) };
  }
}
