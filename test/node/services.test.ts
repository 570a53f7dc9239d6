import { ARM_HOME, forwardKinematics } from '../../src/robot/arm';
import { DEGREE, norm, subtract } from '../../src/robot/geometry';
import { createRig, type Rig } from './rig';

const OK = { success: true };
const refused = (reason: RegExp) => ({ success: false, message: expect.stringMatching(reason) });
const gimbal = (fields = {}) => ({ pan: 0, tilt: 0, speed: 0, wait: false, ...fields });
const move = (x, y, z, fields = {}) => ({
  target: { x, y, z },
  hand: -1,
  speed: 0,
  wait: false,
  ...fields,
});
const joints = (angles, fields = {}) => ({ joints: angles, speed: 0, wait: false, ...fields });
const armAngles = (rig: Rig) => Object.values(rig.board.truth.arm!) as any;
const tip = (rig: Rig, mode: any = 'gripper') => forwardKinematics(armAngles(rig), mode).tip;
/** All but the driver's own polls. */
const sentCommands = (rig: Rig) => rig.sent().filter(({ T }) => T !== 139 && T !== 126);

test.each([
  ['none', 'lights/set', { chassis: 0.5, head: 255 }, /head is 255; it must be from 0 to 1/],
  ['none', 'lights/set', { chassis: NaN, head: 0 }, /chassis is NaN/],
  ['none', 'oled/set', { lines: ['a', 'b'], first_line: 3 }, /rows 0 to 3/],
  ['none', 'oled/set', { lines: [], first_line: 0 }, /empty/],
  ['none', 'gimbal/set', gimbal(), /not fitted/],
  ['arm', 'gimbal/steady', { enabled: true, tilt: 0 }, /not fitted/],
  ['none', 'gimbal/stop', {}, /not fitted/],
  ['pan_tilt', 'arm/home', {}, /not fitted/],
  ['none', 'arm/solve_ik', move(0.3, 0, 0.2), /not fitted/],
  ['none', 'arm/torque', { data: false }, /not fitted/],
  ['none', 'buzzer/set', { data: true }, /not fitted/],
  ['none', 'servo/set', { port: 1, angle: 1 }, /not fitted/],
  ['pan_tilt', 'gimbal/set', gimbal({ pan: 90 }), /pan is 90; it must be from -3.142 to 3.142 rad/],
  ['pan_tilt', 'gimbal/set', gimbal({ tilt: -0.6 }), /tilt is -0.6/],
  ['pan_tilt', 'gimbal/set', gimbal({ speed: -1 }), /speed is -1/],
  ['arm', 'arm/move_to', move(0.6, 0, 0), /out of reach/],
  ['arm', 'arm/move_to', move(0.1, 0, -0.45), /shoulder joint .* limit/],
  ['arm', 'arm/move_to', move(-0.3, 0, -0.2), /straight line leaves the workspace/],
  ['arm', 'arm/move_to', move(NaN, 0, 0), /finite/],
  ['arm', 'arm/move_to', move(0.3, 0, 0.1, { speed: NaN }), /speed/],
  ['arm', 'arm/set_joints', joints([0, 0]), /has 2 values/],
  ['arm', 'arm/set_joints', joints([0, NaN, 1, 2]), /shoulder/],
  ['arm', 'arm/set_joints', joints([0, 0, 1, 3.5]), /hand joint/],
  ['arm', 'arm/set_gripper', { opening: 0.5, force: 2 }, /force is 2/],
  ['none', 'board/command', { json: '{"T":1,"L":1,"R":1}' }, /cmd_vel/],
  [
    'arm',
    'board/command',
    { json: '{"T":104,"x":200,"y":0,"z":0,"t":3,"spd":0.2}' },
    /arm\/move_to/,
  ],
  ['none', 'board/command', { json: '{"T":405}' }, /ugv wifi/],
  ['none', 'board/command', { json: '{"L":1}' }, /"T"/],
] as const)(
  'with module %s, %s %j is refused and sends nothing',
  async (module, service, request, reason) => {
    const rig = await createRig({ board: { module } });
    rig.sent();
    expect(await rig.call(service, request)).toMatchObject(refused(reason));
    await rig.run(0.5);
    expect(sentCommands(rig)).toEqual([]);
  },
);

