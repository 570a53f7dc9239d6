import type { ModuleName } from '../../robot/models';
import type { Health } from '../../base/base';
import { buildCommand, type CheckedCommand } from '../../base/waveshare/commands/check';
import type { Decoded } from '../../base/waveshare/feedback/decoder';
import {
  moduleOfNumber,
  numberOfModule,
  otherModuleMessage,
} from '../../base/waveshare/session/identify';
import { SERVO_FAILURE, type ServoWatch } from '../../base/waveshare/feedback/servo-watch';
import { parseFlashSpace } from '../board/replies';
import type { Terminal } from '../board/terminal';

const SERVO_IDS = { pan_tilt: [1, 2], arm: [11, 12, 14, 15] } as const;

export interface ModuleEvidence {
  /** After a while of frames. */
  servos: ServoWatch;
  /** The number in the boot mission. */
  stored: number | undefined;
  /** What the driver would work with. */
  used: ModuleName;
  /** On a link that loses lines, a servo whose failure went unheard would seem to answer. */
  linkIsSound: boolean;
}

/** Sets what the board is told against the servos that answer. */
export async function checkModule(terminal: Terminal, evidence: ModuleEvidence): Promise<Health> {
  const { servos, stored, used } = evidence;
  const say = (level: Health['level'], message: string, fitted = 'unknown'): Health => {
    return { name: 'module', level, message, values: { module: used, fitted } };
  };
  if (used === 'none' && stored !== undefined && !moduleOfNumber(stored)) {
    return say('warn', otherModuleMessage(stored));
  }
  const running = servos.reportedModule;
  const health = servos.health(running);
  let fitted: Fitted = running !== 'none' && health.level === 'ok' ? running : undefined;
  if (!fitted && evidence.linkIsSound) fitted = await findServos(terminal, running);

  if (fitted && fitted !== 'none' && fitted !== used) {
    const set = used === 'none' ? 'no module is stored or set' : `the module is set to ${used}`;
    return say(
      'warn',
      `The servos of ${fitted} answer, but ${set}. Set module:=${fitted}.`,
      fitted,
    );
  }
  if (used === running && used !== 'none')
    return say(health.level, `${used}. ${health.message}`, fitted);
  if (fitted === 'none' && used !== 'none') {
    const cure = 'Check the servo cable and the battery, or set module:=none.';
    return say('warn', `The module is set to ${used}, but no servo answers. ${cure}`, fitted);
  }
  if (used !== running) {
    return say('ok', `The board runs with ${running}. The driver will set ${used}.`, fitted);
  }
  const finding = fitted ? 'and no servo answers.' : 'If one is fitted, set "module".';
  return say('ok', `No module is stored${fitted ? ',' : '.'} ${finding}`, fitted);
}

/** Nothing where it cannot be told. */
type Fitted = ModuleName | undefined;

/** Has the board read every servo, which moves none. Only a failed read is reported. */
async function findServos(terminal: Terminal, running: ModuleName): Promise<Fitted> {
  const reportsFailures = parseFlashSpace(await terminal.ask(buildCommand('flash-free')));
  if (!reportsFailures) return undefined;
  const silent = new Set<unknown>();
  const listener = (_line: string, decoded: Decoded): void => {
    if (decoded.kind === 'json' && decoded.type === SERVO_FAILURE) silent.add(decoded.json.id);
  };
  const runWith = (module: ModuleName): CheckedCommand =>
    buildCommand('module', { cmd: numberOfModule(module) });
  const restore = `${runWith(running).line}\n`;

  terminal.on('line', listener).partingLines.add(restore);
  try {
    await terminal.ask(buildCommand('arm-state'));
    // No command reads the gimbal. The loop does, in the pass that follows this one.
    await terminal.ask(runWith('pan_tilt'));
    await terminal.pause(0.1);
    await terminal.ask(runWith(running));
    terminal.partingLines.delete(restore);
  } finally {
    terminal.off('line', listener);
  }
  const answers = (module: 'arm' | 'pan_tilt'): boolean =>
    SERVO_IDS[module].filter((id) => !silent.has(id)).length > SERVO_IDS[module].length / 2;
  return (['arm', 'pan_tilt'] as const).find(answers) ?? 'none';
}
