import { MODELS } from '../../src/robot/models';
import { WAVESHARE } from './power';
import { createRig, STAMPED, twist, TWIST } from './rig';

const POWER_OFF = { T: 11, L: 0, R: 0 };
const isMotion = ({ T, X, Z, L, R }) => [1, 11, 13].includes(T) && Boolean(X || Z || L || R);

test('a Twist is written at once as T:13 with its own values, after a T:1 in the same write', async () => {
  const rig = await createRig();
  rig.sent();
  rig.command(0.1 + 0.2, -0.5);
  expect(rig.cable.writes.map(({ text }) => text)).toEqual([
    '{"T":11,"L":0,"R":0}\n{"T":136,"cmd":500}\n' +
      '{"T":1,"L":0.343,"R":0.257}\n{"T":13,"X":0.30000000000000004,"Z":-0.5}\n{"T":136,"cmd":500}\n',
  ]);
});

describe.each(['ros', 'general'] as const)('on the %s firmware', (firmware) => {
  test.each(WAVESHARE)('%s drives as asked, and stops when the commands end', async (model) => {
    const rig = await createRig({
      parameters: { model, 'wheels.compensate_skid': true },
      board: {
        model,
        firmware,
        storedModel: null,
        physics: model === 'wave_rover' ? { deadBand: 0.15 } : {},
      },
    });
    await rig.drive(0.2, 0.5, 3);
    const before = rig.board.truth.pose;
    await rig.drive(0.2, 0.5, 4);
    const { x, y, yaw } = rig.board.truth.pose;
    // The chord of an arc of 0.8 m that turns by 2 rad.
    expect(Math.hypot(x - before.x, y - before.y)).toBeCloseTo(0.673, 0.9);
    expect(yaw - before.yaw).toBeCloseTo(2, 0.45);
    expect(rig.board.truth.velocity.linear).toBeGreaterThan(0);
    await rig.run(0.6);
    expect(rig.board.truth.driven).toBe(false);
    expect(rig.board.truth.heartbeatStops).toBe(0);
  });

  test.each(WAVESHARE)('%s scales an impossible speed down along the same arc', async (model) => {
    const parameters = { model, 'limits.linear_speed': 50, 'limits.angular_speed': 50 };
    const rig = await createRig({ parameters, board: { model, firmware } });
    await rig.drive(5, 2.5, 1);
    const { linear, angular } = rig.graph.last('cmd_vel_applied').twist;
    expect(angular.z / linear.x).toBeCloseTo(0.5, 9);
    expect(linear.x).toBeLessThan(MODELS[model].topSpeed);
    expect(rig.board.truth.velocity.linear).toBeGreaterThan(0.7 * linear.x);
    expect(Math.max(...Object.values(rig.board.truth.pwm))).toBeLessThanOrEqual(255);
  });
});

test('at the top speed that can be set, the firmware still accepts the command', async () => {
  const rig = await createRig({ parameters: { 'wheels.top_speed': 2 } });
  await rig.drive(9, 1, 0.2);
  expect(rig.board.truth.wheelGoals.right).toBeCloseTo(2, 2);
});

test('an open-loop model creeps at a speed whose plain duty is inside the dead band', async () => {
  const rig = await createRig({ board: { model: 'wave_rover' }, settle: 2 });
  await rig.drive(0.05, 0, 2);
  expect(rig.board.truth.velocity.linear).toBeCloseTo(0.05, 1.7);
});

test('wheels.reversed turns the command and the encoders round together', async () => {
  const rig = await createRig({ parameters: { 'wheels.reversed': true } });
  await rig.drive(0.2, 0, 2);
  expect(rig.sent(13).at(-1).X).toBe(-0.2);
  expect(rig.pose().x).toBeGreaterThan(0.3);
});

test('a zero Twist is written at once as T:13 too', async () => {
  const rig = await createRig();
  await rig.drive(0.3, 0, 1);
  rig.sent();
  rig.command(0);
  expect(rig.sent()).toEqual([
    { T: 1, L: 0, R: 0 },
    { T: 13, X: 0, Z: 0 },
  ]);
});

test('the last speed persists when the remote PC goes away', async () => {
  const rig = await createRig();
  rig.sent();
  const start = rig.clock.now();
  rig.command(0.3);
  await rig.run(5);
  const cut = rig.cable.writes.findIndex(
    ({ text }) => !text.includes('"X":0.3,') && text.includes('"T":11,'),
  );
  const motion = rig.cable.writes.slice(0, cut + 1).filter(({ text }) => /"T":1[13],/.test(text));
  const gaps = motion.slice(1).map(({ time }, index) => time - motion[index].time);
  expect(Math.max(...gaps)).toBeLessThan(0.17);
  expect(motion.at(-1)).toEqual({
    time: expect.closeTo(start + 0.6, 4),
    text: expect.stringMatching(/^\{"T":11,"L":0,"R":0\}/),
  });
});

