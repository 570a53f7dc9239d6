import { Refusal } from '../../base/base';
import { hasRisk } from '../../base/waveshare/commands/check';
import { BoardError } from '../board/errors';
import { paceFromHost, playOnBoard } from './mission-player';
import { checkStep, missionFile } from './mission-steps';
import type { Terminal } from '../board/terminal';
import { TimedWheels } from '../board/timed-wheels';
import type { DriverParameters } from '../../config/table/driver';
import { at } from '../input';
import { note } from '../output';
import { filesOf } from '../backed-up-files';

/** A mission's header, and then its steps. */
export async function readMission(terminal: Terminal, name: string): Promise<string[]> {
  const lines = await filesOf(terminal).find(missionFile(name));
  if (lines) return lines;
  throw new BoardError(`The board has no mission ${name}. \`ugv mission list\` shows what it has.`);
}

export interface PlayRequest {
  name: string;
  times: number;
  /** Plays just this one. */
  onlyStep?: number;
  force: boolean;
}

/** Checks every step of a stored mission, and only then plays it. */
export async function play(
  terminal: Terminal,
  parameters: DriverParameters,
  { name, times, onlyStep, force }: PlayRequest,
): Promise<void> {
  const [, ...lines] = await readMission(terminal, name);
  const steps = lines.flatMap((line, index) =>
    onlyStep === undefined || onlyStep === index + 1
      ? [at(`${name}, step ${index + 1}`, () => checkStep(line, force))]
      : [],
  );
  // An empty mission played without end would hang the board.
  if (steps.length === 0) throw new Refusal(`The mission ${name} has no step ${onlyStep ?? 1}.`);
  const onStep = (number: number): void =>
    note(`Step ${number} of ${steps.length}: ${steps[number - 1]?.spec.name ?? ''}`);
  const performance = { name, steps, times, onStep, note };
  if (onlyStep === undefined && !steps.some((step) => hasRisk(step, 'wheels'))) {
    return playOnBoard(terminal, performance);
  }
  const wheels = new TimedWheels(terminal, parameters.get('heartbeat_timeout'));
  return paceFromHost(terminal, wheels, performance);
}
