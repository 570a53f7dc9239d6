import type { ModelNumbers } from '../catalogue';
import type { Commands, Core, Routine } from './core';
import type { Drive } from './drive';
import { joinLines, type Files } from './files';
import { parseCommand } from './json-in';
import { formatJson } from './json-out';
import { missionFile, type Missions } from './missions';
import type { Screen } from './screen';

export interface BootMissionParts {
  core: Core;
  drive: Drive;
  files: Files;
  missions: Missions;
  screen: Screen;
}

const NAME = 'boot';
const FILE = missionFile(NAME);
const INTRO = 'these cmds run automatically at boot.';
const HEADER = formatJson({ name: NAME, intro: INTRO });
const MODEL_TITLES = ['', 'RaspRover', 'UGV Rover', 'UGV Beast'];
const MODULE_TITLES = ['Null', 'Arm', 'PT'];

function modelStep({ main, module }: ModelNumbers): string {
  return formatJson({ T: 900, main, module });
}

/** Prepares the flash as a factory would, unless it has a boot mission already. */
export function storeModel(flash: Map<string, string>, model: ModelNumbers): void {
  if (!flash.has(FILE)) flash.set(FILE, joinLines([HEADER, modelStep(model)]));
}

export function* playBootMission({ files, missions }: BootMissionParts): Routine {
  files.create(FILE, HEADER);
  yield* missions.play(NAME, 1);
}

/** The settings that are kept as steps of the boot mission, the model above all. */
export function bootMissionCommands(firmware: BootMissionParts): Commands {
  const { core, drive, files, missions, screen } = firmware;
  return {
    4: (command) => {
      core.told.module = command.byte('cmd');
    },
    140: () => missions.append(NAME, missions.checked(formatJson({ T: 138, ...drive.rateFields }))),
    602: () => void missions.list(NAME),
    603: () => {
      files.remove(FILE);
      // The firmware forgets the extension here.
      files.create(NAME, INTRO);
    },
    900: (command) => {
      const [main, module] = [command.byte('main'), command.byte('module')];
      Object.assign(core.told, { main, module });
      drive.setModel(main);
      screen.status[2] = `${MODEL_TITLES[main] ?? ''} ${MODULE_TITLES[module] ?? ''}`;
      if (core.family === 'ros') saveModel(firmware);
    },
  };
}

function saveModel({ core, files, missions }: BootMissionParts): void {
  const step = modelStep(core.told);
  const lines = missions.list(NAME) + 1;
  for (let line = 1; line <= lines; line++) {
    const stored = parseCommand(files.readLine(FILE, line));
    if (stored?.integer('T') !== 900) continue;
    if (modelStep({ main: stored.byte('main'), module: stored.byte('module') }) === step) {
      core.print('same mm_json already saved.');
    } else {
      files.replace(FILE, line, missions.checked(step) ?? step);
      core.print('new mm_json replaced.');
    }
    return;
  }
  missions.append(NAME, missions.checked(step));
  core.print('new mm_json appended.');
}
