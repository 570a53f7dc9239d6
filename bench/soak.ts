import { setTimeout as delay } from 'node:timers/promises';
import { WebSocket } from 'ws';
import { table } from '../scripts/docs/markdown';
import type { Faults } from '../src/sim/esp32/faults';
import { claimDomain, type Domain } from '../test/support/domain';
import { settings, STAMPED, twist, TWIST } from '../test/support/driver';
import { openProbe } from '../test/support/probe';
import { start } from '../test/support/process';
import { boardOnPty, type BoardOnPty } from '../test/support/pty';
import { transportEnv, type TransportName } from '../test/support/ros';
import { until } from '../test/support/until';
import { LAUNCHER, OWN_DRIVERS } from './drivers';
import { median, short } from './figures';
import { usageOf, type Usage } from './usage';

const VISIT_MS = 700;
/** At a time. */
const VISITORS = 5;
const VISITS_PER_FAULT = 2;
const PARTS = 10;

type Fault = (cable: BoardOnPty) => Promise<unknown> | void;

const lasting =
  (milliseconds: number, faults: Partial<Faults>): Fault =>
  async ({ board }) => {
    board.setFaults(faults);
    await delay(milliseconds);
    board.clearFaults();
  };
const QUICK_FAULTS: Fault[] = [
  (cable) => cable.unplug().then(() => cable.plug()),
  // To the driver this is a reboot that takes no time.
  ({ board }) => board.inject('\r\nrst:0x1 (POWERON_RESET),boot:0x13 (SPI_FAST_FLASH_BOOT)\r\n'),
  ({ board }) => board.inject('\xff{'.repeat(1100)),
  lasting(100, { corruptTx: 0.3 }),
  lasting(150, { imu: 'garbage' }),
];
/** Those that take seconds to be noticed come once for every thirty rounds of the others. */
const FAULTS: Fault[] = [
  ...Array.from({ length: 30 }, () => QUICK_FAULTS).flat(),
  ({ board }) => board.reboot(),
  lasting(1500, { silent: true }),
  lasting(3000, { deaf: true }),
];

/** A ROS node and a browser come, drive and go. Both must be served. */
async function visit(domain: Domain, url: string, stamped: boolean): Promise<void> {
  const probe = openProbe(domain);
  const odom = probe.collect('odom', 'nav_msgs/msg/Odometry').messages;
  const commands = probe.graph.advertise<any>('cmd_vel', stamped ? STAMPED : TWIST);
  const header = { stamp: { sec: 0, nanosec: 0 }, frame_id: '' };
  const timer = setInterval(
    () => commands.publish({ header, twist: twist(0.2, 0.5), ...twist(0.2, 0.5) }),
    50,
  );
  const socket = new WebSocket(url);
  let heard = 0;
  socket
    .on('message', () => heard++)
    .on('open', () => {
      socket.send(JSON.stringify({ op: 'subscribe', topic: 'odom' }));
      socket.send(
        JSON.stringify({
          op: 'call_service',
          service: 'gimbal/set',
          args: { pan: stamped ? 1 : -1, wait: true },
        }),
      );
    });
  await delay(VISIT_MS);
  await until('odom', () => odom.length > 0 && heard > 0);
  clearInterval(timer);
  socket.terminate();
  await probe.close();
}

async function soakOne(transport: TransportName, faults: number): Promise<string[][]> {
  const domain = await claimDomain();
  const cable = await boardOnPty({ module: 'pan_tilt', physics: { batteryCapacity: Infinity } });
  const values = { port: cable.path, 'web.enabled': true, 'web.port': 0 };
  const driver = start(LAUNCHER, ['run', ...settings(values)], {
    env: transportEnv(transport, domain),
  });
  const [, address] = await driver.says(/Dashboard: http(\S+)[^]*Connected to/);
  const url = `ws${address}`;
  let frames = 0;
  const resident = new WebSocket(url)
    .on('message', () => frames++)
    .on('open', () => resident.send(JSON.stringify({ op: 'subscribe', topic: 'odom' })));
  const samples: Usage[] = [];
  let visits = 0;

  const makeFaults = async (): Promise<void> => {
    while (samples.length < faults) {
      await until('the visitors', () => visits + VISITORS >= VISITS_PER_FAULT * samples.length);
      await FAULTS[samples.length % FAULTS.length](cable);
      const before = frames;
      await until('the driver to recover', () => frames > before);
      cable.lines.length = 0;
      driver.output = driver.stderr = driver.stdout = '';
      samples.push(usageOf(driver.child.pid!));
      if (samples.length % Math.ceil(faults / PARTS) === 0)
        console.error(
          `${transport}: ${samples.length} faults, ${visits} visits, ${short(samples.at(-1)!.ownMegabytes)} MB`,
        );
    }
  };
  const payVisits = async (): Promise<void> => {
    while (samples.length < faults || visits < VISITS_PER_FAULT * faults) {
      await until(
        'the faults',
        () => samples.length === faults || visits <= VISITS_PER_FAULT * samples.length + VISITORS,
      );
      // A node can hold only one type on cmd_vel, so the visitors change theirs together.
      await visit(domain, url, visits++ % 40 >= 20);
    }
  };
  try {
    await Promise.all([makeFaults(), ...Array.from({ length: VISITORS }, payVisits)]);
  } finally {
    resident.terminate();
    await driver.end();
    await cable.close();
  }
  console.error(`${transport}: ${faults} faults, and ${visits} visits by a node and a browser.`);
  const parts = Array.from({ length: PARTS }, (_, part) =>
    samples.slice((part * samples.length) / PARTS, ((part + 1) * samples.length) / PARTS),
  );
  const fields = [
    ['own memory (MB)', 'ownMegabytes'],
    ['descriptors', 'descriptors'],
  ] as const;
  return fields.map(([title, field]) => [
    `${transport}, ${title}`,
    ...parts.map((part) => short(median(part.map((sample) => sample[field])))),
  ]);
}

export async function soak(faults: number): Promise<void> {
  const rows = await Promise.all(
    OWN_DRIVERS.map(({ name }) => soakOne(name as TransportName, faults)),
  );
  const ends = Array.from({ length: PARTS }, (_, part) =>
    String(Math.round(((part + 1) * faults) / PARTS)),
  );
  console.log(table(['Median, up to fault', ...ends], rows.flat()));
}
