// A robot that does not do as it is told: each fault has its message, and the motors' power shows the rest.
import { sampleOf } from '../support/extent';
import { BUILDS, poweredFor, REGULATED, travelUnder, WAVESHARE } from './power';
import { createRig, type Rig } from './rig';

const robot = (board, parameters = {}) =>
  createRig({ board, parameters: { model: board.model, ...parameters }, settle: 3 });
const publishing = (rig: Rig, linear: number, angular: number) => (step: number) =>
  step % 5 === 1 && rig.command(linear, angular);
const latched = (rig: Rig) => rig.graph.last('emergency_stopped').data;

function expectDrive(rig: Rig, level: number, message: RegExp) {
  expect(rig.status('drive')).toMatchObject({ level, message: expect.stringMatching(message) });
}

describe.each([...REGULATED, { model: 'ugv02', firmware: 'general' }])('a $model', (build) => {
  test.each([[['left']], [['right']], [['left', 'right']]] as const)(
    'whose %j motor is swapped loses power until that is cleared',
    async (swappedMotors) => {
      const rig = await robot(build);
      rig.board.setFaults({ swappedMotors });
      expect(await poweredFor(rig, 4, publishing(rig, 0.2, 0))).toBeLessThan(1.3);
      const sides = swappedMotors.join(' and ');
      expectDrive(rig, 2, new RegExp(`The ${sides} wheels ran against.*swapped.*data: false`));

      rig.board.clearFaults();
      expect(await poweredFor(rig, 1, publishing(rig, 0.2, 0))).toBe(0);
      await rig.call('emergency_stop', { data: false });
      expect((await travelUnder(rig, 0.2, 2)).rightWay).toBeGreaterThan(0.2);
      expect(rig.status('drive').level).toBe(0);
    },
  );

  test.each([
    ['both sides', 0.2, 0, ['left', 'right']],
    ['one side', 0.2, 0, ['right']],
    ['a slow turn on the spot', 0, 0.5, ['left', 'right']],
  ] as const)(
    'stops pushing in a stall of %s, and can back off',
    async (_, linear, angular, sides) => {
      const rig = await robot(build);
      rig.board.setFaults({ blockedWheels: sides });
      const seconds = await poweredFor(rig, 7, publishing(rig, linear, angular));
      expect(seconds).toBeGreaterThan(2.5);
      expect(seconds).toBeLessThan(4.5);
      expectDrive(rig, 2, new RegExp(`the ${sides.join(' and ')} wheels stood for 3 s.*obstacle`));
      rig.board.clearFaults();
      const { wrongWay, rightWay } = await travelUnder(rig, -0.2, 1.5);
      expect(wrongWay).toBeLessThan(0.01);
      expect(rightWay).toBeGreaterThan(0.15);
    },
  );

  test('tries again after a stall once the command has ended', async () => {
    const rig = await robot(build);
    rig.board.setFaults({ stalledWheels: true });
    await rig.drive(0.2, 0, 4);
    rig.board.clearFaults();
    await rig.run(1);
    expect((await travelUnder(rig, 0.2, 1.5)).rightWay).toBeGreaterThan(0.15);
  });

  test('that rolls without a command gets no power until it stands', async () => {
    const rig = await robot(build);
    const push = (step: number) => step % 20 === 1 && rig.board.nudge(0.06);
    await poweredFor(rig, 3, push);
    expectDrive(rig, 1, /roll without a command/);
    expect(await poweredFor(rig, 1, (step) => (push(step), rig.command(0.2)))).toBe(0);
    await rig.run(1.5);
    expect((await travelUnder(rig, 0.2, 1.5)).rightWay).toBeGreaterThan(0.15);
  });
});

describe.each(sampleOf(WAVESHARE))('a %s', (model) => {
  test('that turns against its command loses power', async () => {
    // Motors and encoders agree, so only the gyro can tell.
    const rig = await robot({ model }, { 'wheels.reversed': true });
    expect(await poweredFor(rig, 4, publishing(rig, 0, 1))).toBeLessThan(2);
    expectDrive(rig, 2, /turned against its command.*"wheels.reversed".*"odom.use_gyro"/);
  });

  test('with its wheels in the air keeps driving, and says that it does not turn', async () => {
    const rig = await robot({ model });
    rig.board.setFaults({ lifted: true });
    await rig.drive(0.2, 0, 5);
    expect(rig.status('drive').level).toBe(0);
    await rig.drive(0, 1, 6);
    expectDrive(rig, 1, /gyro stays at rest.*in the air.*slipping/);
    expect(Math.abs(rig.board.truth.wheelSpeeds.left)).toBeGreaterThan(0);
    expect(latched(rig)).toBe(false);
  });

  test.each([
    ['none', { roll: Math.PI / 2 }],
    ['none', { pitch: -1.4 }],
    ['arm', { roll: -Math.PI / 2 }],
  ] as const)('with module %s that tips over to %j loses power', async (module, tilt) => {
    const rig = await robot({ model, module });
    await rig.drive(0.2, 0, 1);
    rig.board.setGround(tilt);
    expect(await poweredFor(rig, 3, publishing(rig, 0.2, 0))).toBeLessThan(1);
    expectDrive(rig, 2, /tipped over. Stand it up/);
    rig.board.setGround({});
    await rig.run(10);
    expect(latched(rig)).toBe(true);
    await rig.call('emergency_stop', { data: false });
    expect((await travelUnder(rig, 0.2, 1.5)).rightWay).toBeGreaterThan(0.15);
  });
});

