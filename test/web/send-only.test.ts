import { setTimeout as delay } from 'node:timers/promises';
import { LIMITS } from '../../src/web/limits';
import { twist } from '../support/driver';
import { until } from '../support/until';
import { connect, useWebRobot } from './rig';

const { robot, later } = useWebRobot();
const drive = (speed: number) => ({ op: 'publish', topic: '/cmd_vel', msg: twist(speed) });
const PAUSE_MS = 2 * LIMITS.lateMs;

/** As a script that has stopped reading, it answers no ping. */
async function script(url: string) {
  const client = later(await connect(url));
  await client.call('odom/reset');
  client.socket.pause();
  return client;
}

test('a script that only sends drives its whole way', async () => {
  const { url, truth } = await robot();
  const client = await script(url);
  await until('a metre', () => (client.send(drive(0.5)), truth.pose.x > 1), 30);
  client.send(drive(0));
  await until('the stop', () => !truth.driven);
  expect(truth.pose.x).toBeLessThan(1.5);
});

test('its silence stops the robot and is logged, and its next command is obeyed', async () => {
  const { url, driver, moves, stops } = await robot();
  const client = await script(url);
  client.send(drive(0.2));
  await moves();
  await stops();
  await driver.says(/rosbridge client fell silent for 0.6 s while it drove/);
  client.send(drive(0.2));
  await moves();
});

test('commands that were held up on the way and arrive together are not obeyed', async () => {
  const { url, cable, moves } = await robot();
  const client = await script(url);
  await delay(PAUSE_MS);
  (client.socket as any)._socket.cork();
  client.send(drive(0.11));
  client.send(drive(0.12));
  (client.socket as any)._socket.uncork();
  await delay(PAUSE_MS);
  client.send(drive(0.2));
  await moves();
  expect(cable.lines.filter((line) => line.includes('"X":0.11'))).toEqual([]);
});

test('one that subscribes and does not read is refused, and the log says why', async () => {
  const { url, driver, truth } = await robot();
  const client = await script(url);
  client.send({ op: 'subscribe', topic: 'odom' });
  await delay(PAUSE_MS);
  client.send(drive(0.2));
  await driver.says(/rosbridge client was refused: "The command came too late/);
  expect(truth.pose.x).toBe(0);
});

test('its mistakes reach the log, once each and on one line', async () => {
  const { url, driver } = await robot();
  const client = await script(url);
  for (const field of ['line\nar', 'line\nar', 'last'])
    client.send({ op: 'publish', topic: '/cmd_vel', msg: { [field]: {} } });
  await driver.says(/no field \\"last/);
  expect(driver.output.match(/no field \\"line\\nar/g)).toHaveLength(1);
});
