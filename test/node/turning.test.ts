import { DEGREE } from '../../src/robot/geometry';
import { MODELS } from '../../src/robot/models';
import { patchyFloor } from '../../src/sim/physics/floor';
import { sampleOf } from '../support/extent';
import { FOLLOW_GYRO, GYRO_MODELS, steadyTurn, straightRun } from './manoeuvres';
import { createRig, type Rig } from './rig';

const following = (model, physics = {}, parameters = {}) =>
  createRig({ board: { model, physics }, parameters: { ...FOLLOW_GYRO, ...parameters } });
const chassisOf = (rig: Rig) => (rig.board as any).hardware.chassis;
const turnsSent = (rig: Rig) => rig.sent(13).map(({ Z }) => Z);

describe('following the gyro', () => {
  test.each(
    sampleOf(GYRO_MODELS).flatMap((model) => [1.3, 2.8].map((skid) => [model, skid] as const)),
  )('%s turns as told where the skid is %d', async (model, trackMultiplier) => {
    const rig = await following(model, { trackMultiplier });
    expect((await steadyTurn(rig, -1.2, 6)).share).toBeCloseTo(1, 1);
    const { level, values } = rig.status('turning');
    expect(level).toBe(0);
    if (MODELS[model].hasEncoders && model !== 'ugv02') {
      expect(values.track_multiplier / trackMultiplier).toBeCloseTo(1, 0.4);
    }
    expect(rig.graph.last('cmd_vel_applied').twist.angular.z).toBe(-1.2);
  });

  test.each([1, 3])('it does not ring with %d times the expected motor lag', async (times) => {
    const rig = await following('wave_rover', { trackMultiplier: 1.3, motorLag: 0.08 * times });
    expect((await steadyTurn(rig, 2, 8)).scatter).toBeLessThan(0.05);
  });

  test.each(['ugv01', 'ugv_beast'])('%s does not overshoot after its slow start', async (model) => {
    const rig = await following(model, { trackMultiplier: 2.8, deadBand: 0.2 });
    expect((await steadyTurn(rig, 0.6, 4)).earlyShare).toBeCloseTo(1, 1);
  });

  test("it does not feed the ringing of a UGV Rover's speed control", async () => {
    const fixed = await createRig({ parameters: { 'wheels.compensate_skid': true } });
    const meanScatter = async (rig: Rig) => {
      let sum = 0;
      for (let turn = 0; turn < 8; turn++) sum += (await steadyTurn(rig, 1, 5)).scatter;
      return sum / 8;
    };
    const ratio = (await meanScatter(await following('ugv_rover'))) / (await meanScatter(fixed));
    expect(ratio).toBeLessThan(1.45);
  });

  test('an arc holds its rate over a floor whose skid changes', async () => {
    const floor = patchyFloor({ least: 1.3, most: 2.6, spacing: 0.6, perRate: 0.05 });
    const rig = await following('ugv02', { floor });
    const { share, scatter } = await steadyTurn(rig, 0.6, 10, 0.3);
    expect(share).toBeCloseTo(1, 1);
    expect(scatter).toBeLessThan(0.1);
  });

  test.each([0.3, -0.3, 1.25])('unequal motors hold a line at %d m/s', async (speed) => {
    const rig = await following('wave_rover', { motorStrength: { left: 0.95, right: 1.05 } });
    expect((await straightRun(rig, speed)).final).toBeLessThan(3);
  });

  test('wheels that run straight by themselves are left alone', async () => {
    const rig = await following('ugv_rover');
    await rig.drive(0.2, 0, 4);
    expect(new Set(turnsSent(rig))).toEqual(new Set([0]));
  });

  test('unequal motors hold a wide arc that they would bend the other way', async () => {
    const rig = await following('wave_rover', { motorStrength: { left: 1.05, right: 0.95 } });
    expect((await steadyTurn(rig, 0.2, 5, 0.8)).share).toBeCloseTo(1, 0.7);
  });

  test.each([
    ['wave_rover', 0.28],
    ['wave_rover', 0.08],
    ['ugv_beast', 0.15],
  ])('%s makes a slow turn on motors with a dead band of %d', async (model, deadBand) => {
    const rig = await following(model, { deadBand, trackMultiplier: 2.2 });
    await rig.drive(0, 0.2, 4);
    expect(Math.abs(rig.board.truth.pose.yaw / DEGREE - 46)).toBeLessThan(7);
  });

  test('a teleop that sends twice a second is followed too', async () => {
    const rig = await following('ugv_beast', { trackMultiplier: 2.5 });
    for (let step = 0; step < 12; step++) {
      rig.command(0, 1);
      await rig.run(0.5);
    }
    expect(rig.board.truth.pose.yaw).toBeCloseTo(5.8, 0.3);
  });

  test('a zero stops at once and owes nothing, and a turn by hand is not resisted', async () => {
    const rig = await following('wave_rover');
    chassisOf(rig).lifted = true;
    await rig.drive(0, 1, 0.8);
    chassisOf(rig).lifted = false;
    rig.sent();
    rig.command(0, 0);
    expect(rig.sent(1)).toEqual([{ T: 1, L: 0, R: 0 }]);
    for (let step = 0; step < 20; step++) {
      chassisOf(rig).pose.yaw += 0.05;
      rig.board.setGround({ roll: 0.01 * step });
      await rig.drive(0, 0, 0.1);
      expect(rig.board.truth.driven).toBe(false);
    }
  });

  test('it is switched live, and off sends a Twist with its own values', async () => {
    const rig = await following('ugv_rover');
    await rig.drive(0.1, 1, 1);
    expect(turnsSent(rig).at(-1)).toBeGreaterThan(1.2);
    rig.parameters.set({ 'wheels.follow_gyro': false });
    await rig.drive(0.1, 1, 1);
    expect(turnsSent(rig).at(-1)).toBe(1);
  });
});

