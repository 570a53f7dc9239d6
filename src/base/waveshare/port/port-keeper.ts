import type { Clock, Timer } from '../../../robot/clock';
import type { Log } from '../../base';
import { OpenPort, type LineCounts, type Listener } from './open-port';
import type { Mapping } from '../feedback/mapping';
import { describeFault, NO_PORT_MESSAGE, secondReaderMessage, type LinkFault } from './link-faults';
import type { BoardSettings } from '../session/settings';
import { PortError, type Ports, type Wire } from '../../../serial/wire';

const RETRY_SECONDS = 0.5;
/** Opening a USB port can reboot the board, so a port that opened is given time before the next try. */
const REOPEN_SECONDS = 10;
/** While `auto` holds another device's port, that device's own driver cannot have it. */
const SHUN_SECONDS: Partial<Record<LinkFault['kind'], number>> = {
  foreign: 60,
  lone_arm: Infinity,
};
/** A port that the owner named is greeted soon. One that was guessed may be a GPS, at 1 Hz. */
const QUIET_SECONDS = { named: 0.2, guessed: 1.1 };

export interface PortKeeperOptions {
  ports: Ports;
  /** A path, or `auto`. */
  port: string;
  baudRate: number;
  mappings: readonly Mapping[];
  clock: Clock;
  log: Log;
  greeting: string;
  settings: Pick<BoardSettings, 'listenSeconds'>;
  onAlive: (wire: Wire, dialect: Mapping) => Listener;
}

/** Finds the board's port and keeps it open, trying again without end. */
export class PortKeeper {
  readonly counts: LineCounts = { frames: 0, other: 0, bad: 0 };
  /** The port that is open or was tried last. */
  path = '';
  /** Why there are no frames, when there are none. */
  trouble = 'Looking for the board.';
  /** How often a board was seen to start. */
  boots = 0;
  /** Whether the open port was written to before its first frame. */
  greeted = false;

  private readonly reported = new Set<string>();
  private readonly shunnedUntil = new Map<string, number>();
  private provenPath: string | undefined;
  private closed = false;
  private endWait: (() => void) | undefined;
  private running: Promise<void> | undefined;

  constructor(private readonly options: PortKeeperOptions) {}

  start(): void {
    this.running ??= this.run();
  }

  async close(): Promise<void> {
    this.closed = true;
    this.endWait?.();
    await this.running;
  }

  /** Logs a trouble, unless it was logged since the board was last heard. */
  private report(message: string): void {
    this.trouble = message;
    if (this.reported.has(message)) return;
    this.reported.add(message);
    this.options.log.warn(message);
  }

  private get guessing(): boolean {
    return this.options.port === 'auto';
  }

  private async run(): Promise<void> {
    while (!this.closed) {
      for (const path of this.pathsToTry()) {
        if (await this.use(path)) break;
      }
      await this.wait(RETRY_SECONDS);
    }
  }

  private pathsToTry(): string[] {
    const { ports, port, clock } = this.options;
    if (!this.guessing) return [port];
    const candidates = ports.candidates();
    if (candidates.length === 0) this.report(NO_PORT_MESSAGE);
    // After a replug, a name may belong to another device.
    for (const path of this.shunnedUntil.keys()) {
      if (!candidates.includes(path)) this.shunnedUntil.delete(path);
    }
    // A board that was found is looked for nowhere else for as long as its port exists.
    if (this.provenPath && candidates.includes(this.provenPath)) return [this.provenPath];
    return candidates.filter((path) => (this.shunnedUntil.get(path) ?? 0) <= clock.now());
  }

  /** Answers whether a board was heard, once the port is closed again. */
  private async use(path: string): Promise<boolean> {
    const { ports, clock, baudRate, mappings, greeting } = this.options;
    const unproven = (): boolean => this.guessing && path !== this.provenPath;
    if (this.closed) return false;

    const openedAt = clock.now();
    const use = { heard: false, over: false };
    const opened = new OpenPort({
      ...{ clock, mappings, greeting, counts: this.counts },
      quietSeconds: unproven() ? QUIET_SECONDS.guessed : QUIET_SECONDS.named,
      listenSeconds: this.options.settings.listenSeconds,
      onAlive: (wire, dialect) => {
        use.heard = true;
        this.provenPath = path;
        this.reported.clear();
        this.trouble = 'Setting the board up.';
        return this.options.onAlive(wire, dialect);
      },
      onBoot: () => {
        this.boots++;
        this.report(`The board on ${path} is starting. Waiting for it.`);
      },
      onGreeted: () => (this.greeted = true),
      warn: (text) => this.options.log.warn(text),
      onFault: (fault) => {
        this.onFault(path, fault);
        const gone = fault.kind === 'lost' || fault.kind === 'went_silent';
        if (!gone && !unproven() && clock.now() - openedAt < REOPEN_SECONDS) return;
        use.over = true;
        this.endWait?.();
      },
    });
    this.path = path;
    this.greeted = false;
    try {
      opened.begin(await ports.open(path, baudRate, opened));
    } catch (error) {
      if (!(error instanceof PortError)) throw error;
      this.report(error.message);
      return false;
    }
    if (!use.over) await this.wait(Infinity);
    await opened.close();
    return use.heard;
  }

  private onFault(path: string, fault: LinkFault): void {
    const { clock, ports, log } = this.options;
    // Two cables may have been pulled and have swapped names, with no search running to see it.
    if (fault.kind === 'lost') this.shunnedUntil.clear();
    const shunSeconds = SHUN_SECONDS[fault.kind];
    if (shunSeconds) {
      this.shunnedUntil.set(path, clock.now() + shunSeconds);
      if (path === this.provenPath) this.provenPath = undefined;
    }
    const message = describeFault(path, fault);
    if (!this.reported.has(message) && (fault.kind === 'garbled' || fault.kind === 'silent')) {
      void ports.otherUsers(path).then((others) => {
        if (others.length > 0) log.warn(secondReaderMessage(path, others));
      });
    }
    this.report(message);
  }

  /** Ends early on `endWait`. */
  private wait(seconds: number): Promise<void> {
    if (this.closed) return Promise.resolve();
    return new Promise((resolve) => {
      const timer: Timer | undefined =
        seconds < Infinity ? this.options.clock.after(seconds, resolve) : undefined;
      this.endWait = () => {
        timer?.cancel();
        resolve();
      };
    });
  }
}
