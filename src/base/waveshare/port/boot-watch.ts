import { isBootText, isEndOfMission, listedStep, parseStep } from '../session/boot-mission';
import { POWER_OFF } from '../sending/motion';

/** The general firmware says nothing for 2.3 s while its IMU calibrates. */
export const USUAL_BOOT_PAUSE = 2.6;
/** An arm that goes home can make it longer. */
const BOOT_PAUSE = 5;
/** A boot with a slow Wi-Fi join takes about 25 s. */
const LONGEST_BOOT = 40;
/** A step may print one frame. A mission that switches its commentary off ends in a stream of them. */
const FRAMES_OF_A_STREAM = 3;
/** Frames that were under way when the mission was asked for have arrived by then. */
const REPEAT_DELAY = 1;
const WAIT = 111;
/** Steps that drive, play other steps or reboot. No heartbeat or stop can act while they run. */
const NOT_TO_REPEAT = [1, 11, 13, 241, 242, 600];

/** Commands that waited in the board's buffer have run by now, and may have left the wheels on. */
export const REPEAT_BOOT_MISSION = `\n${POWER_OFF}{"T":242,"name":"boot","times":1}\n`;

/** What became of a mission: `repeat` if it was cancelled before its first step, and may be played. */
export type MissionEnd = 'finished' | 'repeat' | 'cut_short';

/**
 * Follows a board's boot by its text. A board is silent for seconds on end while it starts, and
 * so cannot be told from one that waits to be asked, yet any byte cancels its boot mission.
 */
export class BootWatch {
  booting = false;
  /** The seconds of silence that the boot may hold next. */
  longestPause = BOOT_PAUSE;
  /** The time by which it should be over. */
  deadline = LONGEST_BOOT;
  private repeatable = false;
  private repeatedAt = -Infinity;
  private framesInARow = 0;

  noteLine(line: string, time: number): MissionEnd | undefined {
    if (isBootText(line) || line === '[mission name]: boot') this.booting = true;
    if (isBootText(line) || line.startsWith('[')) this.framesInARow = 0;
    if (line.startsWith('UGV started')) this.repeatable = true;
    if (NOT_TO_REPEAT.includes(Number(listedStep(line)?.T))) this.repeatable = false;
    if (line.startsWith('[cmd]: ')) this.noteStep(parseStep(line), time);
    if (!isEndOfMission(line)) return undefined;

    const aborted = line.includes('abort');
    this.booting = aborted && this.repeatable;
    this.repeatable = false;
    if (!this.booting) return aborted ? 'cut_short' : 'finished';
    this.repeatedAt = time;
    return 'repeat';
  }

  /** Answers whether the frame shows a board that may be written to. */
  noteFrame(time: number): boolean {
    if (!this.booting) return true;
    return ++this.framesInARow >= FRAMES_OF_A_STREAM && time - this.repeatedAt > REPEAT_DELAY;
  }

  private noteStep(step: Record<string, unknown> | undefined, time: number): void {
    const wait = Number(step?.T) === WAIT ? Math.max(0, Number(step?.cmd) / 1000 || 0) : 0;
    this.repeatable = false;
    this.longestPause = BOOT_PAUSE + wait;
    this.deadline = Math.max(this.deadline, time + this.longestPause + 1);
  }
}
