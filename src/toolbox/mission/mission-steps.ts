import { Refusal } from '../../base/base';
import {
  checkAnyCommand,
  hasRisk,
  objectionTo,
  type CheckedCommand,
} from '../../base/waveshare/commands/check';
import type { Values } from '../../base/waveshare/commands/spec';
import { findCommand, titleOf } from '../../base/waveshare/commands/table';
import { parseObject } from '../board/replies';

export const BOOT_MISSION = 'boot';
const SUFFIX = '.mission';
const REBOOT = 600;

export function missionFile(name: string): string {
  return name + SUFFIX;
}

/** The mission that a file holds, if it is one. */
export function missionName(file: string): string | undefined {
  return file.endsWith(SUFFIX) ? file.slice(0, -SUFFIX.length) : undefined;
}

/** A mission's first line names and describes it. Its steps follow. */
export function missionHeader(name: string, intro: string): string {
  return JSON.stringify({ name, intro });
}

/** The description in a header, or nothing if the line is no header. */
export function introOf(line: string): string | undefined {
  const header = parseObject(line);
  if ('T' in header || !('name' in header || 'intro' in header)) return undefined;
  return typeof header.intro === 'string' ? header.intro : '';
}

export function checkStep(text: string, force: boolean): CheckedCommand {
  const step = checkAnyCommand(text);
  if (hasRisk(step, 'wheels') && hasRisk(step, 'blocks')) {
    throw new Refusal(`${titleOf(step.spec)} would run steps unchecked. Copy them in instead.`);
  }
  if (step.spec.T === REBOOT) {
    throw new Refusal('A reboot cannot be a step: in the boot mission it would never end.');
  }
  const objection = force ? undefined : objectionTo(step, ['wheels', 'damage']);
  if (objection) throw new Refusal(`${objection.reason} Add --force if that is meant.`);
  return step;
}

/** Throws unless a step may run at every start, with no host to stop it. */
export function checkBootStep(line: string): void {
  // Not by our table's forms, since the firmware also runs what those would not accept.
  const step = parseObject(line);
  const spec = findCommand(Number(step.T));
  if (spec?.risks?.includes('wheels')) {
    throw new Refusal('The boot mission must not drive: the robot would set off at power-on.');
  }
  const problem = spec?.problem?.(step as Values);
  if (spec && problem) throw new Refusal(`${titleOf(spec)} is refused. ${problem}`);
}

/** As `checkBootStep`, for a raw command that would put a step into the boot mission. */
export function checkWriteToBoot({ values: { name, content, step } }: CheckedCommand): void {
  if (name === BOOT_MISSION && step !== undefined) checkBootStep(String(step));
  if (name === missionFile(BOOT_MISSION) && content !== undefined) checkBootStep(String(content));
}
