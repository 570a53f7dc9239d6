// The built program, on pseudo-terminals and real DDS.
import { isolated } from '../cli/toolbox/rig';
import { fakeHost } from '../serial/fake-host';
import { useCleanup } from '../support/cleanup';
import { useDomain } from '../support/domain';
import { settings, startDriver, twist, TWIST } from '../support/driver';
import { openProbe } from '../support/probe';
import { runUgv, startUgv } from '../support/process';
import { rawPty } from '../support/pty';
import { describeEachTransport } from '../support/ros';
import { useScratchFolder } from '../support/scratch';
import { until } from '../support/until';
import { robotOnPtys } from './ptys';

const LASER_SCAN = 'sensor_msgs/msg/LaserScan';
const domain = useDomain();
const later = useCleanup();
const scratch = useScratchFolder();

async function keepDriving(probe, linear: number) {
  const commands = await probe.publisher('cmd_vel', TWIST);
  const timer = setInterval(() => commands.publish(twist(linear)), 50);
  later({ close: () => clearInterval(timer) });
}

const guardSays = (probe, state: string, reason: string) =>
  probe
    .collect('guard/state', 'std_msgs/msg/String', { latched: true })
    .any(({ data }) => data.includes(`"state":"${state}","reason":"${reason}"`));

describeEachTransport('the lidar and the guard', (transport) => {
  test('find their port, publish the scan and stop the robot at the crate', async () => {
    const { cable, line, truth } = later(await robotOnPtys());
    const host = fakeHost({ 'dev/ttyACM0': `-> ${cable.path}`, 'dev/ttyACM1': `-> ${line.path}` });
    const values = { 'lidar.port': 'auto', 'guard.enabled': true, 'lidar.blanked': '[2.0,-2.0]' };
    const driver = later(
      await startDriver(transport, domain, settings(values), { UGV_HOST_ROOT: host }),
    );
    await driver.says(/Found the lidar on \S+ttyACM1/);
    const probe = later(openProbe(domain));
    // The lidar faces left, so the nose is a quarter of the way round, and the tail three.
    const { ranges } = await probe.collect('scan', LASER_SCAN).any((scan) => scan.ranges[90] < 2);
    expect([ranges.length, ranges[90], ranges[210]]).toEqual([360, expect.closeTo(1.16, 1), NaN]);

    await keepDriving(probe, 0.5);
    await guardSays(probe, 'holding', 'obstacle');
    await until('the robot to come up to the crate', () => truth.pose.x > 0.85 && !truth.driven);
    expect(truth.pose.x).toBeLessThan(1.2 - 0.1255 - 0.03);
    expect(line.received).toBe('');
  });
});

test("the guard reads another node's scan, and a port that floods does not stop the driving", async () => {
  const { cable, truth } = later(await robotOnPtys());
  const flooded = later(await rawPty());
  const flood = setInterval(() => flooded.write(Buffer.alloc(8192, 'T,')), 5);
  later({ close: () => clearInterval(flood) });
  const noisy = await startDriver(
    'embedded',
    domain,
    settings({ port: cable.path, 'lidar.port': flooded.path }),
  );
  later(noisy);
  const probe = later(openProbe(domain));
  await noisy.says(/sends bytes, but no lidar's packets/);
  await keepDriving(probe, 0.1);
  await until('5 cm', () => truth.pose.x > 0.05);
  await noisy.end();

  later(
    await startDriver('embedded', domain, settings({ port: cable.path, 'guard.enabled': true })),
  );
  await guardSays(probe, 'holding', 'no_scan');
  const scans = await probe.publisher('scan', LASER_SCAN);
  const scan = {
    header: { stamp: { sec: 0, nanosec: 0 }, frame_id: 'laser' },
    ...{ angle_min: 0, angle_max: 6.2, angle_increment: 0.1, time_increment: 0, scan_time: 0.1 },
    ...{ range_min: 0.1, range_max: 12, ranges: Array(63).fill(2), intensities: [] },
  };
  const timer = setInterval(() => scans.publish(scan), 100);
  later({ close: () => clearInterval(timer) });
  const from = truth.pose.x;
  await until('5 cm more', () => truth.pose.x > from + 0.05);
});

describe('ugv doctor', () => {
  async function examine(values, host = fakeHost()) {
    const { code, stdout } = await runUgv(
      ['doctor', '--json', ...settings(values)],
      isolated(host),
    );
    return { code, lidar: JSON.parse(stdout).checks.find(({ name }) => name === 'lidar') };
  }

  test.concurrent.each([
    ['no_port', 1, {}, { 'lidar.port': '/dev/no-such-lidar' }],
    ['stopped', 1, { rotorStopped: true }, {}],
    ['damaged', 0, { damagedShare: 0.2 }, {}],
    ['covered', 0, { covered: true }, {}],
  ])('finds a lidar %s', async (condition, exitCode, faults, values) => {
    const robot = await robotOnPtys();
    Object.assign(robot.device.faults, faults);
    const { code, lidar } = await examine({ ...robot.ports, ...values }).finally(robot.close);
    expect([code, lidar.values.condition, robot.line.received]).toEqual([exitCode, condition, '']);
  });

  test('tells of the lidar of `ugv sim`, though nobody asked for one', async () => {
    const [board, sensor] = [scratch.path('board'), scratch.path('lidar')];
    await later(startUgv(['sim', '--link', board, '--lidar-link', sensor])).says(/Ctrl-C/);
    const host = fakeHost({ 'dev/ttyACM0': `-> ${board}`, 'dev/ttyACM1': `-> ${sensor}` });
    const { code, lidar } = await examine({}, host);
    expect([code, lidar.message]).toEqual([
      0,
      expect.stringMatching(/ttyACM1.* set "lidar.port" to auto/),
    ]);
  });
});

test("ugv calibrate measures the gyro's scale against the room", async () => {
  const { ports } = later(await robotOnPtys({ physics: { gyroScale: 1.07 } }));
  const words = ['calibrate', '--yes', '--json', '--speed', '0.4', ...settings(ports)];
  const { stdout, stderr } = await runUgv(words, isolated());
  expect(stderr).not.toMatch(/left out|error/);
  expect(Math.abs(JSON.parse(stdout).parameters['imu.gyro_scale'] * 1.07 - 1)).toBeLessThan(0.025);
});

test.each([
  ['lidar.blanked:=[135,225]', /out of range.*rad/],
  ['lidar.blanked:=[1.0]', /two bearings a sector/],
  ['lidar.mounting.yaw:=90', /out of range.*rad/],
])('%s is refused with its cure', async (setting, cure) => {
  const { code, stderr } = await runUgv(['urdf', '-p', 'model:=ugv_rover', '-p', setting]);
  expect([code, stderr]).toEqual([2, expect.stringMatching(cure)]);
});
