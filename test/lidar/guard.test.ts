import { openBase } from '../../src/cli/open-base';
import { ParameterStore } from '../../src/config/store';
import { DRIVER_PARAMETERS } from '../../src/config/table/driver';
import { DriverNode } from '../../src/node/driver-node';
import { KeptInMemory } from '../../src/robot/kept';
import { MODELS } from '../../src/robot/models';
import { outlineOf } from '../../src/robot/description/bodies';
import { rectangle, Walls } from '../../src/sim/room';
import { VirtualClock } from '../../src/sim/virtual-clock';
import { createRig, twist, TWIST } from '../node/rig';
import { MemoryGraph } from '../support/memory-graph';
import { sampleOf } from '../support/extent';
import { driveAtRandom } from './guarded-drives';
import { createRoomRig, type RoomOptions, type RoomRig } from './room-rig';

/** One of each drivetrain. */
const WHEELED = sampleOf(['wave_rover', 'rasp_rover', 'ugv_rover', 'ugv_beast'] as const);
const LASER_SCAN = 'sensor_msgs/msg/LaserScan';
const HALL = rectangle([-3, -2], [2, 2]);

const guarded = (options: RoomOptions = {}) =>
  createRoomRig({
    walls: new Walls([HALL]),
    ...options,
    parameters: { 'guard.enabled': true, ...options.parameters },
  });
const gapAhead = (rig: RoomRig) => 2 - rig.board.truth.pose.x - rig.view.outline.front;

test.each(WHEELED)(
  'a %s at top speed stops short of a wall, says why, and can leave',
  async (model) => {
    const rig = await guarded({ model });
    const { topSpeed } = MODELS[model];
    await rig.drive(topSpeed, 0, 0.3);
    expect(rig.node.driving.applied.linear).toBeCloseTo(topSpeed, 6);
    await rig.drive(topSpeed, 0, 3 + 2 / topSpeed);
    expect(gapAhead(rig)).toBeGreaterThan(0.08);
    expect(gapAhead(rig)).toBeLessThan(0.15);
    expect(rig.board.truth.pwm).toEqual({ left: 0, right: 0 });
    const states = rig.graph.all('guard/state').map(({ data }) => JSON.parse(data));
    expect(states).toContainEqual(
      expect.objectContaining({ state: 'slowing', reason: 'obstacle' }),
    );
    expect(rig.guardState()).toMatchObject({ state: 'holding', reason: 'obstacle' });
    expect(rig.node.guard.holding).toMatch(/obstacle is in its way/);
    expect(rig.status('guard')).toMatchObject({ level: 1, message: rig.node.guard.holding });

    await rig.drive(0, 2, 4);
    expect(rig.board.truth.pose.yaw).toBeGreaterThan(2);
    expect(rig.node.guard.holding).toBeUndefined();
    expect(rig.contacts).toEqual([]);
  },
);

test('without the guard, the wall stops the robot, and the switch is live', async () => {
  const rig = await guarded({ parameters: { 'guard.margin': 0.4 } });
  await rig.drive(0.5, 0, 6);
  expect(gapAhead(rig)).toBeCloseTo(0.42, 1);
  rig.parameters.set({ 'guard.enabled': false });
  await rig.drive(0.5, 0, 1.5);
  expect(gapAhead(rig)).toBeCloseTo(0.01, 1);
  expect(rig.contacts[0][0]).toBeCloseTo(rig.view.outline.front, 1);
  expect(rig.guardState().state).toBe('off');
});

test.each([
  [true, 0.08, 0.15],
  [false, 0, 0.07],
])(
  'a JetBot-mini with guard.enabled %s ends %d to %d m from the crate',
  async (enabled, least, most) => {
    const [clock, graph] = [new VirtualClock(), new MemoryGraph()];
    const values = { sim: true, 'simulator.scan': true, 'guard.enabled': enabled };
    const parameters = new ParameterStore(DRIVER_PARAMETERS, { ...values, model: 'jetbot_mini' });
    const log = { info() {}, warn() {}, error() {} };
    const { base, lidar, truePose } = await openBase(parameters, clock, log);
    new DriverNode({ base, lidar, graph, parameters, clock, kept: new KeptInMemory() }, [graph]);
    base.start();
    clock.every(0.05, () => graph.send('cmd_vel', TWIST, twist(0.68)));
    await clock.run(6);
    const gap = 1.2 - truePose!().x - outlineOf(MODELS.jetbot_mini).front;
    expect(gap).toBeGreaterThan(least);
    expect(gap).toBeLessThan(most);
  },
);

