import type { Clock } from '../../../robot/clock';
import { notConnected, Refusal } from '../../base';
import { BRAKE, HEARTBEAT_OFF, POWER_OFF } from './motion';
import { BoardTuning } from './tuning';
import type { Wire } from '../../../serial/wire';

/** The board's receive buffer. Its loop empties it once a pass, and drops what did not fit. */
const BOARD_BUFFER = 256;
/** The lines of a stop, by what it switches off. */
const STOPS = {
  // Twice, so that one damaged line does no harm.
  power: POWER_OFF + POWER_OFF,
  power_and_goals: BRAKE + POWER_OFF,
  power_and_heartbeat: POWER_OFF + HEARTBEAT_OFF,
  all: BRAKE + POWER_OFF + HEARTBEAT_OFF,
} as const;
/** There is always room left to cut the power. */
const BUDGET = BOARD_BUFFER - STOPS.power.length;
/** What other traffic may take of a budget, so that a motion command after it need not wait. */
const OTHER_SHARE = 100;
const MOST_WAITING = 16;
const LONGEST_WAIT = 2;
/** A fresh command is repeated more often. An older one has sat through a freeze of this process. */
export const LONGEST_MOTION_WAIT = 0.2;

interface DriveOptions {
  /** The line that sets a heartbeat other than the usual one. */
  heartbeat?: string;
  written?: () => void;
}

interface Motion extends DriveOptions {
  lines: string;
  kind: 'drive' | 'brake' | 'stop';
  postedAt: number;
}

interface Letter {
  key: string | undefined;
  text: string;
  postedAt: number;
  sent: Promise<void>;
  settle: (refusal?: Refusal) => void;
}

/**
 * Everything that is written to a live board. The board acknowledges nothing, but each frame shows
 * that its loop has come round and emptied its buffer, so at most one buffer is written per frame.
 */
export class Outbox {
  closed = false;
  /** The latest motion that was written is not a stop. */
  wheelsCommanded = false;
  readonly tuning = new BoardTuning();
  private spent = 0;
  private spentOnOthers = 0;
  private motion: Motion | undefined;
  private heartbeatOff = false;
  private heartbeatRestated = false;
  private letters: Letter[] = [];

  /** `heartbeat` is the line that sets the board's heartbeat. */
  constructor(
    private readonly wire: Wire,
    private readonly clock: Clock,
    private readonly heartbeat: string,
  ) {}

  /** Written at once if there is room. Otherwise it takes the place of the one that waits. */
  drive(lines: string, options?: DriveOptions): void {
    this.move({ ...options, lines, kind: 'drive', postedAt: this.clock.now() });
  }

  /** As `drive`, for lines that slow the wheels down: they never go stale. */
  brake(lines: string): void {
    this.move({ lines, kind: 'brake', postedAt: this.clock.now() });
  }

  /** A stop for turning wheels, or the `last` one, is written whatever the budget says. */
  stop(extent: keyof typeof STOPS, last = false): void {
    this.wheelsCommanded ||= last;
    this.move({ lines: STOPS[extent], kind: 'stop', postedAt: this.clock.now() });
  }

  /** Ends any half line that was left on the board, and stops whatever it was doing. */
  clear(): void {
    this.motion = undefined;
    this.wheelsCommanded = false;
    this.write(`\n${STOPS.power}`);
  }

  /** For commands that the board has run without this outbox, such as its boot mission's. */
  observe(text: string): void {
    this.tuning.observe(text);
  }

  /** Written if there is room now, and otherwise never. */
  poll(line: string): void {
    if (!this.closed && this.fits(line)) this.write(line);
  }

  /**
   * Settles when the text has left. A text that waits under the same `key` is never sent: the newer
   * one stands in for it, at the back, so that commands keep their order.
   */
  post(text: string, key?: string): Promise<void> {
    const index = this.letters.findIndex((old) => key !== undefined && old.key === key);
    const [old] = index < 0 ? [] : this.letters.splice(index, 1);
    if (this.letters.length >= MOST_WAITING && !old) return Promise.reject(tooBusy());
    return this.enqueue(
      this.letters.length,
      old ? { ...old, text, postedAt: this.clock.now() } : this.newLetter(text, key),
    );
  }

  /** As `post`, but ahead of all other letters and never refused for their number. For halts. */
  postFirst(text: string, key: string): Promise<void> {
    const old = this.letters.find((letter) => letter.key === key);
    return old?.sent ?? this.enqueue(0, this.newLetter(text, key));
  }

