import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { WebSocket } from 'ws';
import { table } from '../scripts/docs/markdown';
import type { Graph } from '../src/graph/graph';
import { THROTTLES } from '../src/web/page/link/throttles';
import { simulatedBytes } from '../test/lidar/streams';
import { OWN_DRIVERS } from './drivers';
import { median, short } from './figures';
import { playLidar, timedPackets } from './played-lidar';
import { prepareRounds, type Round } from './round';

const PICTURES = 'camera/image_raw/compressed';
const PAGE_TOPICS = { ...THROTTLES, [PICTURES]: 0 };
const RETRY_MS = 200;

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Stands in for the page, since a browser would take both cores. */
function watchAsPage(port: number) {
  const heard = new Set<string>();
  let socket: WebSocket;
  let retry: NodeJS.Timeout | undefined;
  const connect = (): void => {
    socket = new WebSocket(`ws://127.0.0.1:${port}/`)
      .on('error', () => (retry = setTimeout(connect, RETRY_MS)))
      .on('message', (data: Buffer) => {
        heard.add(/"topic":"([^"]+)"/.exec(data.toString('latin1', 0, 100))?.[1] ?? '');
      })
      .on('open', () => {
        for (const [topic, throttle_rate] of Object.entries(PAGE_TOPICS))
          socket.send(JSON.stringify({ op: 'subscribe', topic, throttle_rate }));
      });
  };
  connect();
  return {
    heard,
    close: () => (
      clearTimeout(retry),
      socket
        .removeAllListeners()
        .on('error', () => undefined)
        .terminate()
    ),
  };
}

export async function measureWholeRobot(
  probe: Graph,
  { rounds, seconds }: { rounds: number; seconds: number },
): Promise<void> {
  const play = prepareRounds(probe);
  const packets = timedPackets(simulatedBytes(30));
  const rows: string[][] = [];
  for (const { name, command } of OWN_DRIVERS) {
    const results: Round[] = [];
    for (let round = 1; round <= rounds; round++) {
      const port = await freePort();
      const parts = `-p lidar.port:="$LIDAR" -p camera.enabled:=true -p camera.source:=test -p web.enabled:=true -p web.port:=${port}`;
      const robot = { name, command: `${command.replace(' run ', ' up ')} ${parts}` };
      const lidar = await playLidar(probe, packets);
      const page = watchAsPage(port);
      const measuring = play(robot, { seconds, frameRate: 20, readAll: true });
      results.push(await measuring.finally(() => (page.close(), lidar.close())));
      const missing = ['odom', 'scan', PICTURES].filter((topic) => !page.heard.has(topic));
      if (missing.length > 0) throw new Error(`The page got no ${missing.join(', ')}.`);
    }
    const figures: ((round: Round) => number)[] = [
      (round) => median(round.twistTimes),
      (round) => median(round.frameTimes),
      (round) => 100 * round.cpuShare,
      (round) => round.megabytes,
      (round) => round.startTime / 1000,
    ];
    rows.push([name, ...figures.map((figure) => short(median(results.map(figure))))]);
  }
  const delays = ['Twist to wire, p50 (ms)', 'Frame to Imu, p50 (ms)'];
  const costs = ['CPU (% of a core)', 'Peak memory (MB)', 'Start to first Imu (s)'];
  console.log(table(['Whole robot', ...delays, ...costs], rows));
}
