import { EventEmitter } from 'node:events';
import type { Clock } from '../../robot/clock';
import { AT_REST, isMoving, type Velocity } from '../../robot/drive';
import type { Kept } from '../../robot/kept';
import {
  ignoreRefusal,
  notConnected,
  type Base,
  type BaseEvents,
  type Feedback,
  type Health,
  type Log,
  type Robot,
} from '../base';
import { ChargeMemory } from './sending/charge-memory';
import type { Mapping } from './feedback/mapping';
import type { Identity } from './session/identify';
import { PortKeeper } from './port/port-keeper';
import { LinkHealth } from './port/link-health';
import { attainable } from './sending/motion';
import { MotorPower } from './sending/motor-power';
import { WaveshareArm } from './parts/arm';
import { WaveshareConsole } from './parts/console';
import { WaveshareGimbal } from './parts/gimbal';
import { WaveshareLights } from './parts/lights';
import { WaveshareOled } from './parts/oled';
import { Session } from './session/session';
import { greeting, type BoardSettings } from './session/settings';
import type { Ports, Wire } from '../../serial/wire';

export interface WaveshareOptions {
  ports: Ports;
  /** A path, or `auto`. */
  port: string;
  baudRate: number;
  mappings: readonly Mapping[];
  settings: BoardSettings;
  clock: Clock;
  log: Log;
}

function modelHealth({ robot, warnings }: Identity): Health {
  const name = 'model';
  if (warnings.length > 0) return { name, level: 'warn', message: warnings.join(' ') };
  return { name, level: 'ok', message: `${robot.model.title}.` };
}

/** A Waveshare robot's ESP32, on a serial port. */
export class WaveshareBase extends EventEmitter<BaseEvents> implements Base {
  readonly hasImu = true;
  readonly repeatInterval: number;
  readonly lights = new WaveshareLights(() => this.readySession());
  readonly display = new WaveshareOled(() => this.readySession());
  readonly gimbal = new WaveshareGimbal(() => this.readySession());
  readonly arm = new WaveshareArm(() => this.readySession());
  readonly console = new WaveshareConsole(() => this.readySession());

  private readonly link: PortKeeper;
  private readonly linkHealth: LinkHealth;
  private session: Session | undefined;
  /** Present while connected. */
  private power: MotorPower | undefined;
  private readonly charges = new ChargeMemory();
  private lastFrame: Feedback | undefined;
  private bootsSeen = 0;
  private readonly warned = new Set<string>();

  constructor(private readonly options: WaveshareOptions) {
    super();
    const { settings, ports, clock, log } = options;
    this.repeatInterval = Math.min(0.1, settings.heartbeatTimeout / 4);
    this.link = new PortKeeper({
      ...options,
      greeting: greeting(settings),
      onAlive: (wire, dialect) => this.beginSession(wire, dialect),
    });
    this.linkHealth = new LinkHealth(this.link, ports, clock, log);
  }

  get robot(): Robot | undefined {
    return this.session?.identity?.robot;
  }

  get deaf(): boolean {
    return this.session?.deaf ?? false;
  }

  start(): void {
    this.link.start();
  }

  drive(velocity: Velocity): Velocity {
    const { power, session } = this;
    if (!power || !session?.identity) return AT_REST;
    if (!Number.isFinite(velocity.linear + velocity.angular)) power.cut();
    else if (!isMoving(velocity)) power.brake();
    else {
      const applied = attainable(velocity, session.identity.drivetrain);
      power.drive(applied);
      return applied;
    }
    return AT_REST;
  }

  stop(): void {
    if (this.power) this.power.cut();
    else this.session?.outbox.stop('power');
  }

  remember(kept: Kept): void {
    this.charges.kept = kept;
  }

  health(): Health[] {
    const { session, robot } = this;
    const link = this.linkHealth.assess(session);
    if (!session?.identity || !robot) return [link];
    return [link, modelHealth(session.identity), session.servos.health(robot.module)];
  }

  async close(): Promise<void> {
    if (this.power) {
      this.power.release();
      this.charges.end(this.power);
    }
    await this.link.close();
  }

  private beginSession(wire: Wire, dialect: Mapping): Session {
    const { settings, clock } = this.options;
    const session: Session = new Session(wire, dialect, settings, clock, {
      ready: (identity) => this.onReady(identity, session),
      unready: () => this.onUnready(),
      feedback: (feedback) => this.onFeedback(feedback),
    });
    return (this.session = session);
  }

  private onFeedback(feedback: Feedback): void {
    this.emit('feedback', feedback);
    if (feedback.imuOnly) return;
    this.lastFrame = feedback;
    if (!this.power) return;
    this.power.feedback(feedback);
    this.charges.follow(this.power, this.deaf);
  }

  private onUnready(): void {
    if (this.power) this.charges.end(this.power);
    this.power?.abandon();
    this.power = undefined;
    this.emit('disconnected');
  }

  private onReady({ robot, drivetrain, warnings }: Identity, { outbox }: Session): void {
    const { log, clock, settings } = this.options;
    const { link, lastFrame } = this;
    this.power = new MotorPower(outbox, drivetrain, settings.heartbeatTimeout, clock);
    if (lastFrame) this.power.feedback(lastFrame);
    // The general firmware sends no totals, but after a boot it is silent until it is greeted.
    this.charges.begin(this.power, !link.greeted && link.boots === this.bootsSeen);
    this.bootsSeen = link.boots;

    const module = robot.module === 'none' ? '' : ` with ${robot.module}`;
    log.info(
      `Connected to ${robot.model.title}${module} on ${this.link.path} (${robot.firmware} firmware).`,
    );
    for (const warning of warnings) {
      if (!this.warned.has(warning)) log.warn(warning);
      this.warned.add(warning);
    }
    this.emit('connected', robot);

    // A refusal means that the board has gone again, and the next connect repeats this.
    Promise.all([this.lights.restore(), this.display.restore()]).catch(ignoreRefusal);
  }

  private readySession(): Session {
    if (!this.session?.identity) throw notConnected();
    return this.session;
  }
}
