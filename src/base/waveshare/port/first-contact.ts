import { BootWatch, REPEAT_BOOT_MISSION } from './boot-watch';
import type { Decoded } from '../feedback/decoder';
import type { LinkFault } from './link-faults';

/**
 * Waveshare's other devices share the protocol but not its meanings: T:1 moves a RoArm. So a
 * stranger is only asked questions. Every base answers the first, and a RoArm only the second.
 */
const ASK_FOR_IMU = '\n{"T":126}\n';
const ASK_FOR_ARM = '{"T":105}\n';
const IMU_ANSWER = '{"T":1002,';
const ARM_ANSWER = '{"T":1051,';

const GREETING_INTERVAL = 1;
const VERDICT_AFTER = 2;

export const MISSION_CUT_SHORT =
  'The board was playing a mission, which ends at the first byte that it gets. ' +
  'If that was its boot mission, `ugv send reboot` runs it whole.';

export interface ArrivalOptions {
  /** For a quiet device, once it has shown itself to be a base. */
  greeting: string;
  /** A port must be quiet for this long before it is written to. */
  quietSeconds: number;
  /** Nothing is written for this long, in which a board that is starting would speak. */
  listenSeconds?: number;
  write: (text: string) => void;
  warn: (text: string) => void;
}

/**
 * The wait for a board's first frame. It decides what it is harmless to write and when, and what is
 * wrong if no frame comes. Its times are seconds since the wait began.
 */
export class FirstContact {
  private readonly boot = new BootWatch();
  private device: 'base' | 'arm' | undefined;
  private askedForArm = false;
  private lastByteAt = 0;
  private greetedAt = -Infinity;
  /** When the present look at the port began: at first, or at the end of a boot. */
  private watchedSince = 0;
  private bytes = 0;
  private echoedBytes = 0;
  private tornFrames = 0;
  private unknownKeys: string[] | undefined;

  constructor(private readonly options: ArrivalOptions) {}

  get booting(): boolean {
    return this.boot.booting;
  }

  noteBytes(count: number, time: number): void {
    this.bytes += count;
    this.lastByteAt = time;
  }

  /** Answers whether the wait is over: a step of the boot mission can print a frame too. */
  noteFrame(time: number): boolean {
    return this.boot.noteFrame(time);
  }

  noteLine(line: string, decoded: Decoded, time: number): void {
    const { greeting, write, warn } = this.options;
    const end = this.boot.noteLine(line, time);
    if (end === 'repeat') write(REPEAT_BOOT_MISSION);
    else if (end) {
      if (end === 'cut_short') warn(MISSION_CUT_SHORT);
      this.watchAfresh(time);
    } else if (line.startsWith('RoArm-') || (this.askedForArm && line.startsWith(ARM_ANSWER))) {
      this.device ??= 'arm';
    } else if (line.startsWith(IMU_ANSWER) && !this.booting && this.device !== 'base') {
      this.device = 'base';
      this.watchAfresh(time);
      this.greet(time);
    } else if (decoded.kind === 'unknown_dialect') this.unknownKeys = decoded.keys;
    else if (decoded.kind === 'json' && (greeting + ASK_FOR_IMU + ASK_FOR_ARM).includes(line)) {
      this.echoedBytes += line.length;
    } else if (decoded.kind === 'broken' && /"\w+":-?\d/.test(line)) this.tornFrames++;
  }

  /** Writes what is due: never into a boot, and never into another device's stream. */
  greetIfDue(time: number): void {
    if (time < (this.options.listenSeconds ?? 0)) {
      // Silence counts against a port only once it has been asked.
      if (this.bytes === 0) this.watchedSince = time;
      return;
    }
    const quiet = time - this.lastByteAt;
    if (quiet < (this.booting ? this.boot.longestPause : this.options.quietSeconds)) return;
    if (time - this.greetedAt < GREETING_INTERVAL) return;
    if (this.booting) this.watchAfresh(time);
    if (this.device !== 'arm') this.greet(time);
  }

  verdict(time: number): LinkFault | undefined {
    if (this.booting) return time > this.boot.deadline ? { kind: 'stuck_booting' } : undefined;
    if (this.device === 'arm') return { kind: 'lone_arm' };
    if (time - this.watchedSince < VERDICT_AFTER + this.options.quietSeconds) return undefined;
    if (this.unknownKeys) {
      return { kind: 'unknown_dialect', detail: this.unknownKeys.join(' ').slice(0, 200) };
    }
    if (this.tornFrames >= 3) return { kind: 'garbled' };
    if (this.echoedBytes > this.bytes / 2) return { kind: 'echo_only' };
    return { kind: this.bytes > 20 ? 'foreign' : 'silent' };
  }

  private greet(time: number): void {
    const { greeting, write } = this.options;
    this.greetedAt = time;
    // On a base without an arm that question takes 0.4 s, so it is kept for what merely echoes.
    this.askedForArm ||= !this.device && this.echoedBytes > 0;
    if (this.device === 'base') write(greeting);
    else write(this.askedForArm ? ASK_FOR_IMU + ASK_FOR_ARM : ASK_FOR_IMU);
  }

  private watchAfresh(time: number): void {
    this.boot.booting = false;
    this.watchedSince = time;
    this.bytes = this.echoedBytes = this.tornFrames = 0;
  }
}
