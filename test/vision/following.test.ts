import { ballAt, TAG } from '../../src/sim/camera/props';
import { sampleOf } from '../support/extent';
import { degreesOff, offCourse } from './support/measures';
import { createVisionRig } from './support/rig';

const LINE = { 'vision.follow': 'line', 'vision.drive': true };
const BALL = { 'vision.follow': 'colour' };
const NO_POWER = { left: 0, right: 0 };

describe('the line', () => {
  test.each(
    sampleOf([
      ['a UGV Rover with a gimbal, whose wheels skid', {}],
      ['a UGV Beast with a fixed camera', { model: 'ugv_beast', module: 'none' }],
    ]),
  )('is followed round the course within 5 cm by %s', async (_, board) => {
    const { truth, worst } = await createVisionRig(LINE, { board, rate: 10 });
    const off = await worst(34, () => offCourse(truth.pose));
    expect(off).toBeLessThan(0.05);
    expect(truth.pose.yaw).toBeLessThan(-2 * Math.PI + 0.2);
  });

  test.each([
    ['it ends', { hasLine: false }],
    ['the camera goes', { camera: 'gone' }],
    ['the camera repeats its last picture', { camera: 'frozen' }],
  ])(
    'the motors lose their power within 0.4 s when %s, and cmd_vel is left to others',
    async (_, change) => {
      const { rig, truth, world, sent } = await createVisionRig(LINE);
      await rig.run(1.5);
      expect(truth.velocity.linear).toBeGreaterThan(0.1);
      Object.assign(world, change);
      await rig.run(0.4);
      expect(truth.pwm).toEqual(NO_POWER);
      await rig.run(0.2);
      sent.length = 0;
      await rig.run(1);
      expect(sent).toEqual([]);
    },
  );

  test('nothing drives before vision.drive, and teleop outranks it after', async () => {
    const { rig, truth, vision, sent } = await createVisionRig({ 'vision.follow': 'line' });
    await rig.run(1);
    expect(sent).toEqual([]);
    expect(vision.status().following).toMatch(/wait for vision.drive/);
    vision.parameters.set({ 'vision.drive': true });
    await rig.drive(-0.1, 0, 1.5, 'cmd_vel_teleop');
    expect(sent.at(-1).linear.x).toBeGreaterThan(0.1);
    expect(truth.velocity.linear).toBeLessThan(-0.05);
  });

  test('releasing the emergency stop does not set the robot off again', async () => {
    const { rig, truth, vision } = await createVisionRig(LINE);
    await rig.run(1);
    await rig.call('emergency_stop', { data: true });
    await rig.run(0.5);
    await rig.call('emergency_stop', { data: false });
    await rig.run(1);
    expect(truth.pwm).toEqual(NO_POWER);
    expect(vision.parameters.get('vision.drive')).toBe(false);
  });

  test('it joins publishers of TwistStamped instead of clashing with them', async () => {
    const { rig, vision, sent } = await createVisionRig(LINE);
    vision.graph.setPublishers('cmd_vel', ['geometry_msgs/msg/TwistStamped']);
    await rig.run(0.5);
    expect(sent.at(-1).twist.linear.x).toBeCloseTo(0.2);
  });
});

describe('a target', () => {
  test.each([
    [30, 0.04],
    [6, 0.04],
    [15, 0.12],
  ])(
    'the gimbal keeps the rolling ball within 5° at %d pictures a second, %d s late',
    async (rate, delay) => {
      const { rig, world, worst, camera, ball, sent } = await createVisionRig(BALL, {
        rate,
        delay,
      });
      world.ball = ballAt;
      await rig.run(2);
      const off = await worst(8, () => degreesOff(camera(), ball()));
      expect(off).toBeLessThan(5);
      expect(sent).toEqual([]);
    },
  );

  test.each([
    ['the ball', { ball: () => undefined }],
    ['the camera', { camera: 'gone' }],
  ])('the gimbal stands within 0.6 s when %s goes', async (_, change) => {
    const { rig, world, truth } = await createVisionRig(BALL);
    world.ball = ballAt;
    await rig.run(1.2);
    Object.assign(world, change);
    await rig.run(0.6);
    const { gimbal } = truth;
    await rig.run(1);
    expect(gimbal!.pan).toBeGreaterThan(0.2);
    expect(truth.gimbal).toEqual(gimbal);
  });

  test.each([
    ['pan_tilt', 0.5],
    ['none', 0.5],
    ['pan_tilt', 1.25],
  ])('with module %s the base faces the ball and keeps %d m from it', async (module, distance) => {
    const given = { ...BALL, 'vision.drive': true, 'vision.distance': distance };
    const { rig, world, truth, camera } = await createVisionRig(given, {
      board: { module },
      rate: 8,
      width: 640,
    });
    const ball = { ...ballAt(0), x: 0.9, y: -0.4 };
    world.ball = () => ball;
    await rig.run(8);
    const { x, y } = camera().translation;
    expect(Math.abs(Math.hypot(ball.x - x, ball.y - y) / distance - 1)).toBeLessThan(0.2);
    expect(Math.abs(Math.atan2(ball.y - y, ball.x - x) - truth.pose.yaw)).toBeLessThan(0.1);
    expect(truth.pwm).toEqual(NO_POWER);
  });

  test('only the tag that is asked for is followed', async () => {
    const given = { 'vision.follow': 'tags', 'vision.target': '7' };
    const { rig, vision, truth, camera } = await createVisionRig(given, { rate: 5, width: 640 });
    await rig.run(1);
    expect(truth.gimbal!.pan).toBeCloseTo(0);
    vision.parameters.set({ 'vision.target': '0' });
    await rig.run(2.5);
    expect(degreesOff(camera(), TAG.centre)).toBeLessThan(2);
  });
});

test("the robot's own movement is not motion, and a rolling ball is", async () => {
  const { rig, world, vision } = await createVisionRig({ 'vision.on_motion': 'photo' });
  await rig.run(1);
  await rig.drive(0.2, 0.5, 1);
  await rig.run(1.5);
  await rig.call('gimbal/set', { pan: -0.3, tilt: -0.3, speed: 0.5, wait: true });
  await rig.run(1.5);
  expect(vision.calls).toEqual([]);
  world.ball = (seconds) => ({ ...ballAt(4 * seconds), x: 0.6 });
  await rig.run(3);
  expect(vision.calls[0].name).toBe('camera/snapshot');
});