test('holding a key makes the robot shake', async () => {
  const rig = await createRig();
  rig.sent();
  rig.command(0.5);
  await rig.run(0.5);
  for (let repeat = 0; repeat < 30; repeat++) {
    rig.command(0.5);
    await rig.run(1 / 30);
  }
  expect(new Set(rig.sent(13).map(({ X }) => X))).toEqual(new Set([0.5]));
});

test('a jump of the date neither extends nor cuts a command', async () => {
  const rig = await createRig();
  for (const jump of [-3600, 7200]) {
    rig.command(0.3);
    rig.clock.epoch += jump;
    await rig.run(0.5);
    expect(rig.board.truth.driven).toBe(true);
    await rig.run(0.15);
    expect(rig.board.truth.driven).toBe(false);
  }
});

test('teleop overrides Nav2 while it is fresh, even with a zero', async () => {
  const rig = await createRig();
  await rig.drive(0.4, 0, 0.5);
  rig.sent();
  rig.command(0, 0, 'cmd_vel_teleop');
  await rig.drive(0.4, 0, 0.55);
  expect(rig.sent().filter(isMotion)).toEqual([]);
  await rig.drive(0.4, 0, 0.2);
  expect(rig.board.truth.wheelGoals.left).toBeCloseTo(0.4);
});

test.each([
  ['linear', 'x', NaN],
  ['angular', 'z', Infinity],
  ['linear', 'y', -Infinity],
])('%s.%s of %d stops the robot at once, and is reported', async (part, axis, value) => {
  const rig = await createRig({ parameters: { 'limits.linear_acceleration': 0.2 } });
  await rig.drive(0.3, 0, 2);
  rig.sent();
  const message = twist(0.3);
  message[part][axis] = value;
  rig.graph.send('cmd_vel', TWIST, message);
  expect(rig.sent()[0]).toEqual(POWER_OFF);
  await rig.run(1);
  expect(rig.sent().filter(isMotion)).toEqual([]);
  expect(rig.logged(/NaN or infinity/)).toHaveLength(1);
});

describe('limits', () => {
  test('change while driving', async () => {
    const rig = await createRig();
    await rig.drive(0.6, 1.2, 0.5);
    rig.parameters.set({ 'limits.linear_speed': 0.2 });
    await rig.run(0.05);
    expect(rig.sent(13).at(-1)).toEqual({ T: 13, X: expect.closeTo(0.2), Z: expect.closeTo(0.4) });
    expect(JSON.parse(rig.graph.last('robot_info').data).limits.linear).toBe(0.2);
  });

  test('ramp a start and a commanded stop', async () => {
    const rig = await createRig({ parameters: { 'limits.linear_acceleration': 0.5 } });
    await rig.drive(1, 0, 1.05);
    expect(rig.sent(13).at(-1).X).toBeCloseTo(0.5);
    await rig.drive(0, 0, 0.5);
    expect(rig.sent(13).at(-1).X).toBeCloseTo(0.25);
  });

  test('never delay the timeout or the emergency stop', async () => {
    const slow = { 'limits.linear_acceleration': 0.2, 'limits.linear_jerk': 0.5 };
    const rig = await createRig({ parameters: slow });
    await rig.drive(0.5, 0, 4);
    await rig.run(0.56);
    expect(rig.sent(13).at(-1).X).toBe(0.5);
    expect(rig.board.truth.driven).toBe(false);
    await rig.drive(0.5, 0, 4);
    rig.sent();
    void rig.graph.call('emergency_stop', { data: true });
    expect(rig.sent()[0]).toEqual(POWER_OFF);
  });
});

test('the emergency stop latches, outranks both inputs, and on release waits for a fresh command', async () => {
  const rig = await createRig();
  await rig.drive(0.3, 0, 0.5);
  expect(await rig.call('emergency_stop', { data: true })).toMatchObject({ success: true });
  rig.sent();
  rig.board.reboot();
  await rig.drive(0.3, 0, 8);
  await rig.drive(0.3, 0, 0.5, 'cmd_vel_teleop');
  expect(rig.status('emergency_stop').level).toBe(1);
  await rig.call('emergency_stop', { data: false });
  await rig.run(1);
  expect(rig.sent().filter(isMotion)).toEqual([]);
  expect(rig.graph.all('emergency_stopped').map(({ data }) => data)).toEqual([false, true, false]);
  await rig.drive(0.3, 0, 0.2);
  expect(rig.board.truth.driven).toBe(true);
});

