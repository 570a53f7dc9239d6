import { isBootText, isEndOfMission } from '../../base/waveshare/session/boot-mission';
import type { Decoded } from '../../base/waveshare/feedback/decoder';
import { isFeedback, type Terminal } from './terminal';

const FLOW_ON = '{"T":131,"cmd":1}\n';
const FLOW_OFF = '{"T":131,"cmd":0}\n';
const READ_IMU = '{"T":126}\n';
const IMU_INTERVAL = 0.1;
/** Longer than a pass of the loop with an arm that does not answer. */
const LONGEST_GAP = 0.6;

/**
 * Has the board stream all that it measures for `seconds`, and leaves its flow as it was found.
 * Answers whether it streamed by itself.
 */
export async function streamFeedback(
  terminal: Terminal,
  seconds: number,
  listener: (line: string, decoded: Decoded) => void,
): Promise<boolean> {
  const nextFrame = (): Promise<true | undefined> =>
    terminal.waitFor((_, decoded) => isFeedback(decoded) || undefined, LONGEST_GAP);
  // The first may be the answer to a greeting.
  const unasked = Boolean((await nextFrame()) && (await nextFrame()));
  const turnOn = (): void => {
    if (unasked) return;
    terminal.partingLines.add(FLOW_OFF);
    terminal.write(FLOW_ON);
  };

  let imuReadAt = -Infinity;
  turnOn();
  await terminal.waitFor((line, decoded) => {
    // Nothing is written into a boot, which would cancel the boot mission and resets the flow anyway.
    if (isBootText(line)) terminal.partingLines.delete(FLOW_OFF);
    if (isEndOfMission(line)) turnOn();
    const now = terminal.clock.now();
    if (isFeedback(decoded) && terminal.decoder.dialect?.pollImu) {
      if (now - imuReadAt >= IMU_INTERVAL) {
        imuReadAt = now;
        terminal.write(READ_IMU);
      }
    }
    listener(line, decoded);
    return undefined;
  }, seconds);
  return unasked;
}
