// The time spent in our own code, with the serial port and DDS taken away. It is built as the driver
// is, and runs at 20 Hz, since code that runs so seldom finds the caches cold.
import { setTimeout as delay } from 'node:timers/promises';
import { table } from '../scripts/docs/markdown';
import { openWaveshare } from '../src/cli/open-waveshare';
import { systemClock as clock } from '../src/cli/system-clock';
import { ParameterStore } from '../src/config/store';
import { DRIVER_PARAMETERS } from '../src/config/table/driver';
import { encode } from '../src/graph/cdr/codec';
import { RosGraph } from '../src/graph/ros-graph';
import { DriverNode } from '../src/node/driver-node';
import { KeptInMemory } from '../src/robot/kept';
import type { WireListener } from '../src/serial/wire';
import type { Transport } from '../src/graph/transport';
import { twist, TWIST } from '../test/support/driver';
import { median, short } from './figures';
import { frameLine } from './scripted-board';

const WARM_UP = 80;

async function measureOwnCode(seconds: number, readAll: boolean): Promise<void> {
  const at = { imu: 0, wire: 0 };
  const ends = { sample: (_: Buffer): void => void _, port: undefined as WireListener | undefined };
  const transport: Transport = {
    createWriter: (topic) => ({
      hasReaders: () => readAll || topic === '/imu/data_raw',
      write: () => void (topic === '/imu/data_raw' && (at.imu = performance.now())),
    }),
    createReader(topic, _type, { bestEffort }, onSample) {
      if (topic === '/cmd_vel' && bestEffort) ends.sample = onSample;
      return { close: () => undefined };
    },
    publishedTypes: () => [],
    watchDiscovery: () => undefined,
    missingType: () => undefined,
    serve: () => undefined,
    createClient: () => ({ hasServer: () => false, call: () => Promise.reject(new Error()) }),
    publishLog: () => undefined,
    watchNews: () => undefined,
    close: () => undefined,
  };
  const wire = { write: () => void (at.wire = performance.now()), close: () => Promise.resolve() };
  const ports = {
    open: (_path: string, _baud: number, listener: WireListener) => ((ends.port = listener), wire),
  };

  const log = { info: () => undefined, warn: () => undefined, error: () => undefined };
  const parameters = new ParameterStore(DRIVER_PARAMETERS, { port: 'none' });
  const identity = { name: 'ugv_base', namespace: '/', remaps: [], logLevel: 'fatal' };
  const graph = new RosGraph(identity, transport);
  const base = await openWaveshare({ parameters, ports, clock, log });
  const kept = new KeptInMemory();
  new DriverNode({ base, graph, parameters, clock, kept }, [graph]);
  base.start();

  const times: number[][] = [];
  for (let number = 0; number < WARM_UP + seconds * 20; number++) {
    const frame = Buffer.from(frameLine(number));
    const command = Buffer.from(encode(TWIST, twist(0.1 + number / 1e4)));
    await delay(25);
    const frameAt = performance.now();
    ends.port?.data(frame);
    const frameDone = performance.now();
    await delay(25);
    const twistAt = performance.now();
    ends.sample(command);
    times.push([at.wire - twistAt, at.imu - frameAt, frameDone - frameAt]);
  }
  const rows = ['Twist to the write', 'Frame to the Imu', 'Frame to the end of its work'].map(
    (title, column) => [
      title,
      short(1000 * median(times.slice(WARM_UP).map((row) => row[column]))),
    ],
  );
  console.log(table(['In our own code', 'p50 (µs)'], rows));
}

void measureOwnCode(Number(process.argv[2]), process.argv[3] === 'true').then(() => process.exit());
