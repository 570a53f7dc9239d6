import { isBootText, isEndOfMission } from '../../base/waveshare/session/boot-mission';
import { buildCommand, hasRisk, type CheckedCommand } from '../../base/waveshare/commands/check';
import { POWER_OFF } from '../../base/waveshare/sending/motion';
import { LinkError } from '../board/errors';
import { parseFlashSpace } from '../board/replies';
import type { Terminal } from '../board/terminal';
import type { TimedWheels } from '../board/timed-wheels';

const WAIT = 111;
const HEARTBEAT = 136;
const INFO_ON = '{"T":605,"cmd":1}\n';
const INFO_OFF = '{"T":605,"cmd":0}\n';
/** The board looks for input only between steps, and a step can be long. */
const LONGEST_STEP = 60;

export interface Performance {
  name: string;
  steps: readonly CheckedCommand[];
  /** Infinity is without end. */
  times: number;
  onStep: (number: number) => void;
  note: (text: string) => void;
}

/**
 * Sends the steps one by one, and does the waiting here. That is the only safe way to drive: a
 * mission on the board blocks its loop, so no heartbeat fires and no wait can be cut short.
 */
export async function paceFromHost(
  terminal: Terminal,
  wheels: TimedWheels,
  { steps, times, onStep }: Performance,
): Promise<void> {
  for (let round = 0; round < times; round++) {
    for (const [index, step] of steps.entries()) {
      onStep(index + 1);
      if (hasRisk(step, 'wheels')) await wheels.drive(step);
      else if (step.spec.T === WAIT) await wheels.hold(Number(step.values.cmd) / 1000);
      else {
        // The wheels would keep their power for as long as the loop is held, or a new heartbeat says.
        if (hasRisk(step, 'blocks') || step.spec.T === HEARTBEAT) await wheels.stop();
        await terminal.ask(step, LONGEST_STEP);
      }
    }
  }
  await wheels.stop();
}

export async function playOnBoard(terminal: Terminal, performance: Performance): Promise<void> {
  const { name, times, onStep, note } = performance;
  // Only the board's own commentary tells when it is done: asking would end the mission.
  if (!parseFlashSpace(await terminal.ask(buildCommand('flash-free')))) {
    terminal.partingLines.add(INFO_OFF);
    terminal.write(INFO_ON);
  }
  const play = buildCommand('mission-play', { name, times: times === Infinity ? -1 : times });
  terminal.partingLines.add(POWER_OFF);
  terminal.write(`${play.line}\n`);
  try {
    const end = await terminal.waitFor((line) => {
      const step = /^\[stepNum\]: (\d+)/.exec(line)?.[1];
      if (step !== undefined) onStep(Number(step));
      return isEndOfMission(line) || (isBootText(line) && !line.startsWith('[')) ? line : undefined;
    }, Infinity);
    if (!isEndOfMission(end ?? '')) throw terminal.restarted();
    terminal.partingLines.delete(POWER_OFF);
    if (end?.includes('abort')) {
      throw new LinkError('The mission ended early: the board got other input, or noise.');
    }
  } catch (error) {
    if (error instanceof LinkError) throw error;
    note('Stopping. The board finishes its present step first.');
    await stopMission(terminal);
    throw error;
  }
}

/** Any byte ends a mission before its next step. These take the wheels' power, and mean nothing to a RoArm. */
export async function stopMission(terminal: Terminal): Promise<void> {
  const deadline = terminal.clock.now() + LONGEST_STEP;
  terminal.write(`\n${POWER_OFF}`);
  terminal.partingLines.delete(POWER_OFF);
  // A board that is starting loses the first bytes, so it is asked until it answers.
  while (terminal.clock.now() < deadline) {
    if (await terminal.tryToAsk(undefined, { throughBoot: true })) return;
  }
  throw new LinkError(
    'The board does not answer, so its step may never end. Switch the robot off.',
  );
}