describe.each(['cmd_vel', 'cmd_vel_teleop'])('the base accepts only one type on %s', (topic) => {
  test('so it follows the publishers', async () => {
    const rig = await createRig();
    rig.graph.setPublishers(topic, [STAMPED]);
    rig.graph.send(topic, STAMPED, {
      header: { stamp: { sec: 1, nanosec: 0 } },
      twist: twist(0.2),
    });
    rig.graph.setPublishers(topic, [TWIST]);
    rig.command(0.3, 0, topic);
    expect(
      rig
        .sent(13)
        .slice(-2)
        .map(({ X }) => X),
    ).toEqual([0.2, 0.3]);
  });

  test.each([
    ['auto', [TWIST, STAMPED]],
    ['stamped', [TWIST]],
  ])('so under %s it reports a clash with %j once, with its cure', async (type, published) => {
    const rig = await createRig({ parameters: { 'cmd_vel.type': type } });
    rig.graph.setPublishers(topic, published);
    await rig.run(5);
    expect(rig.status('drive').level).toBe(1);
    expect(rig.logged(new RegExp(`^${topic} is read as .*"cmd_vel.type"`))).toHaveLength(1);
  });
});

test('a command that waited while the driver was frozen is not obeyed', async () => {
  const rig = await createRig();
  await rig.drive(0.3, 0, 0.5);
  // More than the board has room for, so that one is left waiting on our side too.
  for (let burst = 0; burst < 5; burst++) rig.command(0.3);
  rig.host.freeze();
  await rig.drive(0.3, 0, 0.5);
  await rig.run(3);
  rig.sent();
  rig.host.thaw();
  await rig.run(2);
  expect(rig.sent().filter(isMotion)).toEqual([]);
});

describe('a flood', () => {
  test.each([
    ['a healthy board', {}, {}],
    ['a general board with an arm', { model: 'ugv01', module: 'arm' }, {}],
    ['a board that absent servos have slowed', {}, { module: 'pan_tilt' }],
  ] as const)(
    'of commands and service calls builds no backlog on %s',
    async (_, board, parameters) => {
      const rig = await createRig({ board, parameters, settle: 4 });
      const answers: Promise<any>[] = [];
      let worstBacklog = 0;
      for (let step = 1; step <= 3000; step++) {
        rig.command(step % 7 ? Math.sin(step) / 4 : 0, Math.cos(step) / 3);
        answers.push(rig.graph.call('lights/set', { chassis: (step % 10) / 10, head: -1 }));
        answers.push(
          rig.graph.call('oled/set', { lines: [`"${step}"`.repeat(4)], first_line: step % 4 }),
        );
        if (step % 10 === 0) answers.push(rig.graph.call('board/command', { json: '{"T":302}' }));
        await rig.run(0.001);
        worstBacklog = Math.max(worstBacklog, rig.board.truth.backlog);
      }
      rig.command(0.123);
      await rig.run(0.5);
      expect(rig.board.truth.wheelGoals.left).toBeCloseTo(0.123);
      expect(rig.board.truth.overruns).toBe(0);
      expect(worstBacklog).toBeLessThan(0.03);
      await rig.run(10);
      for (const { success, message } of await Promise.all(answers)) {
        if (!success) expect(message).toMatch(/busy/);
      }
    },
  );

  test('of service calls does not delay a command', async () => {
    const rig = await createRig();
    for (let step = 0; step < 1000; step++) {
      void rig.graph.call('oled/set', {
        lines: Array(4).fill(`line ${step}`.repeat(3)),
        first_line: 0,
      });
      if (step % 53 === 0) {
        rig.command(0.1 + step / 1e4);
        expect(rig.sent(13).at(-1).X).toBe(0.1 + step / 1e4);
      }
      await rig.run(0.001);
    }
  });
});

test('velocity commands are sent but the robot stays still', async () => {
  const rig = await createRig();
  await rig.drive(0.2, 0, 3);
  expect(rig.status('drive').level).toBe(0);
  rig.board.setFaults({ stalledWheels: true });
  await rig.drive(0.2, 0, 2.1);
  expect(rig.status('drive')).toMatchObject({
    level: 1,
    message: expect.stringMatching(/^Commanded but not moving/),
  });
});
