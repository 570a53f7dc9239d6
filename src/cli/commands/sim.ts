import { existsSync, readlinkSync, rmSync, symlinkSync } from 'node:fs';
import { Command, Option } from 'commander';
import { ConfigError } from '../../config/parameter';
import { DRIVER_PARAMETERS, type DriverParameters } from '../../config/table/driver';
import { MODELS } from '../../robot/models';
import { Esp32Board } from '../../sim/esp32/board';
import { plug } from '../../sim/esp32/plug';
import { Pty } from '../../sim/pty';
import { readRecording } from '../../sim/recording';
import { Replay } from '../../sim/replay';
import { modelOverrides } from '../model-overrides';
import { withParameters } from '../options';
import { simulatedBoard } from '../simulated-board';
import { bodyOf, putInRoom } from '../simulated-room';
import { systemClock } from '../system-clock';

const EXAMPLES = `
Examples:
  ugv sim -p model:=ugv_beast -p module:=pan_tilt --link /tmp/ugv
  ugv sim --link /tmp/ugv --lidar-link /tmp/lidar
  ugv sim --replay fault.jsonl --link /tmp/ugv
Then, in another terminal:
  ugv run -p port:=/tmp/ugv`;

interface Options {
  link?: string;
  lidarLink?: string;
  replay?: string;
  boot?: boolean;
}

/** What stands at the far end of the terminal. */
interface Device {
  title: string;
  attach(pty: Pty): void;
  attachLidar?(pty: Pty): void;
}

export function createCommand(): Command {
  const command = new Command('sim')
    .description(
      'Offer a simulated Waveshare board on a pseudo-terminal, and print its path. It follows model, module, simulator.firmware and baud_rate.',
    )
    .option('--link <PATH>', 'also offer it under this name, as a symbolic link')
    .option('--lidar-link <PATH>', 'put the robot in a room, and offer its lidar under this name')
    .option('--boot', 'start from power-on, boot text included')
    .addOption(
      new Option('--replay <FILE>', 'play a recording from `ugv monitor --record`').conflicts([
        'boot',
        'lidarLink',
      ]),
    )
    .addHelpText('after', EXAMPLES);
  const readOptions = withParameters(command, DRIVER_PARAMETERS, 'ugv_base');

  return command.action(async ({ link, lidarLink, replay, boot = false }: Options) => {
    const { parameters } = readOptions();
    const device = replay === undefined ? board(parameters, boot) : recording(replay);
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(0));
    const pty = await Pty.open();
    if (link !== undefined) linkUntilExit(link, pty.path, '--link');
    device.attach(pty);
    if (lidarLink !== undefined) {
      const lidarPty = await Pty.open();
      linkUntilExit(lidarLink, lidarPty.path, '--lidar-link');
      device.attachLidar?.(lidarPty);
      console.error(`Its lidar is at -p lidar.port:=${lidarLink}.`);
    }
    console.error(`${device.title}. Use it with -p port:=${link ?? pty.path}; Ctrl-C ends it.`);
    console.log(link ?? pty.path);
  });
}

function board(parameters: DriverParameters, boot: boolean): Device {
  const options = simulatedBoard(parameters);
  const esp32 = new Esp32Board({ ...options, clock: systemClock, booted: !boot });
  const model = { ...MODELS[options.model], ...modelOverrides(parameters) };
  return {
    title: `Simulated ${model.title} (${esp32.firmware} firmware, module ${options.module ?? 'none'})`,
    attach: (pty) => plug(esp32, pty),
    attachLidar(pty) {
      const lidar = putInRoom(bodyOf(esp32, model), { parameters, clock: systemClock });
      lidar.onTransmit((bytes) => pty.write(bytes));
    },
  };
}

function recording(path: string): Device {
  const recorded = readRecording(path);
  if (!recorded.lines.some(({ from }) => from === 'board')) {
    throw new ConfigError(`${path} holds nothing from the board, so there is nothing to play.`);
  }
  const onEnd = (): void => console.error('The recording has ended. Reopen the port to repeat it.');
  return {
    title: `${path} plays once the port is opened`,
    attach: (pty) => new Replay(recorded, pty, systemClock, onEnd),
  };
}

/** Replaces nothing but the link that a killed simulator left behind. */
function linkUntilExit(link: string, target: string, option: string): void {
  const old = targetOf(link);
  try {
    if (old === target || (old?.startsWith('/dev/pts/') && !existsSync(old))) rmSync(link);
    symlinkSync(target, link);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === 'EEXIST' ? 'it exists already' : message;
    throw new ConfigError(`Cannot make the link ${link}: ${cause}. Give ${option} another path.`);
  }
  process.on('exit', () => {
    if (targetOf(link) === target) rmSync(link);
  });
}

function targetOf(link: string): string | undefined {
  try {
    return readlinkSync(link);
  } catch {
    return undefined;
  }
}
