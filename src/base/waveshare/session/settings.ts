import type { ArmMode } from '../../../robot/arm';
import type { Wishes } from './identify';
import { POWER_OFF } from '../sending/motion';

export interface BoardSettings extends Wishes {
  /** Seconds. */
  heartbeatTimeout: number;
  /** Frames a second. */
  feedbackRate: number;
  armMode: ArmMode;
  /** How long a port that has just been opened is only listened to. */
  listenSeconds: number;
}

export function heartbeatLine({ heartbeatTimeout }: BoardSettings): string {
  return `{"T":136,"cmd":${Math.round(heartbeatTimeout * 1000)}}\n`;
}

/** The board saves none of these, so they are sent at every connect. */
export function switchLines(settings: BoardSettings): string {
  const echoOff = '{"T":143,"cmd":0}\n';
  const feedbackOn = '{"T":131,"cmd":1}\n';
  const interval = `{"T":142,"cmd":${Math.round(1000 / settings.feedbackRate)}}\n`;
  // At 0 a failed servo read goes unreported, and at 2 the arm's state floods the line.
  const infoPrint = '{"T":605,"cmd":1}\n';
  return echoOff + feedbackOn + interval + heartbeatLine(settings) + infoPrint;
}

/** For a quiet board: the general firmware sends nothing until it is asked. */
export function greeting(settings: BoardSettings): string {
  return `\n${POWER_OFF}${switchLines(settings)}`;
}
