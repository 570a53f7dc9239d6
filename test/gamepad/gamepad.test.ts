import { attachGamepad } from '../../src/cli/open-gamepad';
import { KeptInMemory } from '../../src/robot/kept';
import { createRig, type Rig } from '../node/rig';
import { fakeHost } from '../serial/fake-host';
import { plugPad } from './fake-pad';

const XBOX = {
  linear: 1,
  angular: 0,
  pan: 3,
  tilt: 4,
  deadman: 4,
  turbo: 5,
  stop: 1,
  release: 7,
  x: 2,
  y: 3,
};
const GENERIC = {
  linear: 1,
  angular: 0,
  pan: 2,
  tilt: 3,
  deadman: 6,
  turbo: 7,
  stop: 1,
  release: 11,
  x: 3,
  y: 4,
};

async function padRig({
  kind = 'xbox' as any,
  parameters = {},
  state = {},
  root = fakeHost(),
} = {}) {
  const rig = await createRig({
    parameters: { 'gamepad.device': 'auto', ...parameters },
    board: { module: 'pan_tilt' },
  });
  const pad = plugPad(root, kind, state);
  const { base, graph, host: clock } = rig;
  attachGamepad(
    { base, graph, clock, parameters: rig.parameters, kept: new KeptInMemory() },
    rig.node,
    root,
  );
  await rig.run(0.1);
  return { rig, pad, root };
}

async function drivingRig() {
  const made = await padRig();
  made.pad.press(XBOX.deadman);
  made.pad.move(XBOX.linear, -1);
  await made.rig.run(1);
  expect(made.rig.board.truth.pose.x).toBeGreaterThan(0.15);
  return made;
}

const applied = (rig: Rig) => rig.node.driving.applied;
const latched = (rig: Rig) => rig.graph.last('emergency_stopped').data;
async function distanceOver(rig: Rig, seconds: number) {
  const { x } = rig.board.truth.pose;
  await rig.run(seconds);
  return Math.abs(rig.board.truth.pose.x - x);
}

describe.each([
  ['xbox', XBOX],
  ['generic', GENERIC],
])('a pad of the %s kind', (kind, map) => {
  test('drives only under the dead-man button, and faster under turbo', async () => {
    const { rig, pad } = await padRig({ kind });
    pad.move(map.linear, -1);
    pad.move(map.angular, 0.55);
    pad.press(map.turbo);
    expect(await distanceOver(rig, 0.5)).toBe(0);
    pad.press(map.deadman);
    await rig.run(0.3);
    expect(applied(rig)).toEqual({ linear: 0.625, angular: expect.closeTo(-1.875, 3) });
    pad.letGo(map.turbo);
    await rig.run(0.3);
    expect(applied(rig)).toEqual({ linear: 0.25, angular: expect.closeTo(-0.75, 3) });
    pad.letGo(map.deadman);
    await rig.run(0.03);
    expect(applied(rig)).toEqual({ linear: 0, angular: 0 });
  });

  test('turns the gimbal at a rate, and switches the lights', async () => {
    const { rig, pad } = await padRig({ kind });
    pad.move(map.pan, -1);
    pad.move(map.tilt, -0.55);
    for (const button of [map.x, map.y]) pad.press(button);
    await rig.run(1);
    expect(rig.board.truth.lights).toEqual({ chassis: 255, head: 255 });
    pad.move(map.pan, 0.05);
    pad.move(map.tilt, 0);
    pad.letGo(map.y);
    pad.press(map.y);
    await rig.run(2);
    const { name, position } = rig.graph.last('joint_states');
    const angles = ['pan_joint', 'tilt_joint'].map((joint) => position[name.indexOf(joint)]);
    expect(angles).toEqual([expect.closeTo(1, 1), expect.closeTo(0.5, 1)]);
    expect(rig.board.truth.lights).toEqual({ chassis: 255, head: 0 });
  });

  test('latches the emergency stop at a tap, and releases it only when held', async () => {
    const { rig, pad } = await padRig({ kind });
    pad.press(map.deadman);
    pad.move(map.linear, -1);
    pad.press(map.stop);
    pad.letGo(map.stop);
    pad.move(map.pan, 1);
    pad.press(map.release);
    await rig.run(0.1);
    for (const seconds of [0.5, 1.1]) {
      expect([latched(rig), rig.board.truth.servos[2].position]).toEqual([true, 2047]);
      pad.letGo(map.release);
      pad.press(map.release);
      await rig.run(seconds);
    }
    // The dead-man button has been down all along.
    expect([latched(rig), await distanceOver(rig, 1)]).toEqual([false, 0]);
  });
});

test('an idle pad leaves cmd_vel alone, and one in use outranks it', async () => {
  const { rig, pad } = await padRig();
  pad.move(XBOX.linear, 1);
  await rig.drive(0.1, 0, 0.5);
  expect(applied(rig).linear).toBe(0.1);
  pad.press(XBOX.deadman);
  await rig.drive(0.1, 0, 0.5);
  expect(applied(rig).linear).toBe(-0.25);
  pad.letGo(XBOX.deadman);
  await rig.drive(0.1, 0, 1);
  expect(applied(rig).linear).toBe(0.1);
});

test('unplugging takes the power at once, and a pad that comes back held does not drive', async () => {
  const { rig, pad, root } = await drivingRig();
  pad.unplug();
  await rig.run(0.1);
  expect(rig.board.truth.driven).toBe(false);
  await rig.run(2);
  expect(rig.status('gamepad')).toMatchObject({ level: 1, message: expect.stringMatching(/Plug/) });

  const again = plugPad(root, 'xbox', { held: [XBOX.deadman] });
  await rig.run(1.1);
  again.move(XBOX.linear, -1);
  expect([await distanceOver(rig, 1), rig.status('gamepad').level]).toEqual([0, 0]);
  again.letGo(XBOX.deadman);
  again.press(XBOX.deadman);
  expect(await distanceOver(rig, 1)).toBeGreaterThan(0.1);
});

test('bytes that are no joystick events stop the robot', async () => {
  const { rig, pad } = await drivingRig();
  pad.send(0x54, 0x2c, 7);
  await rig.run(0.1);
  expect(rig.board.truth.driven).toBe(false);
});

test('controls are parameters, and a trigger taken for a stick moves nothing', async () => {
  const parameters = {
    ...{ 'gamepad.button.deadman': 0, 'gamepad.axis.linear': 7, 'gamepad.axis.angular': 2 },
    'gamepad.linear_speed': -0.1,
  };
  const { rig, pad } = await padRig({ parameters });
  pad.press(0);
  pad.move(7, -1);
  await rig.run(1.5);
  expect(applied(rig)).toEqual({ linear: -0.1, angular: 0 });
  expect(rig.status('gamepad').message).toMatch(/ignored: gamepad.axis.angular\./);
});

test('auto passes over a mouse that has a joystick device', async () => {
  const root = fakeHost();
  plugPad(root, 'mouse');
  const { rig, pad } = await padRig({ root, state: { entry: 'js1' } });
  await rig.run(1);
  expect(rig.status('gamepad').values.device).toBe(pad.path);
});

test.each([
  ['dev/input/js9', /does not exist.*modprobe joydev/],
  ['dev/input/event3', /no joystick device/],
  ['dev', /no joystick device/],
])('%s as the device is explained', async (name, message) => {
  const root = fakeHost({ 'dev/input/event3': '' });
  const { rig } = await padRig({ root, parameters: { 'gamepad.device': `${root}/${name}` } });
  await rig.run(3);
  expect(rig.logged(message)).toHaveLength(1);
});
