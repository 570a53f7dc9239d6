import { ScanMaker } from '../../src/lidar/scan-maker';
import { turnBetween } from '../../src/lidar/scan-match';
import { DEGREE, toEuler, wrapAngle } from '../../src/robot/geometry';
import { MODEL_NAMES } from '../../src/robot/models';
import { compose, ORIGIN } from '../../src/robot/planar';
import { distanceToWall } from '../../src/sim/room';
import { described } from '../node/described';
import { byChild, lookUp } from '../support/frames';
import { createRoomRig, type RoomRig } from './room-rig';
import { BARE, readTurns, simulatedBytes } from './streams';

const quantile = (values: number[], share: number) =>
  values.sort((a, b) => a - b)[Math.floor(share * values.length)];

/** In whole degrees from the nose. */
function bearingsWhere(rig: RoomRig, fits: (range: number) => boolean) {
  const { ranges, angle_min, angle_increment } = rig.graph.last('scan');
  const bearing = (beam) =>
    Math.round(wrapAngle(angle_min + beam * angle_increment + rig.view.mounting.yaw) / DEGREE);
  return [...ranges].flatMap((range, beam) => (fits(range) ? [bearing(beam)] : []));
}

function scanOf(options, view = BARE) {
  const maker = new ScanMaker(0);
  return readTurns(simulatedBytes(0.3, options), (turn) => maker.make(turn, view, () => ORIGIN))
    .turns[0];
}

test.each([
  ['ld06', 0, 360, 12],
  ['d500', 0, 360, 12],
  ['d500', 450, 450, 12],
  ['stl27l', 0, 1440, 25],
])(
  "a %s with lidar.beams %i gives %i beams, by slam_toolbox's count too",
  async (lidar, asked, beams, reach) => {
    const rig = await createRoomRig({
      parameters: { 'simulator.lidar': lidar, 'lidar.beams': asked },
    });
    const scans = rig.graph.all('scan');
    expect(scans.length).toBeGreaterThanOrEqual(13);
    for (const { ranges, intensities, angle_min, angle_max, angle_increment, range_max } of scans) {
      const [first, last, step] = [angle_min, angle_max, angle_increment].map(Math.fround);
      expect([ranges.length, intensities.length, Math.round((last - first) / step) + 1]).toEqual([
        beams,
        beams,
        beams,
      ]);
      expect(range_max).toBe(reach);
    }
    expect(quantile(rig.errorsOf(scans.at(-1), ORIGIN), 0.9)).toBeLessThan(0.035);
  },
);

test.each([
  [{}, [0.0398, 0, 0.147, Math.PI / 2]],
  [
    {
      'lidar.mounting.x': 0,
      'lidar.mounting.y': -0.05,
      'lidar.mounting.z': 0.3,
      'lidar.mounting.yaw': -1.5,
    },
    [0, -0.05, 0.3, -1.5],
  ],
])('with %j the scan lands on the walls by way of its transform', async (values, place) => {
  const rig = await createRoomRig({ parameters: { ...values, frame_prefix: 'a_' } });
  const { header, ranges, angle_min, angle_increment } = rig.graph.last('scan');
  const { position, rotation } = lookUp(
    byChild(rig.graph.all('/tf_static')),
    'a_base_footprint',
    header.frame_id,
  );
  const { yaw } = toEuler(rotation);
  [position.x, position.y, position.z, yaw].forEach((value, index) =>
    expect(value).toBeCloseTo(place[index], 6),
  );
  const errors = [...ranges].map((range, beam) =>
    Math.abs(
      range - distanceToWall({ ...position, yaw: yaw + angle_min + beam * angle_increment }),
    ),
  );
  expect(quantile(errors.filter(Number.isFinite), 0.9)).toBeLessThan(0.035);
});

test.each(MODEL_NAMES)(
  "%s's lidar_link follows the mounting without a lidar of our own",
  (model) => {
    const frames = described({
      model,
      'lidar.mounting.yaw': Math.PI,
      'lidar.mounting.z': 0.2,
    }).pose();
    const { position, rotation } = lookUp(frames, 'base_footprint', 'lidar_link');
    expect([position.z, Math.abs(rotation.z)]).toEqual([
      expect.closeTo(0.2, 6),
      expect.closeTo(1, 6),
    ]);
  },
);

