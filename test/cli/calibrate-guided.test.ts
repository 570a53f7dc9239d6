import { readFileSync, writeFileSync } from 'node:fs';
import { guide } from '../../src/cli/calibrate/guide';
import { Calibration } from '../../src/cli/calibrate/steps';
import { sleep } from '../../src/robot/clock';
import { wrapAngle } from '../../src/robot/geometry';
import { Trial } from '../../src/toolbox/calibration/trial';
import { createRig } from '../node/rig';
import { boardTest } from './toolbox/rig';

const LEVEL = { roll: 0, pitch: 0, yaw: 0 };
const physics = {
  gyroScale: 15.5 / 16.4,
  treadScale: { left: 0.93, right: 0.93 },
  trackMultiplier: 2.4,
  imuMounting: { ...LEVEL, yaw: -Math.PI / 2 },
};

/** Plays an owner with a tape measure, in simulated time. `typed` comes ahead of their own answers. */
async function calibrate(board, typed: string[] = []) {
  const rig = await createRig({ board: { physics, ...board } });
  rig.node.close();
  const { clock, base } = rig;
  const { pose } = (rig.board as any).hardware.chassis;
  let mark = { ...pose };
  const told: string[] = [];
  const owner = {
    tell(text: string) {
      told.push(text);
      if (/lift the nose/.test(text)) rig.board.setGround({ pitch: -0.4, roll: 0.04 });
      if (/Put the robot down/.test(text)) rig.board.setGround({});
    },
    async ask(question: string) {
      if (clock.now() > 100) throw new Error(`It does not end:\n${told.join('\n')}`);
      await sleep(clock, 2);
      if (/How far/.test(question)) {
        return (
          typed.shift() ??
          (100 * Math.hypot(pose.x - mark.x, pose.y - mark.y)).toFixed(1).replace('.', ',')
        );
      }
      if (/Start/.test(question)) {
        mark = { ...pose };
        return typed.shift() ?? 'y';
      }
      const off = wrapAngle(mark.yaw - pose.yaw);
      for (let step = 0; step < 100; step++) {
        pose.yaw += off / 100;
        await sleep(clock, 0.01);
      }
      return '';
    },
  };
  const signal = new AbortController().signal;
  const trial = new Trial(base, base.robot!, {
    clock,
    signal,
    imuMounting: LEVEL,
    wheelSpeed: 0.2,
  });
  const calibration = new Calibration(trial, rig.parameters, owner);
  let done = false;
  const finished = guide(calibration, owner, 1, undefined).finally(() => (done = true));
  while (!done) await rig.run(1);
  await finished;
  return { results: calibration.results, told, rig };
}

test.each([
  ['ugv_rover', 'none'],
  ['ugv_beast', 'arm'],
])('%s with %s: the mounting, both scales and the multiplier are found', async (model, module) => {
  const { results, rig } = await calibrate({ model, module });
  expect(results).toEqual({
    'imu.mounting.roll': 0,
    'imu.mounting.pitch': 0,
    'imu.mounting.yaw': -1.5708,
    'wheels.distance_scale': expect.closeTo(0.93, 1.5),
    'imu.gyro_scale': expect.closeTo(16.4 / 15.5, 1.8),
    'wheels.track_multiplier': expect.closeTo(2.4, 0.8),
  });
  expect(rig.board.truth.driven).toBe(false);
});

test('steps can be skipped, and a length that makes no sense is asked for again', async () => {
  const { results, told } = await calibrate({}, ['', 's', 'y', 'far', '0.95', '37.5 in', 'n']);
  expect(results).toEqual({ 'wheels.distance_scale': expect.closeTo(0.94, 1.3) });
  expect(told.filter((text) => /Give a length/.test(text))).toHaveLength(2);
});

boardTest(
  'what was measured is written, even if the input ends before the last step',
  {},
  async (rig) => {
    const file = `${rig.home}/robot.yaml`;
    writeFileSync(file, '# Mine\n/**:\n  ros__parameters:\n    port: auto\n');
    const tool = rig.start(`calibrate --guided --write ${file}`);
    await tool.says(/Start\?/);
    tool.child.stdin!.write('y\n');
    await tool.says(/lift the nose/);
    rig.board.setGround({ roll: 0.5 });
    await tool.says(/2 of 3[^]*Start\?/);
    tool.child.stdin!.end();
    expect((await tool.exited).code).toBe(2);
    expect(readFileSync(file, 'utf8')).toMatch(
      /^# Mine\n[^]*imu.mounting.yaw: -1.5708\n[^]*port: auto\n$/,
    );
    expect(rig.truth.pose.x).toBe(0);
  },
);
