import { toStamp } from '../../src/graph/messages';
import { NO_STAMP, sendGoal, STATUS } from '../support/goal';
import { createRig, type Rig } from './rig';

const ARM = 'arm_controller/follow_joint_trajectory';
const GIMBAL = 'gimbal_controller/follow_joint_trajectory';
const GRIPPER = 'gripper_controller/gripper_cmd';
const [BASE, SHOULDER, ELBOW, HAND] = ['base', 'shoulder', 'elbow', 'hand'].map(
  (joint) => `arm_${joint}_joint`,
);
const SERVO = { base: 11, hand: 15 };

const rigWith = (module: 'arm' | 'pan_tilt', parameters = {}) =>
  createRig({ parameters: { module, ...parameters }, board: { module }, settle: 3 });

const point = (seconds: number, positions: number[], velocities: number[] = []) => ({
  ...{ positions, velocities, accelerations: [], effort: [] },
  time_from_start: toStamp(seconds),
});
const path = (joint_names: string[], points: object[], stamp = NO_STAMP) => ({
  header: { stamp, frame_id: '' },
  joint_names,
  points,
});
const swing = { trajectory: path([BASE], [point(3, [1.5])]) };
const tolerance = (name: string, position: number) => ({ name, position });
const armOf = (rig: Rig) => rig.board.truth.arm!;
const publish = (rig: Rig, trajectory: object) =>
  rig.graph.send(
    'gimbal_controller/joint_trajectory',
    'trajectory_msgs/msg/JointTrajectory',
    trajectory,
  );

async function staysStill(rig: Rig) {
  await rig.run(0.3);
  const before = armOf(rig);
  await rig.run(1);
  expect(armOf(rig)).toEqual(before);
}

test.each([10, 20, 70])(
  'the arm follows 5 s of curves within 0.05 rad while the base drives, at %i frames a second',
  async (feedback_rate) => {
    const rig = await rigWith('arm', { feedback_rate });
    const wave = (size: number, t: number) => size * Math.sin((Math.PI * t) / 5) ** 2;
    const slope = (size: number, t: number) =>
      (size * Math.PI * Math.sin((2 * Math.PI * t) / 5)) / 5;
    const points = Array.from({ length: 10 }, (_, i) => (i + 1) / 2).map((t) =>
      point(
        t,
        [Math.PI / 2 + wave(-0.8, t), wave(1.5, t), wave(0.5, t)],
        [slope(-0.8, t), slope(1.5, t), slope(0.5, t)],
      ),
    );
    const began = rig.clock.now();
    const goal = sendGoal(rig, ARM, { trajectory: path([ELBOW, BASE, SHOULDER], points) });
    let worst = 0;
    const outcome = await goal.ended(() => {
      rig.command(0.2, 0.3);
      const t = Math.min(5, rig.clock.now() - began);
      const { base, shoulder, elbow } = armOf(rig);
      const errors = [
        base - wave(1.5, t),
        shoulder - wave(0.5, t),
        elbow - Math.PI / 2 - wave(-0.8, t),
      ];
      worst = Math.max(worst, ...errors.map(Math.abs));
    });
    expect(outcome).toEqual({ status: STATUS.succeeded, error_code: 0, error_string: '' });
    expect(worst).toBeLessThan(0.05);
    expect(rig.clock.now() - began).toBeLessThan(5.4);
    expect(rig.board.truth).toMatchObject({ overruns: 0, heartbeatStops: 0 });
    expect(rig.board.truth.pose.x).toBeGreaterThan(0.7);

    const { joint_names, desired, actual, error } = goal.feedback()[20];
    expect(joint_names).toEqual([ELBOW, BASE, SHOULDER]);
    expect(error.positions[1]).toBeCloseTo(desired.positions[1] - actual.positions[1]);
    expect(actual.positions[1]).toBeGreaterThan(0.1);
  },
);

