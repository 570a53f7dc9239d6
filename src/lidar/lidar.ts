import type { Clock, Timer } from '../robot/clock';
import { PortError, type Ports } from '../serial/wire';
import {
  covered,
  judge,
  missing,
  NO_CANDIDATE,
  SEARCHING,
  turning,
  unavailable,
  type Condition,
} from './condition';
import { Reception, type Counts } from './reception';
import type { Turn } from './turns';

const BAUD_RATES = [230400, 921600];
/** Waits are counted in ticks, so that a stall of this process is not taken for silence. */
const TICK = 0.2;
const TICKS = { toKnow: 2, toJudge: 5, forNamedSilence: 25 };
/** Chance passes for one packet in 17 million bytes. */
const PACKETS_TO_KNOW = 3;
/** To open a port is to look through every process for its users, so that is done less often. */
const RETRY_SECONDS = { look: 0.5, reopen: 2 };
/** A guessed port that is some other device's is left to that device's program for this long. */
const SHUN_SECONDS = 10;

export interface LidarOptions {
  ports: Pick<Ports, 'candidates' | 'open'>;
  /** A path, or `auto`. */
  port: string;
  /** 0 tries both. */
  baudRate: number;
  clock: Clock;
  /** For this long from the start, a fruitless guess is no fault: the port may be in other hands. */
  graceSeconds?: number;
  /** The open port is known to be a lidar's, until it is closed. */
  onFound?: (path: string, baudRate: number) => void;
}

/** For /diagnostics and `ugv doctor`. */
export interface Report extends Pick<Condition, 'level' | 'message'> {
  name: 'lidar';
  values: { condition: Condition['name'] } & Record<string, string | number>;
}

/** Finds an LDROBOT lidar by its checksums, and keeps its port open, trying again without end. */
export class Lidar {
  private condition = SEARCHING;
  /** Present from the first good packets until the port is closed. */
  private found: { path: string; baudRate: number; reception: Reception } | undefined;

  private onTurn: (turn: Turn) => void = () => undefined;
  private readonly shunned = new Map<string, { until: number; condition: Condition }>();
  private closed = false;
  private wait: { timer: Timer; end: () => void } | undefined;
  private running: Promise<void> | undefined;

  constructor(private readonly options: LidarOptions) {}

  start(onTurn: (turn: Turn) => void): void {
    this.onTurn = onTurn;
    this.running ??= this.run();
  }

  /** Only a scan shows whether the lidar is covered, since that depends on the robot around it. */
  report(isCovered: boolean): Report {
    const { found, condition } = this;
    const isBlind = found && isCovered && condition.name === 'turning';
    const { name, level, message } = isBlind ? covered(found.path) : condition;
    const figures = found && {
      port: found.path,
      baud_rate: found.baudRate,
      rotor_hz: name === 'stopped' ? 0 : Number(found.reception.rotorRate.toFixed(2)),
      packets: found.reception.counts.packets,
      stray_bytes: found.reception.counts.strayBytes,
    };
    return { name: 'lidar', level, message, values: { condition: name, ...figures } };
  }

  async close(): Promise<void> {
    this.closed = true;
    this.wait?.timer.cancel();
    this.wait?.end();
    await this.running;
  }

  private get guessing(): boolean {
    return this.options.port === 'auto';
  }

  private async run(): Promise<void> {
    const { clock, graceSeconds = 0 } = this.options;
    const graceEnd = clock.now() + (this.guessing ? graceSeconds : 0);
    while (!this.closed) {
      const troubles = await this.search();
      const [first = NO_CANDIDATE] = troubles;
      if (this.condition !== SEARCHING || clock.now() >= graceEnd) {
        // Of several ports, any one may be the lidar's.
        const messages = new Set([first, ...troubles].map(({ message }) => message));
        this.condition = { ...first, message: [...messages].join(' ') };
      }
      const isInVain = first.name !== 'no_port' && clock.now() >= graceEnd;
      await this.sleep(isInVain ? RETRY_SECONDS.reopen : RETRY_SECONDS.look);
    }
  }

  /** Ends when no port is left to try, or when a lidar that was found is unplugged. */
  private async search(): Promise<Condition[]> {
    const troubles: Condition[] = [];
    for (const path of this.pathsToTry()) {
      const trouble = this.shunned.get(path)?.condition ?? (await this.tryPort(path));
      if (trouble.name === 'no_port') return [trouble];
      troubles.push(trouble);
    }
    return troubles;
  }