test('a request while the board is away is refused, and is not sent later', async () => {
  const rig = await createRig();
  rig.cable.unplug();
  await rig.run(0.1);
  expect(await rig.call('lights/set', { chassis: 1, head: 1 })).toEqual(refused(/not connected/));
  rig.cable.plugged = true;
  await rig.run(3);
  expect(rig.sent(132)).toEqual([]);
});

test('of the requests that were meant for an earlier driver, only a stop is obeyed', async () => {
  const rig = await createRig({ board: { module: 'pan_tilt' } });
  const leftOver = (name: string, request: unknown) => rig.graph.call(name, request, true);
  const tooLate = refused(/before the driver started/);
  expect(await leftOver('gimbal/set', { pan: 1, tilt: 0, speed: 0, wait: false })).toEqual(tooLate);
  await rig.run(0.5);
  expect(rig.sent(133)).toEqual([]);
  expect(await leftOver('emergency_stop', { data: true })).toMatchObject({ success: true });
  expect(await leftOver('emergency_stop', { data: false })).toEqual(tooLate);
  expect(rig.graph.last('emergency_stopped')).toEqual({ data: true });
});

describe.each(['ros', 'general'] as const)('on the %s firmware', (firmware) => {
  const rigWith = (module, parameters = {}) =>
    createRig({ board: { firmware, model: 'ugv_beast', module }, parameters, settle: 2 });

  test('one light keeps the other, and lights and text come back after a reboot', async () => {
    const rig = await rigWith('none');
    await rig.call('lights/set', { chassis: 1, head: -1 });
    await rig.call('lights/set', { chassis: -1, head: 0.5 });
    const lines = ['Crème "x"\n{"T":0}', 'a line that is far too long for it'];
    expect(await rig.call('oled/set', { lines, first_line: 1 })).toEqual({
      success: true,
      message: 'Shown. Line 2 was cut to 21 characters.',
    });
    const expected = {
      lights: { chassis: 255, head: 128 },
      oled: ['', 'Creme "x" {"T":0}', 'a line that is far to', ''],
    };
    await rig.run(0.2);
    expect(rig.board.truth).toMatchObject(expected);
    rig.board.reboot();
    await rig.run(11);
    expect(rig.board.truth).toMatchObject(expected);

    await rig.call('oled/reset');
    await rig.run(0.2);
    expect(rig.board.truth.oled[3]).toMatch(/^V:/);
    await rig.call('oled/set', { lines: ['new'], first_line: 0 });
    await rig.run(0.2);
    expect(rig.board.truth.oled).toEqual(['new', '', '', '']);
  });

  test("the gimbal takes radians in ROS's signs, rounded, and `wait` answers when it is there", async () => {
    const rig = await rigWith('pan_tilt');
    expect(
      await rig.call(
        'gimbal/set',
        gimbal({ pan: 44.7 * DEGREE, tilt: -9.8 * DEGREE, speed: 0.5, wait: true }),
      ),
    ).toMatchObject(OK);
    expect(rig.sent(133)).toEqual([{ T: 133, X: -45, Y: -10, SPD: 29, ACC: 0 }]);
    const there = { pan: expect.closeTo(45 * DEGREE, 2), tilt: expect.closeTo(-10 * DEGREE, 2) };
    expect(rig.board.truth.gimbal).toEqual(there);
    expect(rig.graph.last('joint_states')).toMatchObject({
      name: { 2: 'pan_joint', 3: 'tilt_joint' },
      position: { 2: there.pan, 3: there.tilt },
    });
    expect(await rig.call('gimbal/set', gimbal({ pan: 3.1416, wait: true }))).toMatchObject(OK);
  });

  test('the gimbal is steadied against our own pitch', async () => {
    const rig = await rigWith('pan_tilt');
    expect(await rig.call('gimbal/steady', { enabled: true, tilt: 0.2 })).toMatchObject(OK);
    rig.board.setGround({ pitch: 0.25 });
    await rig.run(6);
    expect(rig.board.truth.gimbal!.tilt).toBeCloseTo(0.45, 1.3);
    await rig.call('gimbal/steady', { enabled: false, tilt: 0 });
    rig.board.setGround({});
    await rig.run(3);
    expect(rig.board.truth.gimbal!.tilt).toBeCloseTo(0.45, 1.3);
    expect(rig.sent(137)).toEqual([]);
  });

  test.each(['gripper', 'wrist'] as const)(
    'arm/move_to follows a straight line in %s mode while the robot drives and stops',
    async (mode) => {
      const rig = await rigWith('arm', { 'arm.mode': mode });
      const [from, to] = [tip(rig, mode), { x: 0.2, y: 0.2, z: 0.05 }];
      const length = norm(subtract(to, from));
      const answer = rig.graph.call(
        'arm/move_to',
        move(to.x, to.y, to.z, { speed: 0.1, wait: true }),
      );
      const frames = rig.graph.all('odom').length;
      for (let step = 0; step < 50; step++) {
        await rig.drive(step < 25 ? 0.2 : 0, 0, 0.05);
        // In between, the wheels brake.
        if (step === 24 || step >= 46) expect(rig.board.truth.driven).toBe(step === 24);
        const detour =
          norm(subtract(tip(rig, mode), from)) + norm(subtract(tip(rig, mode), to)) - length;
        expect(detour).toBeLessThan(0.001);
      }
      expect(norm(subtract(tip(rig, mode), from))).toBeCloseTo(0.24, 1.3);
      expect(rig.graph.all('odom').length - frames).toBeGreaterThan(44);
      await rig.run(2);
      expect(await answer).toMatchObject(OK);
      expect(norm(subtract(tip(rig, mode), to))).toBeLessThan(0.002);
      expect(rig.sent(100, 103, 104, 1041, 124)).toEqual([]);
    },
  );

  test("board/command answers the board's replies, and not its stream", async () => {
    const rig = await rigWith('arm');
    const replies = async (json) => (await rig.call('board/command', { json })).replies;
    expect(await replies('{"T":138,"L":0.5,"R":1}')).toEqual([]);
    expect(await replies('{"T":139}')).toEqual(['{"T":139,"L":0.5,"R":1}']);
    expect(await replies('{"T":105}')).toEqual([expect.stringMatching(/^\{"T":1051,/)]);
    rig.board.setFaults({ deaf: true });
    expect(await rig.call('board/command', { json: '{"T":302}' })).toMatchObject(
      refused(/did not answer/),
    );
  });
});

describe.each([
  ['pan_tilt', 'gimbal/set', gimbal({ pan: 2, speed: 0.3, wait: true }), 'gimbal/stop', 2],
  ['arm', 'arm/set_joints', joints([2, 0, 1.5], { speed: 0.3, wait: true }), 'arm/stop', 11],
  ['arm', 'arm/move_to', move(0.1, 0.3, 0.2, { speed: 0.1, wait: true }), 'arm/stop', 11],
] as const)('a goal of the %s by %s', (module, service, request, stop, servo) => {
  const interruptions: [string, (rig: Rig) => unknown, RegExp][] = [
    ['its stop service', (rig) => rig.call(stop), /stop was called/],
    ['the emergency stop', (rig) => rig.call('emergency_stop', { data: true }), /emergency stop/],
    ['a stall', (rig) => rig.board.setFaults({ stalledServos: [servo] }), /stalled/],
    ["the driver's exit", (rig) => rig.node.close(), /stopping/],
  ];

  test.each(interruptions)(
    'fails on %s, and the servos hold where they are',
    async (_, interrupt, reason) => {
      const rig = await createRig({ board: { module } });
      const answer = rig.graph.call(service, request);
      await rig.run(1);
      const { position } = rig.board.truth.servos[servo];
      expect(Math.abs(position - 2047)).toBeGreaterThan(100);
      await interrupt(rig);
      await rig.run(4);
      expect(await answer).toEqual(refused(reason));
      expect(Math.abs(rig.board.truth.servos[servo].goal - position)).toBeLessThan(30);
      expect(Object.values(rig.board.truth.servos).every(({ torque }) => torque)).toBe(true);
      expect(rig.sent(0, 135, 210)).toEqual([]);
    },
  );

  test('fails when a newer one comes, or the link goes', async () => {
    const rig = await createRig({ board: { module } });
    const older = rig.graph.call(service, request);
    const newer = rig.graph.call(service, request);
    await rig.run(0.5);
    rig.cable.unplug();
    expect(await Promise.all([older, newer])).toEqual([refused(/newer goal/), refused(/link/)]);
  });

  test('is refused under the emergency stop', async () => {
    const rig = await createRig({ board: { module } });
    await rig.call('emergency_stop', { data: true });
    expect(await rig.call(service, request)).toEqual(refused(/emergency stop is on/));
  });
});

test('a move that waited through a freeze of the driver is refused, and not sent late', async () => {
  const rig = await createRig({ board: { module: 'pan_tilt' } });
  for (let burst = 0; burst < 5; burst++) rig.command(0.3);
  const answer = rig.graph.call('gimbal/set', gimbal({ pan: 1 }));
  rig.host.freeze();
  await rig.run(5);
  rig.host.thaw();
  await rig.run(1);
  expect([await answer, rig.sent(133)]).toEqual([refused(/busy/), []]);
});

test('a servo that does not answer is not published as a position, and is reported', async () => {
  const rig = await createRig({ parameters: { module: 'pan_tilt' }, settle: 5 });
  expect(rig.graph.all('joint_states').flatMap(({ name }) => name)).not.toContain('pan_joint');
  expect(rig.status('servos')).toMatchObject({
    level: 1,
    message: expect.stringMatching(/pan_joint, tilt_joint.*module:=none/),
  });
  expect(await rig.call('gimbal/set', gimbal({ wait: true }))).toEqual(refused(/does not report/));
});

test('a servo that stops answering is not published at its last position', async () => {
  const rig = await createRig({ board: { module: 'arm' } });
  rig.board.setFaults({ absentServos: [14] });
  await rig.run(1);
  expect(rig.graph.last('joint_states').name.slice(2)).toEqual([
    'arm_base_joint',
    'arm_shoulder_joint',
    'arm_hand_joint',
  ]);
  expect(await rig.call('arm/move_to', move(0.3, 0, 0.1))).toEqual(refused(/does not report/));
});

describe('the arm', () => {
  test('solves IK without moving', async () => {
    const rig = await createRig({ board: { module: 'arm' } });
    rig.sent();
    const { joints: solved } = await rig.call('arm/solve_ik', move(0.2, -0.15, 0.05, { hand: 2 }));
    expect(solved).toEqual(
      [-0.643501, 0.042027, 2.245544, 2].map((angle) => expect.closeTo(angle, 5)),
    );
    expect(await rig.call('arm/solve_ik', move(0.6, 0, 0))).toEqual({
      ...refused(/out of reach/),
      joints: [],
    });
    expect(sentCommands(rig)).toEqual([]);
  });

  test('keeps its grip on an object through a move and a stop, and goes home', async () => {
    const rig = await createRig({ board: { module: 'arm' } });
    await rig.call('arm/set_gripper', { opening: 1, force: 1 });
    await rig.run(2);
    expect(armAngles(rig)[3]).toBeCloseTo(1.074, 2);
    rig.board.setFaults({ stalledServos: [15] });
    await rig.call('arm/set_gripper', { opening: 0, force: 0.2 });
    expect(await rig.call('arm/move_to', move(0.25, 0.1, 0.1, { wait: true }))).toMatchObject(OK);
    await rig.call('arm/stop');
    await rig.run(0.5);
    expect(rig.board.truth.servos[15]).toMatchObject({ goal: 2048, torqueLimit: 240 });
    rig.board.clearFaults();
    await rig.call('arm/home');
    await rig.run(4);
    expect(armAngles(rig)).toEqual(ARM_HOME.map((angle) => expect.closeTo(angle, 2)));
  });

  test('takes no goal while it is limp, and holds where it is when the torque comes back', async () => {
    const rig = await createRig({ board: { module: 'arm' } });
    await rig.call('arm/set_joints', joints([2, 0, 1.5], { speed: 0.5 }));
    await rig.run(1);
    await rig.call('arm/torque', { data: false });
    await rig.run(0.5);
    expect(rig.board.truth.servos[11].torque).toBe(false);
    expect(await rig.call('arm/home')).toEqual(refused(/torque is off/));
    await rig.call('arm/torque', { data: true });
    await rig.run(3);
    expect([rig.board.truth.servos[11].torque, armAngles(rig)[0]]).toEqual([
      true,
      expect.closeTo(0.5, 1),
    ]);
  });

  test("reports its wrist joint, also where the firmware reports the tool's pitch", async () => {
    const rig = await createRig({ board: { module: 'arm' }, parameters: { 'arm.mode': 'wrist' } });
    rig.board.receive('{"T":124,"mode":1}\n');
    await rig.run(3);
    expect(
      await rig.call('arm/set_joints', joints([0.5, 0.3, 1.6, 3.5], { wait: true })),
    ).toMatchObject(OK);
    expect(rig.graph.last('joint_states').position[5]).toBeCloseTo(3.5, 2);
    expect(await rig.call('arm/set_gripper', { opening: 1, force: 1 })).toEqual(
      refused(/not fitted/),
    );
  });
});