test('a command is only ever slowed, and along its own arc', async () => {
  const rig = await guarded();
  const shares: number[] = [];
  for (let step = 0; step < 100; step++) {
    await rig.drive(0.8, 0.2, 0.05);
    const { linear, angular } = rig.node.driving.applied;
    expect(angular).toBeCloseTo(linear / 4, 9);
    shares.push(linear / 0.8);
  }
  expect([Math.max(...shares), Math.min(...shares)]).toEqual([1, 0]);
  expect(shares.filter((share) => share > 0 && share < 1).length).toBeGreaterThan(10);
});

test.each(WHEELED)('a %s passes a door 20 cm wider than itself, off centre too', async (model) => {
  const half = outlineOf(MODELS[model]).halfWidth + 0.1;
  for (const [offset, speed] of [
    [0, MODELS[model].topSpeed],
    [0.05, 0.3],
  ]) {
    const posts = [
      rectangle([0.8, offset + half], [0.95, 2]),
      rectangle([0.8, -2], [0.95, offset - half]),
    ];
    const rig = await guarded({ model, walls: new Walls([rectangle([-3, -2], [4, 2]), ...posts]) });
    await rig.drive(speed, 0, 1.2 / speed + 0.6);
    expect(rig.board.truth.pose.x).toBeGreaterThan(1.15);
    expect(rig.contacts).toEqual([]);
  }
});

test('a robot that was put down 2 cm from two walls may leave, but come no nearer', async () => {
  const { front, halfWidth } = outlineOf(MODELS.ugv_rover);
  const rig = await guarded({
    walls: new Walls([rectangle([-3, -2], [front + 0.02, halfWidth + 0.025])]),
  });
  for (const [linear, angular] of [
    [0.2, 0],
    [0.01, 0],
    [0, 1],
  ])
    await rig.drive(linear, angular, 0.5);
  expect(rig.board.truth.pose).toEqual({ x: 0, y: 0, yaw: 0 });
  await rig.drive(-0.2, 0, 4);
  expect(rig.board.truth.pose.x).toBeLessThan(-0.3);
  expect(rig.contacts).toEqual([]);
});

test('reversing is slow into a blanked sector, and at full speed where the lidar sees', async () => {
  const kit = await guarded();
  await kit.drive(-1, 0, 1);
  expect(kit.node.driving.applied.linear).toBeCloseTo(-0.15, 9);
  expect(kit.guardState()).toMatchObject({ state: 'slowing', reason: 'blind' });
  const open = await guarded({ parameters: { 'lidar.blanked': [0, 0] } });
  await open.drive(-1, 0, 1);
  expect(open.node.driving.applied.linear).toBe(-1);
  await open.drive(-1, 0, 5);
  expect([open.guardState().state, open.contacts]).toEqual(['holding', []]);
});

test('a wall that has just passed into the blanked sector still counts', async () => {
  const rig = await guarded({ walls: new Walls([rectangle([-3, -2], [0.3, 2])]) });
  while (rig.board.truth.pose.yaw < 3) await rig.drive(0, 3, 0.05);
  await rig.drive(-0.15, 0, 2.5);
  expect([rig.guardState().state, rig.contacts]).toEqual(['holding', []]);
});

test('on a scan over 0.5 s old the robot only reverses and turns, slowly', async () => {
  const rig = await guarded();
  await rig.drive(0.2, 0, 1);
  rig.device.faults.rotorStopped = true;
  await rig.drive(0.2, 0, 0.3);
  expect(rig.node.driving.applied.linear).toBe(0.2);
  await rig.drive(0.2, 0.5, 0.25);
  expect(rig.node.driving.applied).toEqual({ linear: 0, angular: 0 });
  expect(rig.node.guard.holding).toMatch(/no scan from the last 0.5 s/);
  await rig.drive(-1, 0, 0.2);
  expect(rig.node.driving.applied.linear).toBeCloseTo(-0.15, 9);
  await rig.drive(0, 5, 0.2);
  expect(rig.node.driving.applied.angular).toBeCloseTo(0.88, 2);
  rig.device.faults.rotorStopped = false;
  await rig.drive(0.2, 0, 0.5);
  expect(rig.node.driving.applied.linear).toBe(0.2);
});