  private pathsToTry(): string[] {
    const { ports, port, clock } = this.options;
    if (!this.guessing) return [port];
    const paths = ports.candidates();
    for (const [path, { until }] of this.shunned) {
      // After a replug the same name may be another device.
      if (until <= clock.now() || !paths.includes(path)) this.shunned.delete(path);
    }
    return paths;
  }

  /** Answers why the port gives no scans, or gives them no longer. */
  private async tryPort(path: string): Promise<Condition> {
    const { baudRate, clock } = this.options;
    let trouble: Condition | undefined;
    for (const rate of baudRate ? [baudRate] : BAUD_RATES) {
      const outcome = await this.listen(path, rate);
      if (outcome.name !== 'stopped' && outcome.name !== 'unreadable') return outcome;
      if (trouble?.name !== 'unreadable') trouble = outcome;
    }
    if (this.guessing && trouble?.name === 'unreadable') {
      this.shunned.set(path, { until: clock.now() + SHUN_SECONDS, condition: trouble });
    }
    return trouble ?? SEARCHING;
  }

  private async listen(path: string, baudRate: number): Promise<Condition> {
    const { ports, clock } = this.options;
    if (this.closed) return unavailable('the driver is stopping.');
    const reception = new Reception(clock, (turn) => this.onTurn(turn));
    try {
      reception.begin(await ports.open(path, baudRate, reception));
    } catch (error) {
      if (!(error instanceof PortError)) throw error;
      return refusal(path, error);
    }
    const isLidar = await this.recognise(path, reception);
    const trouble = isLidar
      ? await this.follow(path, baudRate, reception)
      : judge(path, { ...reception.counts, packets: 0 });
    this.found = undefined;
    await reception.close();
    if (!reception.isLost) return trouble;
    // The board's search may have taken a port that was only guessed.
    return isLidar || !this.guessing ? missing(path) : SEARCHING;
  }

  private async recognise(path: string, reception: Reception): Promise<boolean> {
    // A lidar says nothing for its first 3 s. A port that was named is worth waiting on.
    const patience = this.guessing ? TICKS.toKnow : TICKS.forNamedSilence;
    for (let ticks = 1, noisyTicks = 0; await this.tick(reception); ticks++) {
      const { counts } = reception;
      if (counts.packets >= PACKETS_TO_KNOW) return true;
      if (counts.bytes > 0 ? ++noisyTicks >= TICKS.toKnow : ticks >= patience) break;
      if (counts.bytes === 0 && ticks === TICKS.toJudge) this.condition = judge(path, counts);
    }
    return false;
  }

  /** A lidar that falls silent keeps its port. One that sends only noise may be another by now. */
  private async follow(path: string, baudRate: number, reception: Reception): Promise<Condition> {
    this.found = { path, baudRate, reception };
    this.condition = turning(path);
    this.options.onFound?.(path, baudRate);
    let before = reception.counts;
    for (let ticks = 1; await this.tick(reception); ticks++) {
      if (ticks % TICKS.toJudge !== 0) continue;
      const { counts } = reception;
      this.condition = judge(path, since(before, counts));
      if (this.condition.name === 'unreadable') break;
      before = counts;
    }
    return this.condition;
  }

  private async tick(reception: Reception): Promise<boolean> {
    return (await this.sleep(TICK)) && !reception.isLost;
  }

  /** Answers false, and at once, when closed. */
  private async sleep(seconds: number): Promise<boolean> {
    if (!this.closed) {
      await new Promise<void>((end) => {
        this.wait = { end, timer: this.options.clock.after(seconds, end) };
      });
    }
    return !this.closed;
  }
}

function refusal(path: string, { fault, message }: PortError): Condition {
  if (fault === 'missing') return missing(path);
  if (fault === 'busy' || fault === 'permission') return unavailable(message);
  // The rest of these messages speaks of the board's parameter.
  return unavailable(`${message.split('. ')[0]}. Set "lidar.port" to the lidar, or to auto.`);
}

function since(before: Counts, now: Counts): Counts {
  return {
    bytes: now.bytes - before.bytes,
    strayBytes: now.strayBytes - before.strayBytes,
    packets: now.packets - before.packets,
    turns: now.turns - before.turns,
  };
}