test('a bad trajectory gets its code and reason, moves nothing, and ends no other', async () => {
  const rig = await rigWith('arm');
  const good = point(1, [0.5]);
  const many = Array.from({ length: 10_001 }, (_, i) => point(1 + i / 100, [0]));
  const old = toStamp(rig.clock.date() - 5);
  const cases: [object, number, RegExp, object?][] = [
    [path(['wrist'], [good]), -2, /"wrist".*arm_base_joint/],
    [path([BASE, BASE], [point(1, [0, 0])]), -2, /each once/],
    [path([], [point(1, [])]), -2, /one or more/],
    [path([BASE], []), -1, /0 points/],
    [path([BASE], many), -1, /1 to 10000/],
    [path([BASE], [good, point(601, [0])]), -1, /over 600 s/],
    [path([BASE], [good, point(2, [0, 1])]), -1, /point 1 has 2 positions/],
    [path([BASE], [good, point(2, [NaN])]), -1, /point 1 has NaN/],
    [path([BASE], [good, point(2, [0], [Infinity])]), -1, /velocities/],
    [path([BASE], [good, point(0.9, [0.5])]), -1, /must rise/],
    [path([BASE], [good, point(1, [0.5])]), -1, /must rise/],
    [path([SHOULDER], [good, point(3, [1.6])]), -1, /shoulder.*1.600 at point 1/],
    [path([SHOULDER], [point(2, [1.5], [1]), point(4, [1.5], [-1])]), -1, /2.000 on the way/],
    [path([BASE], [good, point(1.1, [1.5])]), -1, /need 10.0 rad\/s/],
    [path([BASE], [point(0, [1]), point(1, [1])]), -1, /jump from where it is/],
    [path([BASE], [good], old), -3, /over already/],
    [path([BASE], [good]), -2, /tolerance/, { path_tolerance: [tolerance(ELBOW, 0.1)] }],
    [path([BASE], [good]), -1, /tolerance/, { goal_tolerance: [tolerance(BASE, NaN)] }],
  ];
  const refuseAll = async () => {
    for (const [trajectory, error_code, reason, more] of cases) {
      expect(await sendGoal(rig, ARM, { trajectory, ...more }).ended()).toEqual({
        ...{ status: STATUS.aborted, error_code },
        error_string: expect.stringMatching(reason),
      });
    }
  };
  rig.sent();
  await refuseAll();
  expect(rig.sent(102)).toEqual([]);
  const running = sendGoal(rig, ARM, { trajectory: path([ELBOW], [point(3, [1])]) });
  await refuseAll();
  expect(await running.ended()).toMatchObject({ status: STATUS.succeeded });
});

test('a stamp in the future delays the start, and one in the past skips what is over', async () => {
  const rig = await rigWith('arm');
  const stamped = (offset: number, points: object[]) =>
    sendGoal(rig, ARM, { trajectory: path([BASE], points, toStamp(rig.clock.date() + offset)) });
  const later = stamped(2, [point(1, [0.5])]);
  await rig.run(1.8);
  expect(armOf(rig).base).toBeCloseTo(0, 2);
  await later.ended();
  let highest = 0;
  await stamped(-2, [point(1, [2]), point(3, [0])]).ended(
    () => (highest = Math.max(highest, armOf(rig).base)),
  );
  expect([highest, armOf(rig).base]).toEqual([expect.closeTo(0.5, 1), expect.closeTo(0, 1)]);
});

test.each([
  ['the default path tolerance', {}, -4, 1.5],
  ['a tighter one', { path_tolerance: [tolerance(BASE, 0.1)] }, -4, 0.4],
  [
    'the goal tolerance, where the path has none',
    { path_tolerance: [tolerance(BASE, -1)], goal_time_tolerance: toStamp(0.2) },
    -5,
    3.4,
  ],
])('a blocked joint breaks %s, and then pushes no more', async (_, more, error_code, seconds) => {
  const rig = await rigWith('arm');
  rig.board.setFaults({ stalledServos: [SERVO.base] });
  const goal = sendGoal(rig, ARM, { ...swing, ...more });
  await rig.run(seconds);
  expect(goal.outcome).toMatchObject({ error_code, error_string: expect.stringMatching(BASE) });
  await rig.run(0.2);
  const { goal: target, position } = rig.board.truth.servos[SERVO.base];
  expect(Math.abs(target - position)).toBeLessThan(3);
});

test.each<[string, (rig: Rig, goal: any) => unknown, number, RegExp]>([
  ['a cancel', (_, goal) => goal.cancel(), STATUS.canceled, /cancelled/],
  ['arm/stop', (rig) => rig.call('arm/stop'), STATUS.aborted, /arm\/stop/],
  [
    'the emergency stop',
    (rig) => rig.call('emergency_stop', { data: true }),
    STATUS.aborted,
    /emergency/,
  ],
  ['a lost link', (rig) => rig.cable.unplug(), STATUS.aborted, /link/],
  [
    'a freeze of the driver',
    async (rig) => (rig.host.freeze(), await rig.run(1), rig.host.thaw()),
    STATUS.aborted,
    /held up|link/,
  ],
])('%s ends a trajectory and holds the arm', async (_, interrupt, status, reason) => {
  const rig = await rigWith('arm');
  const goal = sendGoal(rig, ARM, swing);
  await rig.run(1);
  await interrupt(rig, goal);
  expect(await goal.ended()).toMatchObject({ status, error_string: expect.stringMatching(reason) });
  await staysStill(rig);
  expect(armOf(rig).base).toBeCloseTo(0.5, 0.7);
});

test('a newer goal takes over, and a part that is not fitted says so', async () => {
  const rig = await rigWith('arm');
  const first = sendGoal(rig, ARM, swing);
  await rig.run(1);
  await sendGoal(rig, ARM, { trajectory: path([BASE], [point(1, [-0.5])]) }).ended();
  expect(first.outcome).toMatchObject({
    status: STATUS.aborted,
    error_string: expect.stringMatching(/newer/),
  });
  expect(armOf(rig).base).toBeCloseTo(-0.5, 2);
  const look = sendGoal(rig, GIMBAL, { trajectory: path(['pan_joint'], [point(1, [1])]) });
  expect((await look.ended()).error_string).toMatch(/not fitted/);
});

