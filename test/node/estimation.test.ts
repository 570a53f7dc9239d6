import { DEGREE, toEuler, wrapAngle } from '../../src/robot/geometry';
import { FRAMES } from '../base/waveshare/decode';
import { driveSquare, poseError } from './square';
import { createRig, type Rig } from './rig';

/** A level ros frame whose IMU is alive. */
const frame = (index: number, fields = {}) =>
  FRAMES.ros({ L: 0, R: 0, ax: index % 7, ay: 0, gz: 0, odl: 0, odr: 0, ...fields });
const playedRig = (parameters = {}) => createRig({ board: false, settle: 0, parameters });

function largestStep(rig: Rig) {
  const poses = rig.graph
    .all('odom')
    .map(({ pose: { pose } }) => ({ ...pose.position, yaw: toEuler(pose.orientation).yaw }));
  const steps = poses.slice(1).map((pose, i) => ({
    metres: Math.hypot(pose.x - poses[i].x, pose.y - poses[i].y),
    radians: Math.abs(wrapAngle(pose.yaw - poses[i].yaw)),
  }));
  return {
    metres: Math.max(...steps.map((s) => s.metres)),
    radians: Math.max(...steps.map((s) => s.radians)),
  };
}

describe("with owners' figures: 1 cm totals, 1 °/s of bias and twice the nominal track", () => {
  test.each([1, 2, 3, 4, 5])('a 2 m square closes within 5 cm and 2° (seed %d)', async (seed) => {
    const rig = await createRig({ board: { seed }, settle: 30 });
    await driveSquare(rig);
    const { metres, degrees } = poseError(rig);
    expect(metres).toBeLessThan(0.05);
    expect(degrees).toBeLessThan(2);
    const { covariance } = rig.graph.last('odom').pose;
    expect(3 * Math.sqrt(covariance[0] + covariance[7])).toBeGreaterThan(metres);
    expect(3 * Math.sqrt(covariance[35])).toBeGreaterThan(degrees * DEGREE);
  });

  test('ten minutes at rest drift under 0.5°', async () => {
    const rig = await createRig();
    rig.graph.listening = false;
    await rig.run(600);
    rig.graph.listening = true;
    await rig.run(0.1);
    expect(poseError(rig).degrees).toBeLessThan(0.5);
    expect(Math.abs(toEuler(rig.graph.last('imu').orientation).yaw)).toBeLessThan(0.5 * DEGREE);
    expect(
      rig.graph.last('imu').angular_velocity.z - rig.graph.last('imu/data_raw').angular_velocity.z,
    ).toBeCloseTo(DEGREE, 3);
  });
});

test.each([
  ['ugv_rover', 'arm', 'the encoders', 0.05],
  ['ugv01', 'none', "the encoders' speeds", 0.1],
  ['ugv02', 'arm', "the encoders' speeds", 0.15],
  ['wave_rover', 'none', 'the commanded speed', 0.15],
] as const)(
  '%s with %s follows an arc by %s and the gyro',
  async (model, module, source, metres) => {
    const rig = await createRig({ board: { model, module }, settle: 3 });
    await rig.drive(0.25, 0.6, 5);
    await rig.run(2);
    expect(poseError(rig).metres).toBeLessThan(metres);
    expect(poseError(rig).degrees).toBeLessThan(3);
    expect(rig.status('odometry').message).toBe(`Distance from ${source}, heading from the gyro.`);
    const commanded = source === 'the commanded speed';
    expect(rig.graph.last('odom').twist.covariance[0] > 0.01).toBe(commanded);
    expect(rig.graph.last('joint_states').header.frame_id).toBe(commanded ? 'commanded' : '');
  },
);

