import type { Clock, Timer } from '../robot/clock';
import type { Wire, WireListener } from '../serial/wire';
import { PACKET_BYTES, POINTS_PER_PACKET } from './packets';
import { TurnReader, type Turn } from './turns';

const { max, min } = Math;

/** Reading resumes this long before a turn ends, so that its last packet is read as it arrives. */
const WAKE_AHEAD = 0.002;
/** A terminal holds 4,096 bytes, and beyond that a USB bridge loses some. */
const MOST_WAITING_BYTES = 2500;
/** Until a turn has shown the lidar's pace, it may be an STL-27L. */
const FASTEST_SAMPLE_RATE = 21600;
/** Three times an STL-27L's bytes a second. A port that floods is read no faster. */
const READ_BUDGET = { bytesPerSecond: 250_000, leastBytes: 250, savedSeconds: 0.05 };
/** No timer is finer. */
const SHORTEST_REST = 0.001;

/** What has come since the port was opened. */
export interface Counts {
  bytes: number;
  strayBytes: number;
  packets: number;
  turns: number;
}

/**
 * One opening of a port, which is only ever listened to. To wake for each of 400 packets a second
 * would cost more than all the work on them, so it lets most of a turn gather in the kernel.
 */
export class Reception implements WireListener {
  isLost = false;
  private readonly reader: TurnReader;
  private wire: Wire | undefined;
  private rest: Timer | undefined;
  private bytes = 0;
  private turns = 0;
  private sampleRate = FASTEST_SAMPLE_RATE;
  private budgetSpentUntil = -Infinity;

  constructor(
    private readonly clock: Clock,
    onTurn: (turn: Turn) => void,
  ) {
    this.reader = new TurnReader((turn) => {
      this.turns++;
      this.sampleRate = turn.sampleRate;
      onTurn(turn);
    });
  }

  get counts(): Counts {
    const { packets, strayBytes } = this.reader.packets;
    return { bytes: this.bytes, strayBytes, packets, turns: this.turns };
  }

  /** Turns a second, as the lidar last said. */
  get rotorRate(): number {
    return this.reader.speed / 360;
  }

  begin(wire: Wire): void {
    this.wire = wire;
  }

  data(bytes: Buffer): void {
    const now = this.clock.now();
    this.bytes += bytes.length;
    this.reader.push(bytes, now);
    this.restFor(max(this.secondsWithNothingDue(), this.secondsOverBudget(bytes.length, now)));
  }

  lost(): void {
    this.isLost = true;
  }

  async close(): Promise<void> {
    this.rest?.cancel();
    await this.wire?.close();
  }

  private secondsWithNothingDue(): number {
    const bytesPerSecond = (this.sampleRate / POINTS_PER_PACKET) * PACKET_BYTES;
    return min(this.reader.secondsLeft - WAKE_AHEAD, MOST_WAITING_BYTES / bytesPerSecond, 0.1);
  }

  private secondsOverBudget(bytes: number, now: number): number {
    const { bytesPerSecond, leastBytes, savedSeconds } = READ_BUDGET;
    const cost = max(bytes, leastBytes) / bytesPerSecond;
    this.budgetSpentUntil = max(this.budgetSpentUntil, now - savedSeconds) + cost;
    return this.budgetSpentUntil - now;
  }

  private restFor(seconds: number): void {
    const { wire } = this;
    if (!wire?.pause || seconds < SHORTEST_REST) return;
    wire.pause();
    this.rest = this.clock.after(seconds, () => wire.resume?.());
  }
}