test.each([false, true])(
  'a WAVE ROVER with a swapped motor loses power; turn control %s',
  async (on) => {
    const rig = await robot({ model: 'wave_rover' }, { 'wheels.follow_gyro': on });
    rig.board.setFaults({ swappedMotors: ['left'] });
    expect(await poweredFor(rig, 4, publishing(rig, 0.2, 0))).toBeLessThan(1.5);
    expectDrive(rig, 2, /spun while it was told to drive ahead.*swapped/);
  },
);

test('a WAVE ROVER that cannot turn says so', async () => {
  const rig = await robot({ model: 'wave_rover' });
  rig.board.setFaults({ stalledWheels: true });
  await rig.drive(0, 1, 6);
  expectDrive(rig, 1, /gyro stays at rest/);
});

test('a robot that lies on its side cannot be released, unless the owner means it', async () => {
  const rig = await robot({ model: 'ugv_rover' });
  rig.board.setGround({ roll: Math.PI / 2 });
  await rig.run(2);
  await rig.call('emergency_stop', { data: false });
  await rig.run(0.1);
  expect(await poweredFor(rig, 1, publishing(rig, 0.2, 0))).toBe(0);
  rig.parameters.set({ 'limits.tilt': 0 });
  await rig.call('emergency_stop', { data: false });
  expect((await travelUnder(rig, 0.2, 1)).rightWay).toBeGreaterThan(0.1);
});

describe('a board that names no model', () => {
  const fresh = (model) => createRig({ board: { model, storedModel: null }, settle: 3 });

  test.each(['ugv_beast', 'ugv01'])('loses power when a %s sets off backwards', async (model) => {
    const rig = await fresh(model);
    expect(rig.status('model')).toMatchObject({
      level: 1,
      message: expect.stringMatching(/"model"/),
    });
    expect(await poweredFor(rig, 3, publishing(rig, 0.2, 0))).toBeLessThan(0.7);
    expectDrive(rig, 2, /set off against its command.*set the "model" parameter/);
  });

  test.each(['ugv_rover', 'wave_rover'])('lets a %s drive, also in the air', async (model) => {
    const rig = await fresh(model);
    for (const lifted of [true, false]) {
      rig.board.setFaults({ lifted });
      for (let start = 0; start < 10; start++) {
        await rig.drive(start % 2 ? 0.2 : -0.2, 0, 1);
        await rig.run(2);
      }
    }
    expect(latched(rig)).toBe(false);
  });
});

test('a pack under battery.stop_voltage is refused, but not one that only sags', async () => {
  const rig = await robot({ model: 'ugv_rover' }, { 'battery.stop_voltage': 9.9 });
  const drivesAt = async (batteryVoltage: number, seconds: number) => {
    rig.board.setFaults({ batteryVoltage });
    await rig.drive(0.2, 0, seconds - 0.5);
    return (await poweredFor(rig, 0.5, publishing(rig, 0.2, 0))) > 0;
  };
  expect(await drivesAt(9.5, 10)).toBe(true);
  expect(await drivesAt(9.5, 15)).toBe(false);
  expect(rig.status('battery')).toMatchObject({
    level: 2,
    message: expect.stringMatching(/"battery.stop_voltage".*Charge it/),
  });
  expect(await drivesAt(10, 12)).toBe(false);
  expect(await drivesAt(11, 12)).toBe(true);
});

test('an idle joystick that silences Nav2 is named', async () => {
  const rig = await createRig();
  const both = (teleop: number) => (step: number) => {
    if (step % 5 !== 1) return;
    rig.command(teleop, 0, 'cmd_vel_teleop');
    rig.command(0.2);
  };
  expect(await poweredFor(rig, 4, both(0))).toBe(0);
  expectDrive(rig, 1, /cmd_vel are ignored.*cmd_vel_teleop.*zeros.*Stop that publisher/);
  await poweredFor(rig, 4, both(0.1));
  expectDrive(rig, 0, /Following cmd_vel_teleop/);
});

describe.each(BUILDS)('no false alarm on a $model with the $firmware firmware', (build) => {
  const alarms = (rig: Rig) => rig.logged(/not moving|against|without a command|tipped|at rest/);

  test('through reboots at any moment', async () => {
    const rig = await robot(build);
    for (let reboot = 0; reboot < 3; reboot++) {
      await rig.drive(0.2, 0.3, 1 + reboot * 0.33);
      rig.board.reboot();
      await rig.drive(0.2, 0.3, 12);
    }
    expect((await travelUnder(rig, 0.2, 0.5)).rightWay).toBeGreaterThan(0.03);
    expect(alarms(rig)).toEqual([]);
  });

  test('in hard reversals, a crawl, a steep slope and damaged frames', async () => {
    const rig = await robot(build);
    rig.board.setFaults({ corruptTx: 0.2 });
    for (const [linear, angular] of [
      [2, 0],
      [-0.03, 0],
      [0, 6],
      [0, -0.5],
      [-2, 0],
      [2, 6],
      [0.02, 0],
    ]) {
      await rig.drive(linear, angular, 3);
    }
    rig.board.setGround({ pitch: -0.7 });
    await rig.drive(0.2, 0, 3);
    await rig.run(3);
    expect(alarms(rig)).toEqual([]);
  });
});