test.each([
  ['by the gyro', {}],
  [
    'by a track multiplier without it',
    { 'odom.use_gyro': false, 'wheels.track_multiplier': 400 / 180 },
  ],
])('maps smear: half a real turn shows as half a turn, %s', async (_, parameters) => {
  const rig = await playedRig(parameters);
  await rig.stream(2, frame);
  // The wheels imply 400° on the nominal track, while the gyro reads 45 °/s for 4 s.
  const centimetres = (400 * DEGREE * 0.172 * 100) / 2;
  const turned = (share) => ({
    odl: -Math.trunc(centimetres * share),
    odr: Math.trunc(centimetres * share),
  });
  await rig.stream(4, (i) => frame(i, { ...turned((i + 1) / 80), gz: 45 * 16.4 }));
  await rig.stream(1, (i) => frame(i, turned(1)));
  expect(Math.abs(wrapAngle(rig.pose().yaw - Math.PI))).toBeLessThan(DEGREE);
});

test('the reported speed jumps between 0.19 and 0.38, and the twist stays smooth', async () => {
  const rig = await playedRig();
  await rig.stream(4, (i) => {
    const [speed, total] = [i % 2 ? 0.19 : 0.38, Math.trunc(i * 0.05 * 28.5)];
    return frame(i, { L: speed, R: speed, odl: total, odr: total });
  });
  for (const { twist } of rig.graph.all('odom').slice(-50))
    expect(twist.twist.linear.x).toBeCloseTo(0.285, 1.6);
});

describe('frames that a busy computer reads in bunches', () => {
  const stamps = (rig: Rig) =>
    rig.graph.all('odom').map(({ header: { stamp } }) => stamp.sec + stamp.nanosec / 1e9);
  async function stall(rig: Rig, seconds: number) {
    rig.host.freeze();
    await rig.run(seconds);
    rig.host.thaw();
  }

  test('and single frames that it reads late cost no heading', async () => {
    const rig = await createRig({ settle: 10 });
    for (let step = 0; step < 150; step++) {
      await rig.drive(0.1, step % 30 < 8 ? 1.5 : 0, 0.1);
      if (step % 30 < 8) await stall(rig, 0.04 + (step % 7) / 100);
    }
    await rig.run(1);
    const error = rig.pose().yaw - rig.board.truth.pose.yaw;
    expect(Math.abs(Math.atan2(Math.sin(error), Math.cos(error)))).toBeLessThan(2 * DEGREE);
  });

  test.each([0.17, 0.42, 0.9, 4])(
    'keep their spacing and the heading, after %d s',
    async (late) => {
      const rig = await createRig({ settle: 10 });
      for (let turn = 0; turn < 12; turn++) {
        await rig.drive(0.1, turn % 3 === 0 ? -1.5 : 1.5, 0.6);
        await stall(rig, late);
        await rig.drive(0.1, 0, 0.4);
      }
      await rig.run(1);
      expect(poseError(rig).degrees).toBeLessThan(3);
      const times = stamps(rig);
      const gaps = times.slice(1).map((time, index) => time - times[index]);
      expect(Math.min(...gaps)).toBeGreaterThan(0);
      expect(Math.max(...gaps)).toBeLessThan(0.2);
    },
  );
});

describe('the pose never jumps', () => {
  test('when the board reboots or the cable is pulled', async () => {
    const rig = await createRig();
    await rig.drive(0.3, 0.5, 5);
    rig.board.reboot();
    await rig.drive(0.3, 0.5, 10);
    rig.cable.unplug();
    await rig.drive(0.3, 0.5, 2);
    rig.cable.plugged = true;
    await rig.drive(0.3, 0.5, 3);
    expect(largestStep(rig).metres).toBeLessThan(0.035);
    expect(largestStep(rig).radians).toBeLessThan(0.1);
  });

  test.each([
    ['a damaged total', (i) => (i === 30 ? { odl: 9, odr: 900 } : { odl: 900 + i, odr: 900 + i })],
    ['totals that start again unannounced', (i) => ({ odl: i % 20, odr: i % 20 })],
    [
      'totals that change their sign',
      (i) => ({ odl: (i < 30 ? 1 : -1) * 500 + i, odr: (i < 30 ? 1 : -1) * 500 + i }),
    ],
  ])('on %s', async (_, totals) => {
    const rig = await playedRig();
    await rig.stream(3, (i) => frame(i, totals(i)));
    expect(largestStep(rig).metres).toBeLessThan(0.02);
    expect(rig.pose().x).toBeGreaterThan(0.45);
  });
});

