import { existsSync } from 'node:fs';
import { Command, Option } from 'commander';
import { Refusal, type Base, type Robot } from '../../base/base';
import { LinkError } from '../../toolbox/board/errors';
import { checkEditable, toDouble, writeParameters } from '../../config/params-edit';
import { imuMountingOf, type DriverParameters } from '../../config/table/driver';
import { sleep } from '../../robot/clock';
import { DEGREE } from '../../robot/geometry';
import { systemPorts } from '../../serial';
import { Trial } from '../../toolbox/calibration/trial';
import { guide } from '../calibrate/guide';
import { Calibration, type Owner } from '../calibrate/steps';
import { openWaveshare } from '../open-waveshare';
import { CompassError, openRoomCompass, type RoomCompass } from '../room-compass';
import { fullName } from '../ros-args';
import { systemClock as clock } from '../system-clock';
import { numberFrom, prompt } from '../../toolbox/input';
import { catchInterruptions } from '../../toolbox/interruption';
import { AS_JSON, note, printJson, printLines } from '../../toolbox/output';
import { defineTool, withBoard } from '../tool';

/** Opening a USB port can reboot the board. */
const CONNECT_SECONDS = 40;

interface Options {
  guided?: boolean;
  yes?: boolean;
  speed: number;
  turns: number;
  write?: string;
  json?: boolean;
}

export function createCommand(): Command {
  const guided = new Option(
    '--guided',
    "also find the IMU's mounting and the scales, with your help",
  );
  const calibrate = new Command('calibrate')
    .description(
      'Spin the robot on the spot, each way, and measure its effective track against the gyro.',
    )
    .addOption(guided.conflicts('yes'))
    .option('--yes', 'do not ask before moving')
    .option('--speed <M/S>', 'the speed of the wheels', numberFrom(0.05, 0.5), 0.2)
    .option('--turns <N>', 'turns each way', numberFrom(0.25, 10), 1)
    .option('--write <FILE>', 'read this parameter file, and put the results into it')
    .option(...AS_JSON);
  const examples = [
    'ugv calibrate -p model:=ugv_rover',
    'ugv calibrate --guided --write robot.yaml',
  ];
  defineTool<Options>(calibrate, examples, async ({ parameters, identity, options }) => {
    const { write } = options;
    if (write !== undefined) checkEditable(write);
    if (!options.yes && !options.guided) await askFirst();
    await measure(parameters, options, (calibration) => {
      report(calibration, options);
      if (write === undefined) return;
      writeParameters(write, fullName(identity), calibration.results);
      note(`Written to ${write}.`);
    });
  });
  return readingWrittenFile(calibrate);
}

/** The results must fit what else the file says, so it is read, ahead of all other parameters. */
function readingWrittenFile(command: Command): Command {
  const parseOptions = command.parseOptions.bind(command);
  command.parseOptions = (argv) => {
    const at = argv.findLastIndex((word) => /^--write(=|$)/.test(word));
    const path = argv[at] === '--write' ? argv[at + 1] : argv[at]?.slice('--write='.length);
    return parseOptions(path && existsSync(path) ? ['--params-file', path, ...argv] : argv);
  };
  return command;
}

/** `keep` gets what has been measured, also when a later step fails or is interrupted. */
async function measure(
  parameters: DriverParameters,
  options: Options,
  keep: (calibration: Calibration) => void,
): Promise<void> {
  const interruptions = catchInterruptions();
  const { signal } = interruptions;
  // The driver's link would try for ever, where this says at once what is wrong.
  const path = await withBoard(parameters, ({ path }) => Promise.resolve(path), { interruptions });
  const ports = { ...systemPorts, candidates: () => [path] };
  const log = { info: note, warn: note, error: note };
  const base = await openWaveshare({ parameters, ports, clock, log });
  process.on('exit', () => base.stop());
  const owner: Owner = { tell: note, ask: (question) => prompt(question, { signal }) };
  let compass: RoomCompass | undefined;
  let calibration: Calibration | undefined;
  try {
    compass = await openRoomCompass(parameters, path).catch(doWithoutLidar);
    const robot = await connect(base, signal);
    const imuMounting = imuMountingOf(parameters);
    const trial = new Trial(base, robot, { clock, signal, imuMounting, wheelSpeed: options.speed });
    calibration = new Calibration(trial, parameters, owner);
    if (options.guided) await guide(calibration, owner, options.turns, compass);
    else await calibration.turns(options.turns, compass);
  } finally {
    await base.close();
    await compass?.close();
    if (calibration && Object.keys(calibration.results).length > 0) keep(calibration);
  }
}

function doWithoutLidar(error: unknown): undefined {
  if (!(error instanceof CompassError)) throw error;
  note(`warning: the lidar is left out. ${error.message}`);
  return undefined;
}

async function askFirst(): Promise<void> {
  const answer = await prompt(
    'The robot will spin on the spot. Put it on the floor that it works on, with half a metre ' +
      'free all round and no cable attached. Ctrl-C stops it.\nStart? [y/N] ',
  );
  if (!/^y(es)?$/i.test(answer?.trim() ?? '')) {
    throw new Refusal('Nothing was moved. Answer y, or add --yes.');
  }
}

async function connect(base: Base, signal: AbortSignal): Promise<Robot> {
  base.start();
  for (const end = clock.now() + CONNECT_SECONDS; clock.now() < end;) {
    await sleep(clock, 0.05);
    signal.throwIfAborted();
    if (base.robot) return base.robot;
  }
  throw new LinkError(base.health()[0]?.message);
}

function report({ results, tracks }: Calibration, { json }: Options): void {
  if (json) {
    printJson({
      parameters: results,
      nominal_track: tracks?.nominal,
      effective_track: tracks?.effective,
      spins: tracks?.spins,
    });
    return;
  }
  for (const { angle, effective_track: track } of tracks?.spins ?? []) {
    const side = angle > 0 ? 'Left' : 'Right';
    note(
      `${side}: ${Math.round(angle / DEGREE)}° by the gyro, effective track ${track.toFixed(3)} m.`,
    );
  }
  if (tracks) note(`The nominal track is ${tracks.nominal} m.`);
  const values = Object.entries(results).map(([name, value]) => [name, toDouble(value)]);
  const words = values.map(([name, value]) => `-p ${name}:=${value}`);
  printLines([
    `# Keep this in your parameter file, or pass ${words.join(' ')}`,
    ...['/**:', '  ros__parameters:', ...values.map(([name, value]) => `    ${name}: ${value}`)],
  ]);
}