  /** Takes back what waits under these keys. */
  withdraw(keys: readonly string[]): void {
    this.dropLetters(
      ({ key }) => key !== undefined && keys.includes(key),
      () => new Refusal('A stop came before the command was sent.'),
    );
  }

  /** A frame has arrived. */
  refill(): void {
    this.spent = this.spentOnOthers = 0;
    this.heartbeatRestated = false;
    const { motion } = this;
    if (motion?.kind === 'drive' && this.clock.now() - motion.postedAt > LONGEST_MOTION_WAIT) {
      this.motion = undefined;
    }
    this.sendMotion();
    if (this.letters.length > 0) {
      const stale = this.clock.now() - LONGEST_WAIT;
      this.dropLetters(({ postedAt }) => postedAt < stale, tooBusy);
      this.sendLetters();
    }
  }

  /** Nothing that waits is kept. A board at rest gets no byte, which would cancel its boot mission. */
  close(): void {
    if (this.wheelsCommanded) this.stop('power_and_goals');
    this.closed = true;
    this.motion = undefined;
    this.dropLetters(() => true, notConnected);
  }

  private newLetter(text: string, key: string | undefined): Letter {
    let settle: Letter['settle'] = () => undefined;
    const sent = new Promise<void>((resolve, reject) => {
      settle = (refusal) => (refusal ? reject(refusal) : resolve());
    });
    return { key, text, postedAt: this.clock.now(), sent, settle };
  }

  private enqueue(position: number, letter: Letter): Promise<void> {
    if (this.closed) letter.settle(notConnected());
    else this.letters.splice(position, 0, letter);
    this.sendLetters();
    return letter.sent;
  }

  private move(motion: Motion): void {
    this.motion = motion;
    this.sendMotion();
  }

  private sendMotion(): void {
    const { motion } = this;
    if (motion === undefined || this.closed) return;
    const { kind, lines } = motion;
    const text = kind === 'drive' ? this.withHeartbeat(motion) : lines;
    const urgent = kind !== 'drive' && this.wheelsCommanded && !this.overdrawn(kind);
    if (!this.fits(text) && !urgent) return;
    this.motion = undefined;
    this.wheelsCommanded = kind !== 'stop';
    if (kind === 'drive') this.heartbeatOff = false;
    else this.heartbeatOff ||= lines.endsWith(HEARTBEAT_OFF);
    this.heartbeatRestated = kind === 'drive' && motion.heartbeat === undefined;
    this.write(text);
    motion.written?.();
  }

  /** One zero may use the room that is left for a stop, but a stream of them may not. */
  private overdrawn(kind: Motion['kind']): boolean {
    return kind === 'brake' && this.spent > BUDGET;
  }

  private withHeartbeat({ lines, heartbeat }: Motion): string {
    // The feed goes first, or the shorter heartbeat would expire as soon as it is set.
    if (heartbeat !== undefined) return POWER_OFF + heartbeat + lines;
    // No motion may reach a board without a heartbeat, even if the rest of this write is lost.
    const ahead = this.heartbeatOff ? POWER_OFF + this.heartbeat : '';
    // The setting rides along, so that no missed reboot or damaged line leaves another in force.
    return ahead + lines + (this.heartbeatRestated ? '' : this.heartbeat);
  }

  private sendLetters(): void {
    for (let next = this.letters[0]; next; next = this.letters[0]) {
      const { length } = next.text;
      if (this.motion !== undefined || !this.fits(next.text)) return;
      if (this.spentOnOthers > 0 && this.spentOnOthers + length > OTHER_SHARE) return;
      this.letters.shift();
      this.spentOnOthers += length;
      this.write(next.text);
      this.observe(next.text);
      next.settle();
    }
  }

  private dropLetters(unwanted: (letter: Letter) => boolean, refusal: () => Refusal): void {
    const dropped = this.letters.filter(unwanted);
    this.letters = this.letters.filter((letter) => !dropped.includes(letter));
    for (const letter of dropped) letter.settle(refusal());
  }

  private fits(text: string): boolean {
    return this.spent + Buffer.byteLength(text) <= BUDGET;
  }

  private write(text: string): void {
    this.spent += Buffer.byteLength(text);
    this.wire.write(text);
  }
}

export function tooBusy(): Refusal {
  return new Refusal('The link to the board is busy. Send fewer commands, and try again.');
}
