import { existsSync, readFileSync } from 'node:fs';
import { readRecording } from '../../../src/sim/recording';
import { runUgv, startUgv } from '../../support/process';
import { until } from '../../support/until';
import { boardTest, FAMILIES, isolated } from './rig';

const objects = (text: string) =>
  text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

for (const family of FAMILIES) {
  const { firmware } = family;
  boardTest(
    `${firmware}: feedback is in SI units, and the flow is left as it was`,
    { ...family, ideal: true },
    async (rig) => {
      const monitor = rig.start('monitor --json');
      await monitor.says(/angular_velocity.*\n/);
      monitor.child.kill('SIGINT');
      expect((await monitor.exited).code).toBe(0);
      const frames = objects(monitor.stdout);
      expect(frames.find(({ voltage }) => voltage)).toMatchObject({
        dialect: firmware,
        voltage: 12,
      });
      expect(frames.find(({ acceleration }) => acceleration).acceleration.z).toBeCloseTo(9.7, 0);
      if (firmware === 'ros') expect(rig.lines).toEqual([]);
      else await until('the flow to be off', () => rig.lines.at(-1) === '{"T":131,"cmd":0}');
    },
  );
}

boardTest(
  'people get a line of readings, and a second tool is told who has the port',
  { module: 'pan_tilt' },
  async (rig) => {
    const monitor = rig.start('monitor');
    await monitor.says(/battery 12\.\d\d V, \d+ % \| speed 0.00 0.00 m\/s.*°\/s.*pan_joint/);
    const { code, stderr } = await rig.ugv('files list');
    expect([code, stderr]).toEqual([
      3,
      expect.stringContaining(`ugv monitor (pid ${monitor.child.pid})`),
    ]);
    monitor.child.stdout!.destroy();
    expect((await monitor.exited).code).toBe(0);
  },
);

boardTest(
  'a recording holds no password, and the simulator plays it back',
  { model: 'ugv_beast' },
  async (rig) => {
    const path = `${rig.home}/fault.jsonl`;
    const monitor = rig.start(`monitor --raw --record ${path}`);
    await monitor.says(/"T":1001/);
    rig.board.inject('{{""T":1001,"L":0\r\n');
    rig.board.receive('{"T":402,"ssid":"rover","password":"hunter22"}\n');
    await monitor.says(/Password: .*\n(.*\n){10}/);
    await monitor.end();
    expect(monitor.output + readFileSync(path, 'utf8')).not.toContain('hunter22');
    expect(monitor.stderr).toMatch(/\d+ frames, [1-9] bad line/);

    const sim = startUgv(['sim', '--replay', path]);
    const [port] = await sim.says(/\/dev\/pts\/\d+/);
    const replay = startUgv(
      ['monitor', '--raw', '--record', `${path}2`, '-p', `port:=${port}`],
      isolated(),
    );
    try {
      const heard = (file) =>
        readRecording(file)
          .lines.filter(({ from }) => from === 'board')
          .map(({ line }) => line);
      await sim.says(/has ended/);
      await until('the last line', () => heard(`${path}2`).at(-1) === heard(path).at(-1));
      expect(heard(`${path}2`).slice(-12)).toEqual(heard(path).slice(-12));
      expect(heard(`${path}2`)).toContain('{{""T":1001,"L":0');
    } finally {
      await Promise.all([replay.end(), sim.end()]);
    }
  },
);

boardTest(
  'it sits out a reboot without a byte, and asks for feedback again',
  { firmware: 'general', model: 'ugv01' },
  async (rig) => {
    const monitor = rig.start('monitor --raw');
    await monitor.says(/"T":1002/);
    rig.board.reboot();
    await monitor.says(/missionPlay finished.*"T":1001/s);
    expect(rig.truth.told.main).toBe(3);
  },
);

test('no recording is left if no port opened', async () => {
  const options = isolated();
  const path = `${options.env.UGV_HOST_ROOT}/fault.jsonl`;
  const { code, stderr } = await runUgv(['monitor', '--record', path], options);
  expect([code, stderr]).toEqual([3, expect.stringContaining('Found no serial port')]);
  expect(existsSync(path)).toBe(false);
});
