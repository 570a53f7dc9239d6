import { existsSync, readFileSync } from 'node:fs';
import { fakeHost } from '../../serial/fake-host';
import { useCleanup } from '../../support/cleanup';
import { useDomain } from '../../support/domain';
import { run, runUgv, start } from '../../support/process';
import { boardOnPty } from '../../support/pty';
import { describeEachTransport, NO_ROS_ENV, transportEnv } from '../../support/ros';
import { useScratchFolder } from '../../support/scratch';

const UNIT = '/etc/systemd/system/ugv-base.service';
const RULE = '/etc/udev/rules.d/70-ugv-base.rules';
const domain = useDomain();
const later = useCleanup();
const scratch = useScratchFolder();

function service(args: string[], env = NO_ROS_ENV) {
  return runUgv(['service', ...args], { env: { ...env, UGV_HOST_ROOT: fakeHost() } });
}

async function filesFor(args: string[], env?: any) {
  return JSON.parse((await service(['--json', ...args], env)).stdout).files;
}

describeEachTransport('the unit', (transport) => {
  test('is accepted by systemd-analyze, with awkward characters in its arguments', async () => {
    const file = scratch.write(
      '50% "fast" $HOME.yaml',
      '/**:\n  ros__parameters:\n    model: ugv_rover\n',
    );
    const unit = (await filesFor(['--params-file', file], transportEnv(transport, domain)))[UNIT];
    expect(unit).toContain('50%% \\"fast\\" $$HOME.yaml');
    const { code, output } = await run('systemd-analyze', [
      'verify',
      scratch.write('ugv-base.service', unit),
    ]);
    expect([code, output]).toEqual([0, '']);
  });

  test('starts cleanly in the empty environment that systemd gives it', async () => {
    const { path } = later(await boardOnPty());
    const unit: string = (await filesFor(['-p', `port:=${path}`], transportEnv(transport, domain)))[
      UNIT
    ];
    const words = /^ExecStart=(.*)$/m.exec(unit)![1].match(/"(\\.|[^"])*"|\S+/g)!;
    const [program, ...args] = words.map((word) =>
      (word[0] === '"' ? JSON.parse(word) : word).split('$$').join('$'),
    );
    const variables = [...unit.matchAll(/^Environment=(\w+)=(.*)$/gm)].map(([, name, value]) => [
      name,
      value,
    ]);
    expect(variables).toContainEqual(['ROS_LOCALHOST_ONLY', '1']);
    const env = { PATH: '/usr/bin:/bin', HOME: scratch.path(), ...Object.fromEntries(variables) };
    await later(start(program, args, { env })).says(
      new RegExp(`the ${transport} transport[^]*Connected to UGV Rover`),
    );
  });
});

test('--install writes and enables it with its udev rule, keeps an older one, and --uninstall removes both', async () => {
  const root = scratch.path('image');
  const enabled = `${root}/etc/systemd/system/multi-user.target.wants`;
  for (const model of ['ugv01', 'ugv02']) {
    expect((await service(['--install', '--root', root, '-p', `model:=${model}`])).code).toBe(0);
  }
  expect(readFileSync(root + UNIT, 'utf8')).toContain('model:=ugv02');
  expect(readFileSync(`${root + UNIT}.bak`, 'utf8')).toContain('model:=ugv01');
  expect(readFileSync(root + RULE, 'utf8')).toMatch(/^SUBSYSTEM=="tty", .*GROUP="dialout"/m);
  expect((await run('ls', [enabled])).stdout).toBe('ugv-base.service\n');
  await service(['--uninstall', '--root', root]);
  expect([root + UNIT, root + RULE, enabled].filter(existsSync)).toEqual([]);
});

test.each([
  [['-p', 'web.token:=hunter2'], /web.token does not belong in it/],
  [['-p', 'modle:=ugv01'], /did you mean model/],
  [['--user', 'a\nExecStartPre=/bin/false'], /cannot be a user's name/],
])('%j is refused', async (args, reason) => {
  const { code, stdout, stderr } = await service(args);
  expect([code, stdout, stderr]).toEqual([2, '', expect.stringMatching(reason)]);
  expect(stderr).not.toContain('hunter2');
});
