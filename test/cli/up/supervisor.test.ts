// The supervisor alone, with shell commands for nodes.
import { join } from 'node:path';
import { shellWord } from '../../../src/toolbox/shell';
import { isRunning } from '../../support/children';
import { useCleanup } from '../../support/cleanup';
import { PROJECT, start } from '../../support/process';
import { until } from '../../support/until';

const later = useCleanup();
const POLITE = 'trap "echo $0 ends; exit" TERM INT HUP';
const DEAF = 'trap "" TERM';

function supervise(nodes: Record<string, string>) {
  const pairs = Object.entries(nodes).flatMap(([name, first]) => {
    const script = `${first}; echo $0 is $$; while :; do sleep 0.05; done`;
    return [name, `sh -c ${shellWord(script)} ${name}`];
  });
  const up = later(start('bash', [join(PROJECT, 'scripts/supervise.sh'), ...pairs]));
  const pidOf = async (name: string, run = 1) =>
    Number((await up.says(new RegExp(`(?:[^]*?${name} is (\\d+)\\n){${run}}`)))[1]);
  return { up, pidOf };
}

test.each(['driver', 'camera'])('a %s that dies is started again, alone', async (name) => {
  const { up, pidOf } = supervise({ driver: POLITE, camera: POLITE });
  const other = await pidOf(name === 'driver' ? 'camera' : 'driver');
  process.kill(await pidOf(name), 'SIGKILL');
  await pidOf(name, 2);
  expect(up.stderr).toMatch(
    new RegExp(`^\\[WARN\\] \\[[\\d.]+\\] \\[ugv_up\\]: ${name} was ended by SIGKILL.* 1 s.\\n$`),
  );
  expect(isRunning(other)).toBe(true);
});

test('the pause doubles while a node keeps failing, and does not hold the end up', async () => {
  const { up } = supervise({ driver: 'echo try; exit 1' });
  await up.says(/in 1 s[^]*in 2 s[^]*in 4 s/);
  up.child.kill('SIGTERM');
  await up.exited;
  expect(up.stdout).toBe('try\ntry\ntry\n');
});

test.each([0, 2, 3, 4])(
  'a driver that exits with %d ends everything, with that code',
  async (code) => {
    const { up, pidOf } = supervise({ driver: `trap "exit ${code}" USR1`, camera: POLITE });
    await pidOf('camera');
    process.kill(await pidOf('driver'), 'SIGUSR1');
    expect((await up.exited).code).toBe(code);
    expect(up.stdout).toContain('camera ends');
  },
);

test('another node that cannot run is left off, and the driver runs on', async () => {
  const { up, pidOf } = supervise({ driver: POLITE, camera: 'exit 2' });
  await up.says(/camera cannot run, and is not started again/);
  expect(isRunning(await pidOf('driver'))).toBe(true);
});

test.each(['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGKILL'] as const)(
  'after %s to the supervisor alone, every node ends in good order',
  async (signal) => {
    const { up, pidOf } = supervise({ driver: POLITE, camera: POLITE, sound: POLITE });
    await Promise.all(['driver', 'camera', 'sound'].map((name) => pidOf(name)));
    up.child.kill(signal);
    // The pipes close only when the last process has gone.
    expect((await up.exited).code).toBe(signal === 'SIGKILL' ? null : 0);
    expect(up.stdout.match(/\w+(?= ends)/g)?.sort()).toEqual(['camera', 'driver', 'sound']);
  },
);

test('a node that will not end is killed, and the driver has not waited for it', async () => {
  const { up, pidOf } = supervise({ driver: POLITE, camera: DEAF });
  const [camera] = [await pidOf('camera'), await pidOf('driver')];
  up.child.kill('SIGTERM');
  await up.exited;
  expect(up.output).toMatch(/driver ends[^]*camera does not end, and is killed/);
  await until('the camera to be gone', () => !isRunning(camera));
});