test.each([
  ['turning left', 0, 5],
  ['turning right', 0, -5],
  ['driving an arc', 0.6, 3],
])('while %s, a scan shows the room as it was at its stamp', async (_, linear, angular) => {
  const rig = await createRoomRig({ parameters: { 'lidar.blanked': [0, 0] }, settle: 3 });
  await rig.drive(linear, angular, 1.5);
  const poses = new Map<number, any>();
  rig.clock.every(0.001, () =>
    poses.set(Math.round(rig.clock.date() * 1000), rig.board.truth.pose),
  );
  await rig.drive(linear, angular, 1);
  const errors = rig.graph
    .all('scan')
    .slice(-8)
    .flatMap((scan) => {
      const { sec, nanosec } = scan.header.stamp;
      return rig.errorsOf(scan, poses.get(Math.round(sec * 1000 + nanosec / 1e6)));
    });
  // Uncorrected, the ends of a turn are 7° out, and this is 0.2 m.
  expect(quantile(errors, 0.8)).toBeLessThan(0.04);
});

test("the kits' rear quarter is NaN, and the owner's sectors take its place", async () => {
  const kit = bearingsWhere(await createRoomRig(), Number.isNaN);
  expect(kit.filter((bearing) => Math.abs(bearing) > 135)).toHaveLength(89);
  expect(kit.length).toBeLessThan(94);
  const blanked = [-10.5, 10.5, 79.5, 100.5].map((degrees) => degrees * DEGREE);
  const own = bearingsWhere(
    await createRoomRig({ parameters: { 'lidar.blanked': blanked } }),
    Number.isNaN,
  );
  const inSectors = own.filter(
    (bearing) => Math.abs(bearing) <= 10 || Math.abs(bearing - 90) <= 10,
  );
  expect(inSectors).toHaveLength(42);
  expect(own.length).toBeLessThan(46);
});

test("no echo is +inf, too near is -inf, and the robot's own body is NaN", () => {
  const inQuarter = ({ yaw }) =>
    [Infinity, 0.004, 0.1, 1][Math.floor((wrapAngle(yaw) + Math.PI) / (Math.PI / 2)) % 4];
  // The lidar stands just beyond the robot's rear right corner.
  const view = {
    ...BARE,
    mounting: { x: -0.225, y: -0.225, z: 0, yaw: 0 },
    outline: { front: 0.2, rear: -0.2, halfWidth: 0.2 },
  };
  const { ranges } = scanOf({ model: 'ld06', distanceToWall: inQuarter }, view);
  expect([45, 135, 225, 315].map((beam) => ranges[beam])).toEqual([
    Infinity,
    -Infinity,
    NaN,
    expect.closeTo(1, 1),
  ]);
});

test('lost packets leave NaN, and a covered lidar clears nothing', async () => {
  const rig = await createRoomRig({ model: 'ugv02' });
  rig.device.faults.damagedShare = 0.3;
  await rig.run(1);
  expect(bearingsWhere(rig, Number.isNaN).length).toBeGreaterThan(50);
  expect(bearingsWhere(rig, (range) => range === Infinity).length).toBeLessThan(4);
  Object.assign(rig.device.faults, { damagedShare: 0, covered: true });
  await rig.run(0.3);
  expect(bearingsWhere(rig, Number.isNaN)).toHaveLength(360);
});

test('scans go on without the board, and a reset of odometry does not bend one', async () => {
  const rig = await createRoomRig();
  await rig.drive(0.2, 2, 1);
  await rig.drive(0, 0, 1.5);
  rig.graph.all('scan').length = 0;
  await rig.call('odom/reset');
  await rig.run(0.3);
  rig.cable.unplug();
  await rig.run(1);
  expect(rig.graph.all('scan').length).toBeGreaterThanOrEqual(12);
  for (const scan of rig.graph.all('scan')) {
    expect(quantile(rig.errorsOf(scan, rig.board.truth.pose), 0.8)).toBeLessThan(0.035);
  }
});

describe('a turn measured against the room', () => {
  const pointsAt = (pose, options = {}) => {
    const { ranges, angleMin, angleStep } = scanOf(
      { pose: () => pose, ...options },
      { ...BARE, blanked: [2.36, -2.36] },
    );
    const at = (x, beam) =>
      compose({ ...ORIGIN, yaw: angleMin + beam * angleStep }, { ...ORIGIN, x });
    return [...ranges].map(at).filter(({ x }) => Number.isFinite(x));
  };

  test.each([335, 361, 388, -385])('is %i° to 0.3°, though the robot slid', (degrees) => {
    const after = pointsAt({ x: 0.1, y: -0.08, yaw: degrees * DEGREE }, { seed: 2 });
    const turned = turnBetween(pointsAt(ORIGIN), after, Math.sign(degrees) * 2 * Math.PI);
    expect(Math.abs(turned! / DEGREE - degrees)).toBeLessThan(0.3);
  });

  test('is not known in a round room, or in another room', () => {
    const round = pointsAt(ORIGIN, { distanceToWall: () => 2 });
    expect(turnBetween(round, round, 0)).toBeUndefined();
    expect(turnBetween(pointsAt(ORIGIN), round, 0)).toBeUndefined();
  });
});
