import { DEGREE } from '../../src/robot/geometry';
import { rectangle, Walls } from '../../src/sim/room';
import { createRoomRig } from '../lidar/room-rig';
import { moved, NO_STAMP, sendGoal, STATUS } from '../support/goal';
import { sampleOf } from '../support/extent';
import { createRig, type Rig } from './rig';

const TURN = 2 * Math.PI;
const drive = (rig: Rig, distance: number, more = {}) =>
  sendGoal(rig, 'drive_distance', { distance, ...more });
const rotate = (rig: Rig, angle: number, more = {}) =>
  sendGoal(rig, 'rotate_angle', { angle, ...more });

describe.each(sampleOf(['ugv01', 'ugv02', 'rasp_rover', 'ugv_rover', 'ugv_beast'] as const))(
  '%s',
  (model) => {
    test.each([
      [1.3, 1, false],
      [2, -1, true],
      [2.8, 1, false],
    ])('ends within 2 cm and 2° on a floor that skids %f times', async (skid, sign, followGyro) => {
      const physics = { trackMultiplier: skid, motorStrength: { left: 1, right: 0.9 } };
      const parameters = { model, 'wheels.follow_gyro': followGyro };
      const rig = await createRig({ parameters, board: { model, physics } });
      const measured = { status: STATUS.succeeded, success: true, estimated: false };
      const line = await moved(rig, drive(rig, sign));
      expect(line.outcome).toMatchObject({ ...measured, distance: expect.closeTo(sign, 1.4) });
      expect(Math.hypot(line.ahead - sign, line.aside)).toBeLessThan(0.02);
      const turn = await moved(rig, rotate(rig, sign * TURN));
      expect(turn.outcome).toMatchObject({ ...measured, angle: expect.closeTo(sign * TURN, 1) });
      expect(Math.abs(turn.turn - sign * TURN)).toBeLessThan(2 * DEGREE);
    });
  },
);

test.each([
  ['no encoders', { model: 'wave_rover' }],
  ['neither', { model: 'wave_rover', 'odom.use_gyro': false }],
  ['no gyro', { model: 'ugv_rover', 'odom.use_gyro': false }],
] as const)('with %s the result says that it is an estimate', async (_, parameters) => {
  const rig = await createRig({ parameters, board: { model: parameters.model } });
  const estimate = { success: true, estimated: true, message: expect.stringMatching(/estimate/) };
  const line = await moved(rig, drive(rig, 1));
  expect([line.outcome, line.ahead]).toMatchObject([estimate, expect.closeTo(1, 0.7)]);
  const turn = await moved(rig, rotate(rig, 1));
  expect([turn.outcome, turn.turn]).toMatchObject([estimate, expect.closeTo(1, 0.5)]);
});

test("a goal ramps, keeps to its speed and the owner's limits, and reports what remains", async () => {
  const limits = { 'limits.linear_speed': 0.25, 'limits.linear_acceleration': 0.1 };
  for (const [parameters, max_translation_speed, top] of [
    [{}, 0.2, 0.2],
    [limits, 1, 0.25],
  ] as const) {
    const rig = await createRig({ parameters });
    rig.sent();
    const goal = drive(rig, 1.5, { max_translation_speed });
    const { outcome, ahead } = await moved(rig, goal);
    const speeds = rig
      .sent(13)
      .map(({ X }) => X)
      .filter((speed) => speed !== 0);
    expect(Math.max(...speeds)).toBeCloseTo(top, 2);
    const slowing = speeds.slice(speeds.length / 2);
    expect(Math.max(speeds[0], Math.min(...slowing))).toBeLessThan(0.12);
    expect(ahead).toBeCloseTo(1.5, 1.3);
    expect(outcome.pose).toMatchObject({
      header: { frame_id: 'odom' },
      pose: { position: { x: expect.closeTo(rig.pose().x, 1.5) } },
    });
    const remaining = goal.feedback().map((feedback) => feedback.remaining_travel_distance);
    expect([remaining[0], remaining.at(-1)]).toEqual([expect.closeTo(1.5), expect.closeTo(0, 1)]);
  }
});

describe.each([
  ['drive_distance', drive],
  ['rotate_angle', rotate],
])('%s', (_, send) => {
  const pause = async (rig: Rig, begin: () => void, end: () => void) => {
    begin();
    await rig.run(3);
    end();
  };
  test.each<[string, (rig: Rig, goal: any) => unknown, RegExp]>([
    ['a cancel', (_, goal) => goal.cancel(), /cancelled/],
    ['teleop, even a zero', (rig) => rig.command(0, 0, 'cmd_vel_teleop'), /Teleop/],
    [
      'the emergency stop',
      async (rig) => {
        await rig.call('emergency_stop', { data: true });
        await rig.call('emergency_stop', { data: false });
      },
      /emergency stop/,
    ],
    ['a stall', (rig) => rig.board.setFaults({ stalledWheels: true }), /not moving/],
    [
      'a lost link',
      (rig) =>
        pause(
          rig,
          () => rig.cable.unplug(),
          () => (rig.cable.plugged = true),
        ),
      /link/,
    ],
    [
      'a freeze',
      (rig) =>
        pause(
          rig,
          () => rig.host.freeze(),
          () => rig.host.thaw(),
        ),
      /held up|link/,
    ],
    ['a reset of the odometry', (rig) => rig.call('odom/reset'), /reset/],
    ['a newer goal', (rig) => drive(rig, 0).ended(), /newer/],
    ["the driver's end", (rig) => rig.node.close(), /stopping/],
  ])('is ended by %s, with the reason, and for good', async (cause, interrupt, reason) => {
    const rig = await createRig({ settle: 4 });
    const goal = send(rig, 20);
    await rig.run(1.5);
    expect(rig.board.truth.velocity).not.toEqual({ linear: 0, angular: 0 });
    await interrupt(rig, goal);
    expect(await goal.ended()).toMatchObject({
      status: cause === 'a cancel' ? STATUS.canceled : STATUS.aborted,
      success: false,
      message: expect.stringMatching(reason),
    });
    await rig.run(1.5);
    rig.board.setFaults({ stalledWheels: false });
    const { x, yaw } = rig.board.truth.pose;
    await rig.run(4);
    expect(rig.board.truth.pose).toMatchObject({ x: expect.closeTo(x), yaw: expect.closeTo(yaw) });
    expect(rig.board.truth.pwm).toEqual({ left: 0, right: 0 });
  });
});

