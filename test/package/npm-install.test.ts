// Installed outside the checkout, and with no ROS, the program does its main job.
import { cpSync, existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { useCleanup } from '../support/cleanup';
import { useDomain } from '../support/domain';
import { twist, TWIST } from '../support/driver';
import { FULL } from '../support/extent';
import { openProbe } from '../support/probe';
import { PROJECT, run, start } from '../support/process';
import { NO_ROS_ENV } from '../support/ros';
import { useScratchFolder } from '../support/scratch';
import { until } from '../support/until';

const INSTALL_MS = 600_000;
const domain = useDomain();
const later = useCleanup();
const scratch = useScratchFolder();
// As in a user's shell, and not as under `npm test`.
const env = Object.fromEntries(
  Object.entries(NO_ROS_ENV).filter(([name]) => !/^(npm_|INIT_CWD)/.test(name)),
);

async function succeed(cwd: string, command: string, ...args: string[]) {
  const { code, stdout, output } = await run(command, args, { cwd, env });
  if (code !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${output}`);
  return stdout;
}

async function packed() {
  mkdirSync(scratch.path('packed'));
  await succeed(PROJECT, 'npm', 'pack', '--pack-destination', scratch.path('packed'));
  return scratch.path('packed', readdirSync(scratch.path('packed'))[0]);
}

/** A repository of the working tree as it stands, committed or not. */
async function committed() {
  const repository = scratch.path('repository');
  const listed = await succeed(
    PROJECT,
    'git',
    'ls-files',
    '-z',
    '--cached',
    '--others',
    '--exclude-standard',
  );
  for (const path of listed.split('\0').filter((name) => name && existsSync(join(PROJECT, name)))) {
    cpSync(join(PROJECT, path), join(repository, path));
  }
  await succeed(repository, 'git', 'init', '--quiet');
  await succeed(repository, 'git', 'add', '--all');
  await succeed(
    repository,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.invalid',
    'commit',
    '--quiet',
    '-m',
    'Test',
  );
  return `git+file://${repository}`;
}

// Each takes a minute of compiling and the npm registry.
(FULL ? test : test.skip).each([
  ['npm pack', packed],
  ['a git URL', committed],
])(
  'from %s, ugv run --sim drives, and serves its page',
  async (name, makeSource) => {
    const home = scratch.path(name);
    mkdirSync(home);
    await succeed(home, 'npm', 'install', '--prefix', home, '--prefer-offline', await makeSource());
    const args = ['run', '--sim', '-p', 'web.enabled:=true', '-p', 'web.port:=0'];
    const driver = later(
      start(join(home, 'node_modules/.bin/ugv'), args, {
        cwd: home,
        env: { ...env, ...domain.env },
      }),
    );
    const [, url] = await driver.says(/Dashboard: (\S+)[^]*Connected to/);

    const probe = later(openProbe(domain));
    const odom = probe.collect('odom', 'nav_msgs/msg/Odometry');
    const commands = await probe.publisher('cmd_vel', TWIST);
    await until('the robot to move', () => {
      commands.publish(twist(0.3));
      return odom.messages.at(-1)?.pose.pose.position.x > 0.2;
    });
    expect(
      await probe.call('lights/set', 'ugv_base/srv/SetLights', { chassis: 1, head: 1 }),
    ).toMatchObject({ success: true });
    expect((await fetch(`${url}main.js`)).status).toBe(200);
  },
  INSTALL_MS,
);