test('an obstacle that appears stops the robot at that scan, without another command', async () => {
  const walls = new Walls([HALL]);
  const rig = await guarded({ walls });
  await rig.drive(0.3, 0, 1);
  walls.distance = () => 0.16;
  const scans = rig.graph.all('scan');
  while (!(scans.at(-1).ranges[90] < 0.2)) await rig.run(0.002);
  expect(rig.node.driving.applied.linear).toBe(0);
});

test('a covered lidar is not taken for an empty room', async () => {
  const rig = await guarded();
  rig.device.faults.covered = true;
  await rig.drive(1, 0, 0.5);
  expect(rig.node.driving.applied.linear).toBeCloseTo(0.15, 9);
});

test('when the guard lets go, the acceleration limit still holds', async () => {
  const rig = await guarded({ parameters: { 'limits.linear_acceleration': 0.5 } });
  rig.device.faults.rotorStopped = true;
  await rig.drive(0.05, 0, 0.6);
  await rig.drive(0.8, 0, 2);
  rig.device.faults.rotorStopped = false;
  await rig.drive(0.8, 0, 0.6);
  expect(rig.node.driving.applied.linear).toBeGreaterThan(0.1);
  expect(rig.node.driving.applied.linear).toBeLessThanOrEqual(0.3);
});

describe("another node's scan", () => {
  /** A lidar that faces backwards and sees a ring at 3 m, but for `near` at the robot's nose. */
  async function forwardSpeedWith({ near = 3, age = 0, frame_id = 'laser', ...fields }) {
    const parameters = {
      'guard.enabled': true,
      'lidar.mounting.yaw': Math.PI,
      'lidar.mounting.x': 0,
    };
    const rig = await createRig({ parameters });
    for (let step = 0; step < 3; step++) {
      const time = rig.clock.date() - age;
      rig.graph.send('scan', LASER_SCAN, {
        header: { stamp: { sec: Math.floor(time), nanosec: (time % 1) * 1e9 }, frame_id },
        ...{ angle_min: -Math.PI, angle_increment: Math.PI / 360, time_increment: 0 },
        ...{ range_min: 0.15, range_max: 12 },
        ranges: Array.from({ length: 720 + step }, (_, beam) => (beam < 10 ? near : 3)),
        ...fields,
      });
      await rig.drive(0.3, 0, 0.1);
    }
    return rig.node.driving.applied.linear;
  }

  test.each([
    ['shows a free way', {}, 0.3],
    ['shows an obstacle, by the mounting', { near: 0.2 }, 0],
    ['shows one too near to measure', { near: -Infinity }, 0],
    ['runs clockwise', { near: 0.2, angle_min: Math.PI, angle_increment: -Math.PI / 360 }, 0],
    [
      "is in the robot's own frame, where that obstacle is behind",
      { near: 0.2, frame_id: 'base_link' },
      0.3,
    ],
    ['has 0 for no echo', { near: 0, range_min: 0 }, 0.3],
    ["shows the robot's own mast", { near: 0.1, range_min: 0.05 }, 0.3],
    ['was stamped 0.6 s ago', { age: 0.6 }, 0],
    ['is stamped in the future', { age: -100 }, 0.3],
    ['has no echo at all', { ranges: Array(720).fill(Infinity) }, 0.15],
    ['is empty', { ranges: [] }, 0],
    ['has no angles', { angle_increment: NaN }, 0],
  ])('that %s', async (_, scan, speed) => {
    expect(await forwardSpeedWith(scan)).toBeCloseTo(speed, 9);
  });

  test('is not subscribed to while the guard is off', async () => {
    const { graph, parameters } = await createRig({ settle: 0 });
    for (const enabled of [true, false, true]) {
      expect(graph.subscriptions.has('scan')).toBe(!enabled);
      parameters.set({ 'guard.enabled': enabled });
    }
  });
});

test('in random drives the guarded robot touches no wall in sight, where an unguarded one does', async () => {
  const tally = await driveAtRandom(60);
  expect(tally).toMatchObject({ touchedInSight: [], trapped: [] });
  expect(Math.min(tally.fast, tally.held)).toBeGreaterThan(10);
  expect((await driveAtRandom(10, { guarded: false })).touchedInSight.length).toBeGreaterThan(0);
});
