import { readFileSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { table } from '../scripts/docs/markdown';
import type { Graph } from '../src/graph/graph';
import { CLOCK_PERIOD, PACKET_BYTES, PacketReader } from '../src/lidar/packets';
import { Pty } from '../src/sim/pty';
import { driveAtRandom } from '../test/lidar/guarded-drives';
import { simulatedBytes } from '../test/lidar/streams';
import { start } from '../test/support/process';
import { until } from '../test/support/until';
import { OWN_DRIVERS, type Driver } from './drivers';
import { median, percentile, short } from './figures';
import { prepareRounds } from './round';
import { usageOf } from './usage';

const WARM_UP_MS = 3000;
/** A longer step of a recording's clock is a break in it, which is not played. */
const LONGEST_STEP_MS = 200;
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

interface TimedPacket {
  bytes: Buffer;
  /** Milliseconds after the one before. */
  step: number;
  endsTurn: boolean;
}

interface Round {
  scanTimes: number[];
  lengths: Set<number>;
  twistTimes: number[];
  cpuShare: number;
  megabytes: number;
}

function timedPackets(stream: Buffer): TimedPacket[] {
  const packets: TimedPacket[] = [];
  let before = { milliseconds: NaN, lastAngle: 0 };
  new PacketReader(({ start, milliseconds, lastAngle }) => {
    const step = (milliseconds - before.milliseconds + CLOCK_PERIOD) % CLOCK_PERIOD;
    const bytes = stream.subarray(start, start + PACKET_BYTES);
    const endsTurn = lastAngle < before.lastAngle;
    packets.push({ bytes, step: step < LONGEST_STEP_MS ? step : 0, endsTurn });
    before = { milliseconds, lastAngle };
  }).push(stream);
  if (!packets.some(({ step }) => step > 0)) throw new Error('The recording holds no packets.');
  return packets;
}

/** Plays packets one by one at their own pace, and times each scan from the one that ended its turn. */
async function playLidar(probe: Graph, packets: TimedPacket[]) {
  const pty = await Pty.open();
  const heard = { firstAt: 0, scanTimes: [] as number[], lengths: new Set<number>() };
  let [next, dueAt, endedAt] = [0, performance.now(), NaN];
  const timer = setInterval(() => {
    while (dueAt <= performance.now()) {
      if (packets[next].endsTurn) endedAt = performance.now();
      pty.write(packets[next].bytes);
      next = (next + 1) % packets.length;
      dueAt += packets[next].step;
    }
  }, 1);
  const reader = probe.subscribe('scan', 'sensor_msgs/msg/LaserScan', ({ ranges }) => {
    const now = performance.now();
    heard.firstAt ||= now;
    heard.lengths.add(ranges.length);
    if (now - heard.firstAt > WARM_UP_MS) heard.scanTimes.push(now - endedAt);
  });
  process.env.LIDAR = pty.path;
  const close = (): Promise<void> => (clearInterval(timer), reader.close(), pty.close());
  return { heard, close };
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
