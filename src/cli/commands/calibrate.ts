import { Command } from 'commander';
import { Refusal, type Base, type Robot } from '../../base/base';
import { systemPorts } from '../../serial';
import { BoardError, LinkError } from '../../base/waveshare/toolbox/errors';
import { SpinTest, type Spin } from '../../base/waveshare/toolbox/spin-test';
import { imuMountingOf, DRIVER_PARAMETERS, type DriverParameters } from '../../config/table/driver';
import { sleep } from '../../robot/clock';
import { DEGREE } from '../../robot/geometry';
import { openWaveshare } from '../open-waveshare';
import { systemClock as clock } from '../system-clock';
import { numberFrom, prompt } from '../toolbox/input';
import { catchInterruptions } from '../toolbox/interruption';
import { AS_JSON, note, printJson, printLines } from '../toolbox/output';
import { defineTool, withBoard } from '../toolbox/tool';

const PARAMETER = 'wheels.track_multiplier';
/** Skid only widens the track. The margin is for a gyro that reads a little high. */
const LEAST_MULTIPLIER = 0.7;
const MOST_DISAGREEMENT = 0.2;
/** Opening a USB port can reboot the board. */
const CONNECT_SECONDS = 40;

interface Options {
  yes?: boolean;
  speed: number;
  turns: number;
  json?: boolean;
}

export function createCommand(): Command {
  const calibrate = new Command('calibrate')
    .description(
      'Spin the robot on the spot, each way, and measure its effective track against the gyro.',
    )
    .option('--yes', 'do not ask before moving')
    .option('--speed <M/S>', 'the speed of the wheels', numberFrom(0.05, 0.5), 0.2)
    .option('--turns <N>', 'turns each way', numberFrom(0.25, 10), 1)
    .option(...AS_JSON);
  const examples = ['ugv calibrate -p model:=ugv_rover'];
  return defineTool<Options>(calibrate, examples, async ({ parameters, options }) => {
    if (!options.yes) await askFirst();
    const interruptions = catchInterruptions();
    // The driver's link would try for ever, where this says at once what is wrong.
    const path = await withBoard(parameters, ({ path }) => Promise.resolve(path), {
      interruptions,
    });
    const ports = { ...systemPorts, candidates: () => [path] };
    const log = { info: note, warn: note, error: note };
    const base = await openWaveshare({ parameters, ports, clock, log });
    process.on('exit', () => base.stop());
    try {
      const robot = await connect(base, interruptions.signal);
      const spins = await measure(base, robot, parameters, options, interruptions.signal);
      report(spins, robot.model.track, options);
    } finally {
      await base.close();
    }
  });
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

async function measure(
  base: Base,
  robot: Robot,
  parameters: DriverParameters,
  { speed, turns }: Options,
  signal: AbortSignal,
): Promise<[Spin, Spin]> {
  const imuMounting = imuMountingOf(parameters);
  const test = new SpinTest(base, robot, { clock, signal, imuMounting, wheelSpeed: speed, turns });
  note("Standing still, to learn the gyro's bias.");
  await test.learnBias();
  note('Turning left.');
  const left = await test.spin(1);
  note('Turning right.');
  return [left, await test.spin(-1)];
}

function report([left, right]: [Spin, Spin], track: number, { json }: Options): void {
  const effectiveTrack = (left.wheelLead - right.wheelLead) / (left.angle - right.angle);
  const multiplier = Number((effectiveTrack / track).toFixed(2));
  if (!(multiplier >= LEAST_MULTIPLIER && multiplier <= DRIVER_PARAMETERS[PARAMETER].max)) {
    throw new BoardError(
      `The multiplier came out as ${multiplier}, which skid cannot explain. Check the model ` +
        'parameter, and that all wheels touch the floor.',
    );
  }
  const trackOf = ({ wheelLead, angle }: Spin): number => wheelLead / angle;
  if (Math.abs(trackOf(left) - trackOf(right)) > MOST_DISAGREEMENT * effectiveTrack) {
    note('warning: the two directions disagree. Try again on an even floor, or with more --turns.');
  }
  if (left.source === 'commanded') {
    note('Without encoders, this holds for about this speed and this charge of the battery.');
  }
  if (json) {
    printJson({
      parameters: { [PARAMETER]: multiplier },
      nominal_track: track,
      effective_track: effectiveTrack,
      spins: [left, right].map((spin) => ({ angle: spin.angle, effective_track: trackOf(spin) })),
    });
    return;
  }
  const describe = (spin: Spin): string =>
    `${Math.round(spin.angle / DEGREE)}° by the gyro, effective track ${trackOf(spin).toFixed(3)} m`;
  note(`Left: ${describe(left)}.\nRight: ${describe(right)}.\nThe nominal track is ${track} m.`);
  const value = multiplier.toFixed(2);
  printLines([
    `# Keep this in your parameter file, or pass -p ${PARAMETER}:=${value}`,
    ...['/**:', '  ros__parameters:', `    ${PARAMETER}: ${value}`],
  ]);
}
