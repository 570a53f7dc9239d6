import {
  MODELS,
  type ModelName,
  type ModelOverrides,
  type ModuleName,
} from '../../../robot/models';
import type { Robot } from '../../base';
import { storedModel, storedStep, type StoredModel } from './boot-mission';
import type { Family, Mapping } from '../feedback/mapping';
import { FACTORY_GAINS, gainsProblem, SET_GAINS } from './gains';
import type { Control, Drivetrain } from '../sending/motion';

/** The robots that T:900 `main` 1, 2 and 3 stand for. */
const MODELS_BY_MAIN: Record<Family, readonly ModelName[]> = {
  ros: ['rasp_rover', 'ugv_rover', 'ugv_beast'],
  general: ['wave_rover', 'ugv02', 'ugv01'],
};
const MODULES_BY_NUMBER: readonly ModuleName[] = ['none', 'arm', 'pan_tilt'];
const ROARM_M3 = 3;

/** What the owner has said about the robot. */
export interface Wishes {
  model: ModelName | 'auto';
  module: ModuleName | 'auto';
  overrides: ModelOverrides;
  compensateSkid: boolean;
  reversed: boolean;
  /** Checked commands, each one line without its end. */
  onConnect: readonly { line: string; needs?: ModuleName }[];
}

/** What the board has shown. */
export interface Evidence {
  dialect: Mapping;
  /** The reply to T:602. */
  bootMission: readonly string[];
  /** The module whose fields are in the frames. */
  reportedModule: ModuleName;
}

export interface Identity {
  robot: Robot;
  drivetrain: Drivetrain;
  /** The lines that make the board agree, and then those of `on_connect`. */
  commands: string[];
  warnings: string[];
}

export function modelOfMain(family: Family, main: number): ModelName | undefined {
  return MODELS_BY_MAIN[family][main - 1];
}

export function moduleOfNumber(number: number): ModuleName | undefined {
  return MODULES_BY_NUMBER[number];
}

export function numberOfModule(module: ModuleName): number {
  return MODULES_BY_NUMBER.indexOf(module);
}

function mainOf(model: ModelName): number {
  return Math.max(MODELS_BY_MAIN.ros.indexOf(model), MODELS_BY_MAIN.general.indexOf(model)) + 1;
}

export function identify(wishes: Wishes, evidence: Evidence): Identity {
  const { dialect, bootMission, reportedModule } = evidence;
  const stored = storedModel(bootMission);
  const { family } = dialect;
  const storedName = stored && modelOfMain(family, stored.main);
  const assumed = modelOfMain(family, dialect.defaultMain) ?? 'ugv_rover';
  const name = wishes.model === 'auto' ? (storedName ?? assumed) : wishes.model;

  let moduleNumber = stored?.module ?? 0;
  const chosenModule = wishes.module === 'auto' ? reportedModule : wishes.module;
  // Another arm may report as a RoArm-M2 does, and would take its commands for something else.
  const isOtherModule = wishes.module === 'auto' && !moduleOfNumber(moduleNumber);
  const moduleChosen = wishes.module !== 'auto' || (reportedModule !== 'none' && !isOtherModule);
  if (moduleChosen) moduleNumber = numberOfModule(chosenModule);

  // T:900 is saved to flash, so under `auto` it only repeats what is stored. That is worth doing:
  // a byte that arrived during boot has cancelled the stored one.
  let commands = '';
  if (wishes.model !== 'auto') commands = setModel({ main: mainOf(name), module: moduleNumber });
  else {
    if (stored) commands = setModel(stored);
    if (moduleChosen && moduleNumber !== stored?.module) {
      commands += `{"T":4,"cmd":${moduleNumber}}\n`;
    }
  }

  const model = { ...MODELS[name], ...wishes.overrides };
  let control: Control = model.hasEncoders ? 'closed_loop' : 'raw_pwm';
  if (family === 'general' && mainOf(name) !== 3) control = 'open_loop';
  const allowForSkid = wishes.compensateSkid || control !== 'closed_loop';
  const driveTrack = model.track * (allowForSkid ? model.trackMultiplier : 1);
  const module = moduleOfNumber(moduleNumber) ?? 'none';

  const warnings: string[] = [];
  if (wishes.model === 'auto' && !storedName) {
    const lack = stored ? `has the unknown model ${stored.main} stored` : 'names no stored model';
    warnings.push(
      `The board ${lack}, so the firmware's default is assumed: ${name}. Set the "model" parameter.`,
    );
  } else if (name === 'ugv_rover' && family === 'general' && !wishes.reversed) {
    warnings.push(
      'The general firmware runs model 2 the other way round. If the robot drives backwards, set "wheels.reversed".',
    );
  }
  if (isOtherModule) warnings.push(otherModuleMessage(moduleNumber));
  const texts = commands ? [commands] : [];
  const storedGains = storedStep(bootMission, SET_GAINS);
  const problem = storedGains && gainsProblem(storedGains);
  if (problem) {
    texts.push(FACTORY_GAINS);
    warnings.push(
      `The boot mission's wheel gains were replaced by the factory's. ${problem} Mend it with \`ugv mission upload boot\`.`,
    );
  }
  for (const { line, needs } of wishes.onConnect) {
    // A command for absent servos would block the board for so long that it counts as gone.
    if (!needs || needs === module) texts.push(`${line}\n`);
    else warnings.push(`on_connect: ${line} was not sent, since no ${needs} module is fitted.`);
  }
  return {
    robot: {
      model,
      module,
      firmware: dialect.name,
      driveTrack,
      openLoop: control !== 'closed_loop',
      modelAssumed: wishes.model === 'auto' && !storedName,
    },
    drivetrain: { model, control, driveTrack, reversed: wishes.reversed },
    commands: texts,
    warnings,
  };
}

export function otherModuleMessage(number: number): string {
  const name = number === ROARM_M3 ? ', a RoArm-M3,' : ',';
  return (
    `The board has module ${number} stored${name} which this driver cannot work. The wheels drive, but ` +
    'the module is not moved, reported or halted by the emergency stop. If it is not fitted, set "module".'
  );
}

function setModel({ main, module }: StoredModel): string {
  return `{"T":900,"main":${main},"module":${module}}\n`;
}
