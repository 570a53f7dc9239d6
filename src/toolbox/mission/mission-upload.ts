import { Refusal } from '../../base/base';
import { buildCommand } from '../../base/waveshare/commands/check';
import { checkLine, type BoardFiles } from '../board/board-files';
import { BOOT_MISSION, checkStep } from './mission-steps';
import { introOf, missionFile, missionHeader } from './mission-steps';
import { parseObject } from '../board/replies';
import { at, placeIn, readLines } from '../input';
import { splitCommands } from './mission-text';
import { note } from '../output';

export interface Mission {
  name: string;
  intro: string | undefined;
  steps: string[];
}

/** A header may come first. */
export async function readMissionSource(
  name: string,
  source: string,
  force: boolean,
): Promise<Mission> {
  buildCommand('mission-show', { name });
  const mission: Mission = { name, intro: undefined, steps: [] };
  for (const { text: line, index } of splitCommands((await readLines(source)).join('\n'))) {
    const intro = mission.steps.length === 0 ? introOf(line) : undefined;
    if (intro !== undefined) {
      mission.intro = intro;
      continue;
    }
    at(placeIn(source, index), () => {
      const step = checkStep(line, force);
      checkLine(missionFile(name), step.line);
      mission.steps.push(step.line);
    });
  }
  if (mission.steps.length > 0 || name === BOOT_MISSION) return mission;
  throw new Refusal(`${source} holds no step. Write one JSON command on each line.`);
}

/** Answers the number of steps that the board then has. */
export async function uploadMission(files: BoardFiles, mission: Mission): Promise<number> {
  const { name } = mission;
  const [oldHeader = '', ...oldSteps] = (await files.find(missionFile(name))) ?? [];
  const header = missionHeader(name, mission.intro ?? introOf(oldHeader) ?? '');
  at('The description', () => checkLine(missionFile(name), header));

  // Without its model a board falls back to one that may drive this robot backwards.
  const setsModel = (step: string): boolean => parseObject(step).T === 900;
  const losesModel = name === BOOT_MISSION && !mission.steps.some(setsModel);
  const kept = losesModel ? oldSteps.filter(setsModel).slice(-1) : [];
  if (kept.length > 0) note('The stored model stays, as step 1.');

  await files.write(missionFile(name), [header, ...kept, ...mission.steps]);
  return kept.length + mission.steps.length;
}
