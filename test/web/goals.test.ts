import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { LIMITS } from '../../src/web/limits';
import { run } from '../support/process';
import { until } from '../support/until';
import { connect, useWebRobot } from './rig';

const { robot, later } = useWebRobot();
const FAR = {
  ...{ op: 'send_action_goal', id: 'far', action: '/drive_distance' },
  ...{ action_type: 'ugv_base/DriveDistance', args: { distance: 50 } },
};

test.each([
  ['arm', ['drive_distance', 'rotate_angle', 'arm_controller', 'gripper_controller']],
  ['pan_tilt', ['gimbal_controller']],
])(
  "roslib's action client gets feedback, results and cancels, with the %s",
  async (module, names) => {
    const { url } = await robot({ module }, { module });
    const { stdout, stderr } = await run(process.execPath, [
      join(__dirname, 'roslib-goals.mjs'),
      url,
      ...names,
    ]);
    expect(stderr).toBe('');
    const outcome = {
      result: 'succeeded',
      hadFeedback: true,
      cancel: expect.stringMatching(/cancel/i),
    };
    expect(JSON.parse(stdout)).toEqual(Object.fromEntries(names.map((name) => [name, outcome])));
  },
);

test('a client that leaves, goes quiet or garbles a message loses its goal, and only its own', async () => {
  const { url, driver, moves, truth } = await robot();
  for (const fault of [
    (client) => client.close(),
    (client) => client.socket.pause(),
    (client) => client.send('{"op":"cancel_action_goal",'),
    (client) => client.call('/drive_distance/_action/cancel_goal'),
  ]) {
    const [client, other] = [later(await connect(url)), later(await connect(url))];
    other.send({ op: 'subscribe', topic: 'drive_distance/_action/status' });
    const status = () =>
      other.received.findLast(({ op }) => op === 'publish')?.msg.status_list.at(-1).status;
    client.send(FAR);
    await moves();
    other.send({ ...FAR, op: 'cancel_action_goal' });
    await other.gets(({ msg }) => /No such goal/.test(msg));
    expect(status()).toBe(2);
    fault(client);
    await until('the cancel', () => status() === 5 && !truth.driven);
  }
  expect(driver.output).toMatch(/rosbridge client lost its goal on \/drive_distance/);
});

test('a goal waits until its client is known to be there, and a bad one gets its reason', async () => {
  const { url, truth } = await robot();
  const client = later(await connect(url));
  const resultOf = (id: string) =>
    client.gets((message) => message.op === 'action_result' && message.id === id);
  client.socket.pause();
  await delay(2 * LIMITS.lateMs);
  client.send(FAR);
  client.send({ ...FAR, op: 'cancel_action_goal' });
  client.send({ ...FAR, id: 'near', args: [0] });
  client.socket.resume();
  expect(await resultOf('far')).toMatchObject({
    result: false,
    values: expect.stringMatching(/before it began/),
  });
  expect(await resultOf('near')).toMatchObject({ result: true, status: 4 });
  expect(truth.pose.x).toBe(0);

  for (const [id, fields, reason] of [
    ['name', { action: 'fly' }, /no action \/fly/],
    [
      'type',
      { action_type: 'ugv_base/action/RotateAngle' },
      /is a ugv_base\/action\/DriveDistance/,
    ],
    ['NaN', { args: { distance: NaN } }, /args.distance must be a finite number/],
  ] as const) {
    client.send({ ...FAR, id, ...fields });
    expect(await resultOf(id)).toMatchObject({
      result: false,
      values: expect.stringMatching(reason),
    });
  }
  expect((await client.call('drive_distance/_action/send_goal')).values).toMatch(
    /send_action_goal/,
  );
  expect((await client.call('/rosapi/action_servers')).values.action_servers).toContain(
    '/rotate_angle',
  );
});