describe('it falls back to the fixed multiplier, and says so', () => {
  const TROUBLES: [string, (rig: Rig, on: boolean) => void, RegExp][] = [
    ['in the air', (rig, on) => (chassisOf(rig).lifted = on), /shows no turn/],
    ['blocked', (rig, on) => rig.board.setFaults({ stalledWheels: on }), /shows no turn/],
    ['frozen', (rig, on) => rig.board.setFaults({ imu: on ? 'frozen' : 'ok' }), /no usable gyro/],
    ['garbled', (rig, on) => rig.board.setFaults({ imu: on ? 'garbage' : 'ok' }), /no usable gyro/],
  ];
  test.each(TROUBLES)('%s, and follows again afterwards', async (_, set, message) => {
    const rig = await following('rasp_rover', { trackMultiplier: 2.5 });
    set(rig, true);
    await rig.drive(0, 1, 2.6);
    const sent = turnsSent(rig);
    expect(sent.at(-1)).toBeCloseTo(1.5);
    expect(Math.max(...sent)).toBeLessThan(3.5);
    expect(rig.status('turning')).toMatchObject({
      level: 1,
      message: expect.stringMatching(message),
    });
    set(rig, false);
    await rig.drive(0, 1, 1);
    expect((await steadyTurn(rig, 1, 5)).share).toBeCloseTo(1, 1);
    expect(rig.status('turning').level).toBe(0);
  });

  test('an open-loop robot that is held gets a bounded push', async () => {
    const rig = await following('wave_rover');
    rig.board.setFaults({ stalledWheels: true });
    await rig.drive(0, 0.3, 5);
    const powers = rig.sent(1).map(({ R }) => R / 0.5);
    expect(Math.max(...powers)).toBeLessThan(0.55);
    expect(powers.at(-1)).toBeLessThan(0.2);
  });

  test('a push that is no longer needed is unlearnt', async () => {
    const rig = await following('wave_rover', { trackMultiplier: 1.3 });
    rig.board.setFaults({ stalledWheels: true });
    await rig.drive(0, 0.3, 1.3);
    rig.board.setFaults({ stalledWheels: false });
    await rig.drive(0, 0.3, 1);
    expect(rig.board.truth.pose.yaw).toBeLessThan(65 * DEGREE);
    expect((await steadyTurn(rig, 0.3, 5)).share).toBeCloseTo(1, 1);
    expect(rig.logged(/fixed multiplier/)).toEqual([]);
  });

  test('a gyro of the wrong sign does not spin a robot that is told to go straight', async () => {
    const physics = { gyroScale: -1, motorStrength: { left: 0.99, right: 1.01 } };
    const rig = await following('wave_rover', physics);
    await rig.drive(0.2, 0, 4);
    expect(turnsSent(rig).at(-1)).toBe(0);
    expect(Math.abs(rig.board.truth.pose.yaw)).toBeLessThan(45 * DEGREE);
    await rig.drive(0, 0, 5);
    expect(rig.status('turning').message).toMatch(/against the wheels/);
  });

  test('nor does it speed up a turn for long', async () => {
    const rig = await following('ugv_beast', { gyroScale: -1 }, { 'odom.use_gyro': false });
    await rig.drive(0, 0.5, 1.5);
    expect(turnsSent(rig).at(-1)).toBeCloseTo(0.75);
  });
});

test.each([
  [{}, 1],
  [{ 'wheels.compensate_skid': true }, 0],
])('without it, slow turns are reported with the cure (%j)', async (parameters, level) => {
  const rig = await createRig({ parameters });
  await rig.drive(0, 1.5, 5);
  expect(rig.status('turning').level).toBe(level);
  expect(rig.logged(/wheels.follow_gyro/)).toHaveLength(level);
});

test('a braking limit shortens the stop of a robot that starts gently', async () => {
  const parameters = { 'limits.linear_acceleration': 0.3, 'limits.linear_deceleration': 3 };
  const rig = await createRig({ parameters });
  await rig.drive(0.6, 0, 1);
  expect(rig.node.driving.applied.linear).toBeLessThan(0.31);
  await rig.drive(0.6, 0, 2);
  const { x } = rig.board.truth.pose;
  await rig.drive(0, 0, 2);
  expect(rig.board.truth.pose.x - x).toBeLessThan(0.15);
});
