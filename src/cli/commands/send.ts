import { Command } from 'commander';
import { Refusal } from '../../base/base';
import { isEndOfMission } from '../../base/waveshare/session/boot-mission';
import { hasRisk, objectionTo, type CheckedCommand } from '../../base/waveshare/commands/check';
import type { Risk } from '../../base/waveshare/commands/spec';
import { BoardWifi } from '../../toolbox/board/board-wifi';
import { WIFI_MODES } from '../../toolbox/board/wifi-settings';
import { LinkError } from '../../toolbox/board/errors';
import { checkWriteToBoot, missionFile } from '../../toolbox/mission/mission-steps';
import { isBackground, isFeedback, type Terminal } from '../../toolbox/board/terminal';
import { TimedWheels } from '../../toolbox/board/timed-wheels';
import type { DriverParameters } from '../../config/table/driver';
import { numberFrom } from '../../toolbox/input';
import { AS_JSON, printJson, printLines, SHOW_PASSWORDS } from '../../toolbox/output';
import { shown, type ShowOptions } from '../../toolbox/output';
import { play } from '../../toolbox/mission/play';
import { defineTool, withBoard } from '../tool';
import { commandFrom, explainCommand, listCommands, specNamed } from '../../toolbox/typed-command';
import { filesOf } from '../../toolbox/backed-up-files';

const DANGERS: readonly Risk[] = ['wheels', 'damage', 'passwords', 'blocks', 'flash'];
/** Seconds. A boot with a slow Wi-Fi join takes about 25. */
const LONGEST_BLOCK = 60;

interface Options extends ShowOptions {
  force?: boolean;
  list?: boolean;
  seconds: number;
}

export function createCommand(): Command {
  const send = new Command('send')
    .description('Check one command against the command table, send it, and print the reply.')
    .argument('[command]', 'a name, a T, or JSON')
    .argument('[fields...]', 'FIELD=VALUE, after a name or a T')
    .option('--list', 'list the commands, or explain the one that is named')
    .option('--force', 'send a dangerous command')
    .option('--seconds <S>', 'how long a wheel command holds', numberFrom(0.1, 60), 1)
    .option(...AS_JSON)
    .option(...SHOW_PASSWORDS);
  const examples = [
    'ugv send lights IO4=255 IO5=0',
    `ugv send '{"T":139}'`,
    'ugv send twist X=0.1 Z=0 --seconds 2 --force',
  ];
  return defineTool<Options, [string | undefined, string[]]>(send, examples, async (call) => {
    const { parameters, options } = call;
    const [first, assignments] = call.args;
    const json = options.json ?? false;
    if (options.list && first !== undefined) {
      explainCommand(specNamed(first), json);
      return;
    }
    if (options.list) {
      listCommands(json, ({ risks = [] }) => risks.some((risk) => DANGERS.includes(risk)));
      return;
    }
    if (first === undefined) throw new Refusal('Name a command. `ugv send --list` shows them all.');

    const command = commandFrom(first, assignments);
    checkWriteToBoot(command);
    const objection = options.force ? undefined : objectionTo(command, DANGERS);
    if (objection) throw new Refusal(`${objection.reason} Add --force to send it all the same.`);
    const replies = await withBoard(parameters, (terminal) =>
      deliver(terminal, command, parameters, options.seconds),
    );
    const lines = replies.map((line) => shown(line, options));
    if (json) printJson({ sent: shown(command.line, options), replies: lines });
    else printLines(lines);
  });
}

/** Most commands are just asked. The others would be unsafe that way, or lose their reply. */
async function deliver(
  terminal: Terminal,
  command: CheckedCommand,
  parameters: DriverParameters,
  seconds: number,
): Promise<string[]> {
  const { spec, values } = command;
  const name = String(values.name);
  if (spec.name === 'reboot') return reboot(terminal, command);
  if (spec.name === 'wifi-boot-mode') {
    await new BoardWifi(terminal).setMode(WIFI_MODES[Number(values.cmd)] ?? 'ap');
    return [];
  }
  if (spec.name === 'feedback') return oneFrame(terminal, command);
  if (spec.name === 'mission-play' || spec.name === 'step-play') {
    const times = values.times === -1 ? Infinity : Number(values.times ?? 1);
    const onlyStep = values.stepNum === undefined ? undefined : Number(values.stepNum);
    await play(terminal, parameters, { name, times, onlyStep, force: true });
    return [];
  }
  if (hasRisk(command, 'wheels')) {
    const wheels = new TimedWheels(terminal, parameters.get('heartbeat_timeout'));
    await wheels.drive(command);
    await wheels.hold(seconds);
    await wheels.stop();
    return [];
  }
  if ('lineNum' in values && 'name' in values) {
    await filesOf(terminal).readWith(name, Number(values.lineNum));
  } else if ('stepNum' in values) {
    await filesOf(terminal).readWith(missionFile(name), Number(values.stepNum) + 1);
  }
  const waited = spec.name === 'wait' ? Number(values.cmd) / 1000 : 0;
  return terminal.ask(command, hasRisk(command, 'blocks') ? LONGEST_BLOCK + waited : undefined);
}

/** Nothing may follow it, since a byte during the boot cancels the boot mission. */
async function reboot(terminal: Terminal, command: CheckedCommand): Promise<string[]> {
  const lines: string[] = [];
  terminal.write(`${command.line}\n`);
  const isUp = await terminal.waitFor((line, decoded) => {
    if (!isBackground(decoded)) lines.push(line);
    return isEndOfMission(line) || undefined;
  }, LONGEST_BLOCK);
  if (isUp) return lines;
  throw new LinkError('The board did not finish starting. `ugv doctor` may say why.');
}

async function oneFrame(terminal: Terminal, command: CheckedCommand): Promise<string[]> {
  terminal.write(`${command.line}\n`);
  const frame = await terminal.waitFor((line, got) => (isFeedback(got) ? line : undefined), 1);
  return frame === undefined ? [] : [frame];
}
