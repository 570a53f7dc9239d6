import { writeFileSync } from 'node:fs';
import { until } from '../../support/until';
import { boardTest, FAMILIES } from './rig';

const QUICK = 'calibrate --speed 0.3 --turns 0.75';
const physics = { trackMultiplier: 2.4 };

for (const robot of [...FAMILIES, { model: 'wave_rover' } as const]) {
  boardTest(
    `${robot.model}: the multiplier is the floor's, not the table's`,
    { ...robot, physics },
    async (rig) => {
      const { code, stdout } = await rig.ugv(`${QUICK} --yes --json`);
      expect(code).toBe(0);
      const multiplier = JSON.parse(stdout).parameters['wheels.track_multiplier'];
      expect(Math.abs(multiplier / 2.4 - 1)).toBeLessThan(0.1);
      expect(rig.truth.driven).toBe(false);
    },
  );
}

boardTest('it asks first, and prints a parameter file that the tools accept', {}, async (rig) => {
  for (const answer of ['', 'n\n']) {
    const { code, stderr } = await rig.ugv(QUICK, answer);
    expect([code, stderr]).toEqual([2, expect.stringContaining('Nothing was moved')]);
  }
  expect(rig.lines).toEqual([]);
  const { stdout } = await rig.ugv(QUICK, 'y\n');
  expect(stdout).toMatch(/wheels.track_multiplier: (1\.[89]|2\.[01])\d\n$/);
  writeFileSync(`${rig.home}/robot.yaml`, stdout);
  const reuse = await rig.ugv(`send mac --params-file ${rig.home}/robot.yaml`);
  expect(reuse).toMatchObject({ code: 0, stderr: '' });
});

for (const signal of ['SIGINT', 'SIGTERM'] as const) {
  boardTest(`${signal} stops the spin`, {}, async (rig) => {
    const tool = rig.start('calibrate --yes --turns 10');
    await until('the spin', () => rig.truth.pose.yaw > 0.1);
    tool.child.kill(signal);
    expect((await tool.exited).code).toBe(signal === 'SIGINT' ? 130 : 143);
    await until('the stop', () => !rig.truth.driven && rig.truth.heartbeat === Infinity);
    expect(tool.stdout).toBe('');
  });
}

const FAILURES = [
  ['stuck wheels', { stalledWheels: true }, '', /shows no turn/],
  ['an IMU that sends garbage', { imu: 'garbage' }, '', /IMU is implausible/],
  ['a robot that turns the wrong way', {}, ' -p wheels.reversed:=true', /wrong way/],
] as const;
for (const [name, faults, words, reason] of FAILURES) {
  boardTest(`${name}: it gives up and stops`, {}, async (rig) => {
    rig.board.setFaults(faults);
    const { code, stdout, stderr } = await rig.ugv(`calibrate --yes${words}`);
    expect([code, stdout, stderr]).toEqual([1, '', expect.stringMatching(reason)]);
    await until('the stop', () => !rig.truth.driven);
  });
}