describe('the IMU', () => {
  test('all six values freeze mid-drive, and odometry steers by the wheels', async () => {
    const rig = await playedRig();
    await rig.stream(2, frame);
    await rig.stream(1, (i) => frame(i >> 1, { odl: i, odr: i }));
    expect([rig.status('imu').level, rig.graph.all('imu').length]).toEqual([0, 60]);
    await rig.stream(2, (i) => frame(0, { gz: 332, odl: 20 + i, odr: 20 + i }));
    expect(rig.status('imu')).toMatchObject({ level: 2, message: expect.stringMatching(/frozen/) });
    expect(rig.graph.all('imu').length).toBeLessThan(68);
    // Believed, 332 counts would have turned it by 40°.
    expect(Math.abs(rig.pose().yaw)).toBeLessThan(7 * DEGREE);
    await rig.stream(2, (i) => frame(i, { odl: 60, odr: 60 }));
    expect(rig.status('imu').level).toBe(0);
  });

  test.each(['frozen', 'garbage'] as const)(
    'that is %s is reported once, and kept out of imu and odom',
    async (imu) => {
      const rig = await createRig({ settle: 3 });
      rig.board.setFaults({ imu });
      await rig.drive(0.2, 0, 1);
      const published = rig.graph.all('imu').length;
      await rig.drive(0.2, 1, 4);
      await rig.run(2);
      expect(rig.graph.all('imu')).toHaveLength(published);
      expect(poseError(rig).degrees).toBeLessThan(4);
      expect(rig.logged(/^The IMU/)).toHaveLength(1);
      expect(await rig.call('imu/calibrate')).toMatchObject({ success: false });
    },
  );

  test.each(Object.entries(FRAMES))('has an orientation on the %s dialect', async (_, line) => {
    const rig = await playedRig();
    await rig.stream(0.2, () => line());
    const { orientation, orientation_covariance } = rig.graph.last('imu');
    expect(orientation_covariance[0]).toBeGreaterThan(0);
    expect(Math.abs(toEuler(orientation).roll)).toBeGreaterThan(0.005);
  });

  test('of the general firmware is polled, and gives the true tilt', async () => {
    const rig = await createRig({ board: { model: 'ugv01' } });
    rig.board.setGround({ roll: 0.1, pitch: -0.2 });
    await rig.run(10);
    expect(rig.sent(126).length).toBeGreaterThan(150);
    expect(toEuler(rig.graph.last('imu').orientation)).toMatchObject({
      roll: expect.closeTo(0.1, 1.5),
      pitch: expect.closeTo(-0.2, 1.5),
    });
    expect(rig.graph.last('imu/data_raw').orientation_covariance[0]).toBe(-1);
  });

  test("marks its acceleration absent where an arm's tip has taken the keys", async () => {
    const rig = await createRig({ board: { module: 'arm' } });
    expect(rig.graph.last('imu')).toMatchObject({
      linear_acceleration: { x: 0, y: 0, z: 0 },
      linear_acceleration_covariance: { 0: -1 },
    });
  });

  test('is calibrated on request, but not while the robot moves', async () => {
    const rig = await createRig();
    expect(await rig.call('imu/calibrate')).toEqual({
      success: true,
      message: expect.stringMatching(/, -(0\.9|1\.0)\d °\/s/),
    });
    const disturbed = rig.graph.call('imu/calibrate');
    await rig.drive(0.1, 0, 2.5);
    expect(await disturbed).toMatchObject({
      success: false,
      message: expect.stringMatching(/moved/),
    });
    expect(await rig.call('imu/calibrate')).toMatchObject({
      success: false,
      message: expect.stringMatching(/moving/),
    });
  });
});