describe('the gimbal', () => {
  test('follows a goal, and leaves the other joint alone', async () => {
    const rig = await rigWith('pan_tilt');
    await sendGoal(rig, GIMBAL, { trajectory: path(['tilt_joint'], [point(1, [0.5])]) }).ended();
    const goal = sendGoal(rig, GIMBAL, { trajectory: path(['pan_joint'], [point(2, [-2])]) });
    await rig.run(1);
    expect(rig.board.truth.gimbal!.pan).toBeCloseTo(-1, 1);
    expect(await goal.ended()).toMatchObject({ status: STATUS.succeeded });
    expect(rig.board.truth.gimbal).toEqual({
      pan: expect.closeTo(-2, 1.5),
      tilt: expect.closeTo(0.5, 1.5),
    });
  });

  test('takes a stream of lone points at full speed, and stops at an empty message', async () => {
    const rig = await rigWith('pan_tilt');
    for (let step = 0; step < 10; step++) {
      publish(rig, path(['pan_joint', 'tilt_joint'], [point(0, [1, 0.3])]));
      await rig.run(0.05);
    }
    expect(rig.board.truth.gimbal!.pan).toBeCloseTo(1, 1);
    publish(rig, path(['pan_joint'], [point(2, [-1])]));
    await rig.run(1);
    publish(rig, path([], []));
    await rig.run(2);
    expect(rig.board.truth.gimbal!.pan).toBeCloseTo(0, 0.5);
    expect(rig.logged(/joint_trajectory/)).toEqual([]);
  });

  test('warns once of a stream of bad messages, and follows none that is late', async () => {
    const rig = await rigWith('pan_tilt');
    for (let step = 0; step < 3; step++) publish(rig, path(['tilt_joint'], [point(1, [2])]));
    await rig.run(6);
    const { handler } = rig.graph.subscriptions.get('gimbal_controller/joint_trajectory') as any;
    handler(path(['tilt_joint'], [point(1, [1])]), true);
    await rig.run(2);
    expect(rig.logged(/joint_trajectory/).map(({ text }) => text)).toEqual([
      expect.stringMatching(/tilt_joint.*2.000/),
      expect.stringMatching(/came late/),
    ]);
    expect(rig.board.truth.gimbal!.tilt).toBeCloseTo(0);
  });
});

describe('the gripper', () => {
  const grip = (rig: Rig, position: number, max_effort = 0) =>
    sendGoal(rig, GRIPPER, { command: { position, max_effort } });

  test('opens while the arm follows a trajectory, with the effort asked for', async () => {
    const rig = await rigWith('arm');
    const moving = sendGoal(rig, ARM, swing);
    await rig.run(0.5);
    expect(await grip(rig, 2, 2.9).ended()).toMatchObject({
      ...{ status: STATUS.succeeded, reached_goal: true, stalled: false },
      position: expect.closeTo(2, 1),
    });
    expect(await moving.ended()).toMatchObject({ status: STATUS.succeeded });
    expect(armOf(rig).hand).toBeCloseTo(2, 2);
    expect(rig.board.truth.servos[SERVO.hand].torqueLimit).toBe(1000);
  });

  test('succeeds when it closes on a thing, and keeps it through a trajectory', async () => {
    const rig = await rigWith('arm');
    await grip(rig, 2).ended();
    rig.board.setFaults({ stalledServos: [SERVO.hand] });
    const stalled = { stalled: true, reached_goal: false };
    expect(await grip(rig, Math.PI).ended()).toMatchObject({
      status: STATUS.succeeded,
      ...stalled,
    });
    const { goal } = rig.board.truth.servos[SERVO.hand];
    await sendGoal(rig, ARM, swing).ended();
    expect(Math.abs(rig.board.truth.servos[SERVO.hand].goal - goal)).toBeLessThan(2);
    expect(await grip(rig, 1.2).ended()).toMatchObject({ status: STATUS.aborted, ...stalled });
  });

  test.each<[string, (rig: Rig, goal: any) => unknown, number]>([
    ['a cancel', (_, goal) => goal.cancel(), STATUS.canceled],
    ['arm/stop', (rig) => rig.call('arm/stop'), STATUS.aborted],
    ['the emergency stop', (rig) => rig.call('emergency_stop', { data: true }), STATUS.aborted],
  ])('is held by %s', async (_, interrupt, status) => {
    const rig = await rigWith('arm');
    const goal = grip(rig, 1.1);
    await rig.run(0.2);
    await interrupt(rig, goal);
    expect(await goal.ended()).toMatchObject({ status, reached_goal: false });
    await staysStill(rig);
    expect(armOf(rig).hand).toBeGreaterThan(1.8);
  });

  test('ends a trajectory that moves the hand, and logs why it refuses a width', async () => {
    const rig = await rigWith('arm');
    const moving = sendGoal(rig, ARM, { trajectory: path([HAND], [point(5, [1.2])]) });
    expect(await grip(rig, 0.04).ended()).toMatchObject({ status: STATUS.aborted });
    expect(rig.logged(/position is 0.04; it must be from 1.074/)).toHaveLength(1);
    expect(moving.outcome).toBeUndefined();
    await grip(rig, 3).ended();
    expect(moving.outcome).toMatchObject({ status: STATUS.aborted });
  });
});
