import { table } from '../scripts/docs/markdown';
import { DEGREE } from '../src/robot/geometry';
import { GYRO_MODELS, SPEED_PROFILES, speedTracking } from '../test/node/manoeuvres';
import type { Rig, RigOptions } from '../test/node/rig';
import { driveSquare, poseError } from '../test/node/square';
import { median, short } from './figures';
import { overSeeds, quietRig, SEEDS, worst, type Seeds } from './seeds';

type PoseError = ReturnType<typeof poseError>;

const WHEELS = { 'odom.use_gyro': false };
const gyroWarmUp = { drift: { x: 0, y: 0, z: 0.2 * DEGREE }, seconds: 180 };
/** On a UGV Rover's first run. */
const OTHER_CASES: [string, RigOptions][] = [
  ['After 30 s at rest', { settle: 30 }],
  ['A cold chip that drifts by 0.2 °/s', { board: { physics: { gyroWarmUp } } }],
  ['Wheels 0.4 % apart', { board: { physics: { treadScale: { left: 0.998, right: 1.002 } } } }],
  ['Wheels only, with the true multiplier', { parameters: WHEELS }],
  [
    'Wheels only, multiplier 10 % low',
    { parameters: { ...WHEELS, 'wheels.track_multiplier': 1.8 } },
  ],
];

/** In seconds: the rest that ends a run, and the break until the next. */
const RESTART = { rest: 300, away: 5 };
const OTHER_RESTARTS: [string, typeof RESTART][] = [
  ['Bias kept from a run of one minute', { rest: 57, away: 5 }],
  ['Bias kept from the day before', { rest: 57, away: 86_400 }],
];

async function errorAfter(rig: Rig, work: Promise<void>): Promise<PoseError> {
  await work;
  rig.graph.listening = true;
  await rig.run(0.1);
  rig.graph.listening = false;
  return poseError(rig);
}

function cells(errors: PoseError[]): string[] {
  const cell = (metres: number, degrees: number): string =>
    `${(100 * metres).toFixed(1)} cm, ${degrees.toFixed(1)}°`;
  return [
    cell(median(errors.map(({ metres }) => metres)), median(errors.map(({ degrees }) => degrees))),
    cell(worst(errors, 'metres'), worst(errors, 'degrees')),
  ];
}

/** The square of a driver that starts with what this one leaves. */
async function nextRun(
  rig: Rig,
  board: RigOptions['board'],
  { rest, away }: typeof RESTART,
): Promise<PoseError> {
  await rig.run(rest);
  rig.node.close();
  const next = await quietRig({ board, kept: rig.kept, date: rig.clock.date() + away });
  return errorAfter(next, driveSquare(next));
}

async function measureSquares(seeds: number): Promise<void> {
  const rows: string[][] = [];
  for (const model of GYRO_MODELS) {
    const runs = await overSeeds(seeds, async (seed) => {
      const rig = await quietRig({ board: { model, seed } });
      const first = await errorAfter(rig, driveSquare(rig));
      return { first, kept: await nextRun(rig, { model, seed: seeds + seed }, RESTART) };
    });
    rows.push([
      model,
      ...cells(runs.map((run) => run.first)),
      ...cells(runs.map((run) => run.kept)),
    ]);
  }
  const worstOf = `Worst of ${seeds}`;
  console.log(
    table(['2 m square', 'First run, median', worstOf, 'Kept bias, median', worstOf], rows),
  );

  const others: string[][] = [];
  for (const [title, options] of OTHER_CASES) {
    const errors = await overSeeds(seeds, async (seed) => {
      const rig = await quietRig({ ...options, board: { ...options.board, seed } });
      return errorAfter(rig, driveSquare(rig));
    });
    others.push([title, ...cells(errors)]);
  }
  for (const [title, restart] of OTHER_RESTARTS) {
    const errors = await overSeeds(seeds, async (seed) =>
      nextRun(await quietRig({ board: { seed } }), { seed: seeds + seed }, restart),
    );
    others.push([title, ...cells(errors)]);
  }
  console.log(`\n${table(['UGV Rover', 'Median', worstOf], others)}`);
}

async function measureSpeed(seeds: number): Promise<void> {
  const rows: string[][] = [];
  for (const model of GYRO_MODELS) {
    const track = (profile: string): Promise<{ lag: number; noise: number }[]> =>
      overSeeds(seeds, async (seed) => {
        const rig = await quietRig({ board: { model, seed }, settle: 1 });
        rig.graph.listening = true;
        await rig.run(0.1);
        return speedTracking(rig, SPEED_PROFILES[profile]);
      });
    rows.push([
      model,
      `${worst(await track('steps'), 'lag')} s`,
      `${worst(await track('ramps'), 'lag')} s`,
      `${(1000 * worst(await track('cruise'), 'noise')).toFixed(1)} mm/s`,
    ]);
  }
  console.log(
    `\n${table(['Speed in odom', 'Lag in steps', 'In ramps', 'Error at 0.27 m/s'], rows)}`,
  );
}

/** In simulated time, so it gives the same figures on every machine. */
export async function measureOdometry({ seeds = SEEDS }: Seeds): Promise<void> {
  await measureSquares(seeds);
  await measureSpeed(seeds);
  const rig = await quietRig({ settle: 0 });
  console.log(`\nTen minutes at rest: ${short((await errorAfter(rig, rig.run(600))).degrees)}°`);
}
