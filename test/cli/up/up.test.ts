// The built `ugv up`, with its real nodes.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BUSES, StandIn, STOP } from '../../base/jetbot/support/stand-in';
import { childrenOf, isRunning } from '../../support/children';
import { useCleanup } from '../../support/cleanup';
import { useDomain } from '../../support/domain';
import { settings, twist, TWIST } from '../../support/driver';
import { openProbe } from '../../support/probe';
import { PROJECT, run, start, startUgv, type Started } from '../../support/process';
import { boardOnPty } from '../../support/pty';
import { transportEnv } from '../../support/ros';
import { useScratchFolder } from '../../support/scratch';
import { until } from '../../support/until';

const LAUNCHER = join(PROJECT, 'scripts/ugv.sh');
const domain = useDomain();
const later = useCleanup();
const scratch = useScratchFolder();

function startUp(args: string[], env = {}) {
  const options = { env: { ...transportEnv('embedded', domain), ...env } };
  return later(start(LAUNCHER, ['up', ...args], options));
}

const driverOf = (up: Started) => childrenOf(up.child.pid!, 'main.js\0run\0')[0];

function descendants(pid: number): number[] {
  return childrenOf(pid, '\0').flatMap((child) => [child, ...descendants(child)]);
}

async function keepDriving(speed: number) {
  const probe = later(openProbe(domain));
  const commands = await probe.publisher('cmd_vel', TWIST);
  const stream = setInterval(() => commands.publish(twist(speed)), 50);
  later({ close: () => clearInterval(stream) });
  return probe;
}

test('one file starts three nodes, with no Node process but theirs, and a signal stops the wheels and ends all', async () => {
  const { path, board } = later(await boardOnPty());
  const file = scratch.write(
    "the robot's $FILE.yaml",
    `ugv_base: {ros__parameters: {port: ${path}}}
ugv_camera: {ros__parameters: {camera: {enabled: true, source: test, rate: 2}}}
ugv_sound: {ros__parameters: {sound.enabled: true}}`,
  );
  const up = startUp(['--params-file', file, '-p', 'camera.width:=320']);
  await up.says(/Connected to/);
  const probe = await keepDriving(0.3);
  const info = await probe.collect('camera/camera_info', 'sensor_msgs/msg/CameraInfo').any();
  expect(info.width).toBe(320);
  expect(await probe.call('sound/stop', 'std_srvs/srv/Trigger')).toMatchObject({ success: true });
  await until('the wheels to turn', () => board.truth.driven);
  expect(up.output).not.toMatch(/warning|ugv_up/);

  const all = [up.child.pid!, ...descendants(up.child.pid!)];
  const programs = all.map((pid) => readFileSync(`/proc/${pid}/cmdline`, 'utf8').split('\0')[0]);
  expect(programs.filter((program) => program.endsWith('/node'))).toHaveLength(3);
  up.child.kill('SIGTERM');
  expect((await up.exited).code).toBe(0);
  await until('the stop', () => !board.truth.driven);
  await until('every process to be gone', () => !all.some(isRunning));
});

test("a JetBot-mini's guardian halts the robot when the driver is killed, and a new driver comes", async () => {
  const bus = later(new StandIn());
  const up = startUp(settings({ model: 'jetbot_mini', ...BUSES }), bus.env);
  await up.says(/Connected to/);
  await keepDriving(0.34);
  const ahead = [1, 1, 153, 1, 153];
  await bus.sees(ahead);
  const driver = driverOf(up);
  const [guardian] = childrenOf(driver, 'guardian');
  const after = bus.writes().length;
  process.kill(driver, 'SIGKILL');
  await bus.sees(STOP, { after, from: guardian });
  await up.says(/Connected to[^]*SIGKILL[^]*Connected to/);
  await bus.sees(ahead, { after, from: driverOf(up) });
  await up.end();
});

test('an emergency stop stays latched when the driver is killed and comes back', async () => {
  const { path, board } = later(await boardOnPty());
  const up = startUp(settings({ port: path }));
  await up.says(/Connected to/);
  const probe = await keepDriving(0.3);
  await until('the wheels to turn', () => board.truth.driven);
  await probe.call('emergency_stop', 'std_srvs/srv/SetBool', { data: true });
  await until('the stop', () => !board.truth.driven);

  process.kill(driverOf(up), 'SIGKILL');
  await up.says(/Connected to[^]*SIGKILL[^]*Connected to/);
  const odom = probe.collect('odom', 'nav_msgs/msg/Odometry');
  let hasDriven = false;
  await until('two seconds of odometry', () => {
    hasDriven ||= board.truth.driven;
    return odom.messages.length > 40;
  });
  expect(hasDriven).toBe(false);
  await later(openProbe(domain)).call('emergency_stop', 'std_srvs/srv/SetBool', { data: false });
  await until('the wheels to turn again', () => board.truth.driven);
});

test('npm start shows the scan and the simulated camera, downloads nothing, and keeps the simulator off the network', async () => {
  const args = ['--sim', '--params-file', join(PROJECT, 'config/demo.yaml'), '-p', 'web.port:=0'];
  const env = { ...transportEnv('embedded', domain), XDG_CACHE_HOME: scratch.path('cache') };
  // As on Kilted, where that variable is the only one that counts. The other still guards this test.
  const exposed = ['-u', 'ROS_AUTOMATIC_DISCOVERY_RANGE'];
  const script = ['sh', join(PROJECT, 'scripts/start.sh'), ...args];
  const up = later(start('env', [...exposed, ...script], { env }));
  await up.says(/Dashboard: [^]*Connected to UGV Rover with pan_tilt/);
  const variables = readFileSync(`/proc/${driverOf(up)}/environ`, 'utf8').split('\0');
  expect(variables.filter((it) => /^ROS_(LOCAL|AUTOMATIC|STATIC)/.test(it)).sort()).toEqual([
    'ROS_AUTOMATIC_DISCOVERY_RANGE=LOCALHOST',
    'ROS_LOCALHOST_ONLY=1',
  ]);

  const probe = later(openProbe(domain));
  const [scan, picture] = await Promise.all([
    probe.collect('scan', 'sensor_msgs/msg/LaserScan').any(),
    probe.collect('camera/image_raw/compressed', 'sensor_msgs/msg/CompressedImage').any(),
  ]);
  expect([...scan.ranges].some(Number.isFinite)).toBe(true);
  expect([...picture.data.subarray(0, 2)]).toEqual([0xff, 0xd8]);
  expect(childrenOf(up.child.pid!, 'main.js vision')).toHaveLength(1);
  expect(existsSync(scratch.path('cache'))).toBe(false);
});

test('a bad parameter is a usage error, and nothing is started', async () => {
  expect(await run(LAUNCHER, ['up', '--sim', '-p', 'sound.volum:=1'])).toMatchObject({
    code: 2,
    output: 'error: -p: there is no parameter sound.volum; did you mean sound.volume?\n',
  });
});

test('started by Node itself, it leaves nothing behind when it is killed', async () => {
  const up = later(startUgv(['up', '--sim'], { env: transportEnv('embedded', domain) }));
  await up.says(/Connected to/);
  const all = descendants(up.child.pid!);
  up.child.kill('SIGKILL');
  await until('every process to be gone', () => !all.some(isRunning));
  expect(all.length).toBeGreaterThan(1);
});
