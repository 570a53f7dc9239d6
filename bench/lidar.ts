import { readFileSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { table } from '../scripts/docs/markdown';
import type { Graph } from '../src/graph/graph';
import { driveAtRandom } from '../test/lidar/guarded-drives';
import { simulatedBytes } from '../test/lidar/streams';
import { start } from '../test/support/process';
import { until } from '../test/support/until';
import { OWN_DRIVERS, type Driver } from './drivers';
import { median, percentile, short } from './figures';
import { playLidar, timedPackets } from './played-lidar';
import { prepareRounds, WARM_UP_MS } from './round';
import { usageOf } from './usage';

const SETTINGS = {
  'no lidar': '',
  lidar: '-p lidar.port:="$LIDAR"',
  'lidar and guard': '-p lidar.port:="$LIDAR" -p guard.enabled:=true',
};

export interface LidarOptions {
  peer: Driver[];
  rounds: number;
  seconds: number;
  recording?: string;
}

interface Round {
  scanTimes: number[];
  lengths: Set<number>;
  twistTimes: number[];
  cpuShare: number;
  megabytes: number;
}

/** A node that drives nothing but the lidar. */
async function runPeer({ name, command }: Driver, hasScan: () => unknown, seconds: number) {
  const running = start('sh', ['-c', command]);
  try {
    await until(`the first scan of ${name}`, hasScan);
    await delay(WARM_UP_MS);
    const before = usageOf(running.child.pid!);
    await delay(seconds * 1000);
    const { cpuSeconds, megabytes } = usageOf(running.child.pid!);
    return { twistTimes: [], cpuShare: (cpuSeconds - before.cpuSeconds) / seconds, megabytes };
  } catch (error) {
    throw new Error(`${(error as Error).message}. It said:\n${running.output}`, { cause: error });
  } finally {
    await running.end();
  }
}

export async function compareLidar(probe: Graph, options: LidarOptions): Promise<void> {
  const { peer: peers, rounds, seconds, recording } = options;
  const packets = timedPackets(recording ? readFileSync(recording) : simulatedBytes(30));
  const play = prepareRounds(probe);
  const own = OWN_DRIVERS.flatMap(({ name, command }) =>
    Object.entries(SETTINGS).map(([title, words]) => ({
      name: `${name}, ${title}`,
      command: `${command} ${words}`,
    })),
  );
  const results = new Map([...peers, ...own].map((driver) => [driver, [] as Round[]]));
  for (let round = 1; round <= rounds; round++) {
    console.error(`Round ${round} of ${rounds}`);
    for (const [driver, all] of results) {
      const { heard, close } = await playLidar(probe, packets);
      const measuring = peers.includes(driver)
        ? runPeer(driver, () => heard.firstAt, seconds)
        : play(driver, { seconds, frameRate: 20, readAll: false });
      all.push({ ...(await measuring.finally(close)), ...heard });
    }
  }

  const shown = (value: number): string => (Number.isNaN(value) ? '' : short(value));
  const rows = [...results].map(([{ name }, all]) => {
    const scanTimes = all.flatMap((round) => round.scanTimes);
    const lengths = new Set(all.flatMap((round) => [...round.lengths]));
    const figures = [
      median(scanTimes),
      percentile(scanTimes, 0.99),
      lengths.size || NaN,
      median(all.map((round) => median(round.twistTimes))),
      median(all.map((round) => 100 * round.cpuShare)),
      median(all.map((round) => round.megabytes)),
    ];
    return [name, ...figures.map(shown)];
  });
  const titles = [
    'Packet to scan, p50 (ms)',
    'p99 (ms)',
    'Scan lengths',
    'Twist to wire, p50 (ms)',
  ];
  console.log(table(['', ...titles, 'CPU (% of a core)', 'Peak memory (MB)'], rows));
}

export async function measureGuard(drives: number): Promise<void> {
  const tally = await driveAtRandom(drives);
  const { touchedInSight, touchedUnseen, trapped } = tally;
  const named = (labels: string[]): string => [labels.length, ...labels].join('; ');
  console.log(
    table(
      ['Drives', String(tally.drives)],
      [
        ['Metres driven', short(tally.metres)],
        ['Reached 90 % of top speed', String(tally.fast)],
        ['Were held by the guard', String(tally.held)],
        ['Touched a wall in sight', named(touchedInSight)],
        ['Touched a wall in the blanked sector', named(touchedUnseen)],
        ['Ended with no way out', named(trapped)],
      ],
    ),
  );
  if (touchedInSight.length + trapped.length > 0) process.exitCode = 1;
}