test('the guard ends a goal short of a wall, with its reason, and lets the next one leave', async () => {
  const walls = new Walls([rectangle([-3, -2], [1, 2])]);
  const rig = await createRoomRig({ walls, parameters: { 'guard.enabled': true } });
  expect(await drive(rig, 2).ended()).toMatchObject({
    status: STATUS.aborted,
    message: expect.stringMatching(/guard.*obstacle/),
    distance: expect.closeTo(0.75, 0.7),
  });
  expect(await rotate(rig, Math.PI).ended()).toMatchObject({ success: true });
  expect(await drive(rig, 0.5).ended()).toMatchObject({ success: true });
  expect(rig.contacts).toEqual([]);
});

test('wheels that turn in the air do not turn for ever', async () => {
  const rig = await createRig({ settle: 4 });
  rig.board.setFaults({ lifted: true });
  expect((await rotate(rig, 1).ended()).message).toMatch(/stalled for 4 s/);
});

test('a goal outranks cmd_vel, which drives on afterwards', async () => {
  const rig = await createRig({ settle: 4 });
  await drive(rig, 0.5).ended(() => rig.command(-0.2));
  expect(rig.board.truth.pose.x).toBeCloseTo(0.5, 1);
  await rig.drive(-0.2, 0, 1);
  expect(rig.board.truth.pose.x).toBeLessThan(0.4);
});

test('a goal that cannot be done says why, and ends no other', async () => {
  const rig = await createRig();
  const running = drive(rig, 0.5);
  for (const [goal, reason] of [
    [drive(rig, NaN), /distance is NaN/],
    [drive(rig, 1000), /from -100 to 100 m/],
    [drive(rig, 1, { max_translation_speed: -1 }), /max_translation_speed is -1/],
    [rotate(rig, Infinity), /angle is Infinity/],
    [rotate(rig, 1, { max_rotation_speed: NaN }), /max_rotation_speed is NaN/],
  ] as const) {
    expect(await goal.ended()).toMatchObject({
      status: STATUS.aborted,
      message: expect.stringMatching(reason),
    });
  }
  expect(await running.ended()).toMatchObject({ success: true });
  await rig.call('emergency_stop', { data: true });
  expect((await drive(rig, 1).ended()).message).toMatch(/emergency stop/);
  rig.cable.unplug();
  await rig.run(1);
  expect((await drive(rig, 1).ended()).message).toMatch(/not connected/);
});

describe('the protocol', () => {
  const ACTION = 'drive_distance/_action';
  const statuses = (rig: Rig) =>
    rig.graph.all(`${ACTION}/status`).map(({ status_list }) => status_list.map((s) => s.status));

  test('rejects a goal that was made to a predecessor, and an id that is taken', async () => {
    const rig = await createRig();
    const stale = sendGoal(rig, 'drive_distance', { distance: 1 }, true);
    expect(await stale.accepted).toMatchObject({ accepted: false });
    await rig.run(5);
    expect([stale.outcome.status, rig.board.truth.pose.x]).toEqual([0, 0]);
    expect(rig.logged(/before this node started/)).toHaveLength(1);
    const { goal_id } = drive(rig, 1);
    const again = await rig.graph.call(`${ACTION}/send_goal`, { goal_id, goal: { distance: 2 } });
    expect(again.accepted).toBe(false);
  });

  test('cancels by id, by stamp or all, with the codes of action_msgs', async () => {
    const rig = await createRig();
    const cancel = async (uuid: Uint8Array, stamp = NO_STAMP) =>
      (await rig.graph.call(`${ACTION}/cancel_goal`, { goal_info: { goal_id: { uuid }, stamp } }))
        .return_code;
    const nobody = new Uint8Array(16);
    const first = drive(rig, 1);
    const { stamp } = await first.accepted;
    expect(await cancel(nobody.with(0, 1))).toBe(2);
    expect(await cancel(nobody, { ...stamp, sec: stamp.sec - 1 })).toBe(1);
    expect(await cancel(nobody, stamp)).toBe(0);
    expect(await cancel(first.goal_id.uuid)).toBe(3);
    drive(rig, 1);
    expect(await cancel(nobody)).toBe(0);
    expect(statuses(rig)).toEqual([[2], [3], [5], [5, 2], [5, 3], [5, 5]]);
  });

  test('says again that a goal is executing, for a client that heard it too early', async () => {
    const rig = await createRig();
    drive(rig, 1);
    await rig.run(0.5);
    expect(statuses(rig).slice(0, 2)).toEqual([[2], [2]]);
  });

  test('forgets old results, but never a goal under way', async () => {
    const rig = await createRig();
    const running = drive(rig, 1);
    for (let count = 0; count < 200; count++) drive(rig, NaN);
    expect(statuses(rig).at(-1)!.length).toBeLessThan(70);
    expect(await running.cancel()).toMatchObject({ return_code: 0 });
  });
});
