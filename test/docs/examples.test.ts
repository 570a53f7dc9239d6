import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { useColconInstall } from '../support/colcon';
import { claimDomain } from '../support/domain';
import { settings, startDriver } from '../support/driver';
import { PROJECT, start, startUgv, type Started } from '../support/process';
import { boardOnPty } from '../support/pty';
import { describeWithRos, transportEnv } from '../support/ros';
import { useScratchFolder } from '../support/scratch';
import { useCleanup } from '../support/cleanup';

const PAGE = readFileSync(join(PROJECT, 'docs', 'examples.md'), 'utf8');
const FILES = [...PAGE.matchAll(/^```\w+\n((?:#|\/\/) (\S+)\n[^]*?)^```/gm)];
const later = useCleanup();

type Launch = (program: string, cwd: string, url: string, domainEnv: object) => Started;

/** The programs take real time, so all three run at once. */
function testPrograms(launch: Launch) {
  const scratch = useScratchFolder();

  async function robotWith(module: 'pan_tilt' | 'arm') {
    const domain = await claimDomain();
    later({ close: domain.release });
    const cable = later(await boardOnPty({ model: 'ugv_beast', module }));
    const values = {
      port: cable.path,
      model: 'ugv_beast',
      module,
      'web.enabled': true,
      'web.port': 0,
    };
    const driver = later(await startDriver('embedded', domain, settings(values)));
    const [, url] = await driver.says(/Dashboard: http(\S+)/);
    async function run(program: string) {
      const started = later(launch(program, scratch.path(), `ws${url}`, domain.env));
      const { code } = await started.exited;
      if (code !== 0) throw new Error(`${program} ended with ${code}:\n${started.output}`);
      return started.stdout;
    }
    return { domain, run, truth: cable.board.truth };
  }

  test('drive a square, look around and pick', async () => {
    for (const [, text, name] of FILES) scratch.write(name, text);
    symlinkSync(join(PROJECT, 'node_modules'), scratch.path('node_modules'));
    const [rover, arm] = await Promise.all([robotWith('pan_tilt'), robotWith('arm')]);
    const env = transportEnv('embedded', rover.domain);
    later(
      startUgv(['camera', ...settings({ 'camera.source': 'test', 'camera.rate': 5 })], { env }),
    );
    const pans: number[] = [];
    const watch = setInterval(() => pans.push(rover.truth.gimbal!.pan), 50);
    later({ close: () => clearInterval(watch) });

    const [square, , pick] = await Promise.all([
      rover.run('square'),
      rover.run('look'),
      arm.run('pick'),
    ]);

    const corners = [...square.matchAll(/At (\S+), (\S+)/g)].map((match) =>
      match.slice(1).map(Number),
    );
    const near = (value: number) => expect.closeTo(value, 0.7);
    expect(corners).toEqual(
      [
        [0.4, 0],
        [0.4, 0.4],
        [0, 0.4],
        [0, 0],
      ].map((corner) => corner.map(near)),
    );
    expect(rover.truth.pose).toEqual({
      x: near(0),
      y: near(0),
      yaw: expect.closeTo(2 * Math.PI, 0.3),
    });

    expect([Math.max(...pans), Math.min(...pans)]).toEqual([near(1.2), near(-1.2)]);
    for (const name of ['left', 'ahead', 'right'])
      expect(readFileSync(scratch.path(`${name}.jpg`)).toString('hex', 0, 2)).toBe('ffd8');

    expect(pick).toBe('Nothing there.\n');
    expect(arm.truth.arm).toEqual({
      base: near(1.2),
      shoulder: near(0.2),
      elbow: near(1.7),
      hand: near(2),
    });
  }, 180_000);
}

describe('the roslib examples', () => {
  testPrograms((program, cwd, url) => start(process.execPath, [`${program}.mjs`, url], { cwd }));
});

describeWithRos(
  'the rclpy examples',
  () => {
    const env = useColconInstall();
    // ROS is built for the system's Python, which need not be the first on the PATH.
    testPrograms((program, cwd, _, domainEnv) =>
      start('/usr/bin/python3', [`${program}.py`], { cwd, env: { ...env, ...domainEnv } }),
    );
  },
  ['control_msgs'],
);
