import { EventEmitter } from 'node:events';
import type { Clock } from '../../robot/clock';
import { AT_REST, isMoving, type Velocity } from '../../robot/drive';
import {
  ignoreRefusal,
  notConnected,
  type Base,
  type BaseEvents,
  type Health,
  type Log,
  type Robot,
} from '../base';
import type { Mapping } from './feedback/mapping';
import type { Identity } from './identify';
import { Link } from './link';
import { LinkHealth } from './link-health';
import { attainable, motionLines } from './motion';
import { WaveshareArm } from './parts/arm';
import { WaveshareConsole } from './parts/console';
import { WaveshareGimbal } from './parts/gimbal';
import { WaveshareLights } from './parts/lights';
import { WaveshareOled } from './parts/oled';
import { Session } from './session';
import { greeting, type BoardSettings } from './settings';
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

/** A Waveshare robot's ESP32, on a serial port. */
export class WaveshareBase extends EventEmitter<BaseEvents> implements Base {
  readonly hasImu = true;
  readonly repeatInterval: number;
  readonly lights = new WaveshareLights(() => this.readySession());
  readonly display = new WaveshareOled(() => this.readySession());
  readonly gimbal = new WaveshareGimbal(() => this.readySession());
  readonly arm = new WaveshareArm(() => this.readySession());
  readonly console = new WaveshareConsole(() => this.readySession());

  private readonly link: Link;
  private readonly linkHealth: LinkHealth;
  private session: Session | undefined;
  private readonly warned = new Set<string>();

  constructor(private readonly options: WaveshareOptions) {
    super();
    const { settings, ports, clock, log } = options;
    this.repeatInterval = Math.min(0.1, settings.heartbeatTimeout / 4);
    this.link = new Link({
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
    const { session } = this;
    if (!session?.identity) return AT_REST;
    if (!isMoving(velocity) || !Number.isFinite(velocity.linear + velocity.angular)) {
      session.outbox.stop();
      return AT_REST;
    }
    const applied = attainable(velocity, session.identity.drivetrain);
    session.outbox.drive(motionLines(applied, session.identity.drivetrain));
    return applied;
  }

  stop(): void {
    this.session?.outbox.stop();
  }

  health(): Health[] {
    const { session, robot } = this;
    const link = this.linkHealth.assess(session);
    return session && robot ? [link, session.servos.health(robot.module)] : [link];
  }

  async close(): Promise<void> {
    this.stop();
    await this.link.close();
  }

  private beginSession(wire: Wire, dialect: Mapping): Session {
    const { settings, clock } = this.options;
    this.session = new Session(wire, dialect, settings, clock, {
      ready: (identity) => this.onReady(identity),
      unready: () => this.emit('disconnected'),
      feedback: (feedback) => this.emit('feedback', feedback),
    });
    return this.session;
  }

  private onReady({ robot, warnings }: Identity): void {
    const { log } = this.options;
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