test('the user cannot tell the units of feedback fields', async () => {
  const rig = await playedRig();
  await rig.stream(0.1, (i) => frame(i, { v: 1166, mx: 16, my: -75, mz: 549 }));
  expect(rig.graph.last('battery_state').voltage).toBeCloseTo(11.66);
  expect(rig.graph.last('imu').linear_acceleration.z).toBeCloseTo(9.81);
  expect(
    Math.hypot(...(Object.values(rig.graph.last('imu/mag').magnetic_field) as number[])),
  ).toBeCloseTo(0.83e-4, 6);
});

describe('the battery', () => {
  test.each([
    [0, NaN, false, 2],
    [9, 0, true, 2],
    [10.2, 0.075, true, 1],
    [12.6, 1, true, 0],
    [14, 1, true, 0],
  ])(
    'percentage is published as 0 to 1, not 0-100: %d V is %d',
    async (volts, percentage, present, level) => {
      const rig = await playedRig();
      await rig.stream(2, (i) => frame(i, { v: volts * 100 }));
      expect(rig.graph.last('battery_state')).toMatchObject({
        percentage: Number.isNaN(percentage) ? NaN : expect.closeTo(percentage),
        ...{
          present,
          current: NaN,
          charge: NaN,
          capacity: NaN,
          design_capacity: NaN,
          temperature: NaN,
        },
        cell_voltage: [NaN, NaN, NaN],
      });
      expect(rig.status('battery').level).toBe(level);
    },
  );

  test('percentage cannot be had on the OLED: it ignores a sag, and can be shown', async () => {
    const rig = await playedRig();
    await rig.stream(2, (i) => frame(i, { v: 1170 }));
    await rig.stream(0.5, (i) => frame(i, { v: 950 }));
    const { voltage, percentage } = rig.graph.last('battery_state');
    expect([voltage, percentage, rig.logged(/battery/)]).toEqual([9.5, expect.closeTo(0.7), []]);
    void rig.graph.call('oled/set', {
      lines: [`${Math.round(percentage * 100)} %`],
      first_line: 0,
    });
    await rig.stream(0.2, frame);
    expect(rig.sent(3)[0].Text).toBe('70 %');
  });

  test('levels are parameters', async () => {
    const rig = await playedRig();
    rig.parameters.set({ 'battery.low_voltage': 11.5 });
    await rig.stream(2, frame);
    expect(rig.status('battery').message).toMatch(/low/);
  });
});

test('the transform agrees with odom, can be switched off, and odom/reset goes back to the origin', async () => {
  const rig = await createRig({ parameters: { frame_prefix: 'a/' } });
  await rig.drive(0.3, 0.5, 2);
  const odomTransforms = () =>
    rig.graph
      .all('/tf')
      .flatMap(({ transforms }) => transforms)
      .filter((t) => t.header.frame_id === 'a/odom');
  const { header, pose } = rig.graph.last('odom');
  expect(odomTransforms().at(-1)).toEqual({
    header,
    child_frame_id: 'a/base_footprint',
    transform: { translation: pose.pose.position, rotation: pose.pose.orientation },
  });
  rig.parameters.set({ 'odom.publish_tf': false });
  const count = odomTransforms().length;
  await rig.run(2);
  expect(odomTransforms()).toHaveLength(count);
  const { position } = rig.graph.last('joint_states');
  expect(((position[0] + position[1]) / 2) * 0.04).toBeCloseTo(0.3 * 2.55, 1);
  await rig.call('odom/reset');
  await rig.run(0.1);
  expect(rig.pose()).toEqual({ x: 0, y: 0, yaw: 0 });
});
