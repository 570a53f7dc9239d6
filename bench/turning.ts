import { table } from '../scripts/docs/markdown';
import { MODELS } from '../src/robot/models';
import { FOLLOW_GYRO, GYRO_MODELS, steadyTurn, straightRun } from '../test/node/manoeuvres';
import { overSeeds, quietRig, SEEDS, worst, type Seeds } from './seeds';

const RATES = [0.3, 0.6, 1, 2];
const SKIDS = [1.3, 2.8, 1.8, 2.3, 2.8];
/** The firmware's speed control stutters by some degrees, which only a long turn averages away. */
const LEAST = { seconds: 10, radians: 12 };

const range = (shares: number[]): string =>
  `${(100 * Math.min(...shares)).toFixed(1)}-${(100 * Math.max(...shares)).toFixed(1)} %`;

/** In simulated time, so it gives the same figures on every machine. */
export async function measureTurning({ seeds = SEEDS }: Seeds): Promise<void> {
  const rows: string[][] = [];
  for (const model of GYRO_MODELS) {
    const { track, topSpeed, hasEncoders } = MODELS[model];
    const runs = await overSeeds(seeds, async (seed) => {
      const trackMultiplier = SKIDS[seed % SKIDS.length];
      const reach = (0.9 * 2 * topSpeed) / (track * trackMultiplier);
      const speed = Math.min(reach, RATES[seed % RATES.length]);
      // The second half turns right, on motors with a dead band of 20 %.
      const harsh = seed > seeds / 2;
      const rate = harsh ? -speed : speed;
      const physics = { trackMultiplier, ...(harsh && { deadBand: 0.2 }) };
      const seconds = Math.round(Math.max(LEAST.seconds, LEAST.radians / speed));
      const board = { model, seed, physics };
      const on = await steadyTurn(
        await quietRig({ board, parameters: FOLLOW_GYRO }),
        rate,
        seconds,
      );
      const known = {
        'wheels.compensate_skid': hasEncoders,
        'wheels.track_multiplier': trackMultiplier,
      };
      const off = await steadyTurn(await quietRig({ board, parameters: known }), rate, 7);
      return { ...on, scatterOff: off.scatter };
    });
    rows.push([
      model,
      range(runs.map(({ share }) => share)),
      range(runs.map(({ earlyShare }) => earlyShare)),
      `${worst(runs, 'scatter').toFixed(2)} (${worst(runs, 'scatterOff').toFixed(2)})`,
    ]);
  }
  const scatter = 'Scatter, rad/s (without control)';
  console.log(table(['Turn rate', 'Mean after 1.5 s', 'From 1.5 to 5.5 s', scatter], rows));

  const straights: string[][] = [];
  for (const speed of [0.15, 0.3, 0.6, 1]) {
    const runs = await overSeeds(seeds, async (seed) => {
      const half = seed % 2 ? 0.05 : -0.05;
      const physics = { motorStrength: { left: 1 - half, right: 1 + half } };
      const board = { model: 'wave_rover', seed, physics } as const;
      return straightRun(await quietRig({ board, parameters: FOLLOW_GYRO }), speed);
    });
    const cells = (['final', 'largest'] as const).map((key) => `${worst(runs, key).toFixed(1)}°`);
    straights.push([`${speed} m/s`, ...cells]);
  }
  console.log(
    `\n${table(['3 m, motors 10 % apart', 'Heading at the end', 'On the way'], straights)}`,
  );
}
