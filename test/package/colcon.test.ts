import { load } from 'js-yaml';
import { useCleanup } from '../support/cleanup';
import { useColconInstall } from '../support/colcon';
import { useDomain } from '../support/domain';
import { startDriver } from '../support/driver';
import { openProbe } from '../support/probe';
import { runUgv } from '../support/process';
import { boardOnPty } from '../support/pty';
import { describeWithRos, NO_ROS_ENV, ros2, startRos2, TRANSPORTS } from '../support/ros';
import { useScratchFolder } from '../support/scratch';
import { startTeleop } from '../support/teleop';
import { until } from '../support/until';

const domain = useDomain();
const later = useCleanup();
const scratch = useScratchFolder();

const INCLUDING = `<launch>
  <set_parameter name="autostart" value="true"/>
  <include file="$(find-pkg-share ugv_base)/launch/bringup.launch.py">
    <arg name="sim" value="true"/>
    <arg name="camera" value="true"/>
    <arg name="sound" value="1"/>
  </include>
</launch>`;

test('start-up aborts because librcl cannot be found: one line says what to source', async () => {
  const { code, stderr } = await runUgv(['run', '--sim', '-p', 'transport:=rclnodejs'], {
    env: NO_ROS_ENV,
  });
  expect([code, stderr]).toEqual([
    4,
    expect.stringMatching(/^error: .*`source \/opt\/ros\/\w+\/setup.bash`.*\n$/),
  ]);
});

describeWithRos(
  'a colcon install',
  () => {
    const env = useColconInstall();

    test('is launched on rclnodejs with a parameter file, driven by the keyboard, and stopped by Ctrl-C', async () => {
      const cable = later(await boardOnPty({ module: 'pan_tilt', storedModel: null }));
      const file = scratch.write(
        'robot.yaml',
        '/**/ugv_base:\n  ros__parameters:\n    model: ugv_beast\n    limits:\n      linear_speed: 0.25\n',
      );
      const words = [
        'model:=ugv_rover',
        'module:=pan_tilt',
        `port:=${cable.path}`,
        'namespace:=rover',
        `params_file:=${file}`,
      ];
      const launch = later(
        startRos2(domain, ['launch', 'ugv_base', 'bringup.launch.py', ...words], env),
      );
      await launch.says(
        /Running on the rclnodejs transport[^]*Connected to UGV Rover with pan_tilt/,
      );
      expect(launch.output).not.toMatch(/WARN|ERROR/);

      const keyboard = later(await startTeleop(domain, '/rover/cmd_vel'));
      await until('the robot to move', () => keyboard.press('i') && cable.board.truth.pose.x > 0.1);
      expect(cable.lines).toContain('{"T":13,"X":0.25,"Z":0}');
      await launch.end();
      expect(launch.output).toMatch(/process has finished cleanly/);
      await until('the stop', () => !cable.board.truth.driven);
      expect(cable.lines.findLast((line) => line.includes('"T":13,'))).toBe('{"T":13,"X":0,"Z":0}');
    });

    test("is included with the camera and sound nodes, under another package's SetParameter", async () => {
      const outer = scratch.write('outer.launch.xml', INCLUDING);
      const launch = later(startRos2(domain, ['launch', outer], env));
      await launch.says(/has no parameter autostart/);
      const probe = later(openProbe(domain));
      const picture = await probe
        .collect('camera/image_raw/compressed', 'sensor_msgs/msg/CompressedImage')
        .any();
      expect([...picture.data.subarray(0, 2)]).toEqual([0xff, 0xd8]);
      expect(await probe.call('sound/stop', 'std_srvs/srv/Trigger')).toMatchObject({
        success: true,
      });
      expect((await probe.collect('odom', 'nav_msgs/msg/Odometry').any()).header.frame_id).toBe(
        'odom',
      );
    });

    test('runs by ros2 run', async () => {
      const driver = later(
        startRos2(domain, ['run', 'ugv_base', 'ugv_base', '--ros-args', '-p', 'sim:=true'], env),
      );
      await driver.says(/rclnodejs[^]*Connected to UGV Rover on the simulator/);
    });

    test('a custom type is reported missing although it is built: the command to run is printed', async () => {
      const unbuilt = later(await startDriver('rclnodejs', domain, ['--sim']));
      expect(unbuilt.stderr.match(/not offered.*`colcon build`/g)).toHaveLength(1);
      // This checkout's rclnodejs was set up before the workspace existed.
      const ungenerated = later(await startDriver('rclnodejs', domain, ['--sim'], env));
      expect(ungenerated.stderr.match(/not offered.*`ugv setup`/g)).toHaveLength(1);
    });

    test.each(TRANSPORTS)(
      'answers ros2 param on %s, and its dump loads again',
      async (transport) => {
        const words = [
          '--ros-args',
          '-p',
          'sim:=true',
          '-p',
          `transport:=${transport}`,
          '-p',
          'web.token:=hunter2',
        ];
        const driver = later(startRos2(domain, ['run', 'ugv_base', 'ugv_base', ...words], env));
        await driver.says(/Connected to/);
        const param = async (verb: string, ...rest: string[]) =>
          (await ros2(domain, ['param', verb, '/ugv_base', ...rest], env))[
            verb === 'dump' ? 'stdout' : 'output'
          ];

        const [list, described, accepted, tooLarge, fixed] = await Promise.all([
          param('list'),
          param('describe', 'cmd_vel.timeout'),
          param('set', 'cmd_vel.timeout', '2'),
          param('set', 'limits.linear_speed', '5000'),
          param('set', 'model', 'ugv01'),
        ]);
        expect(list).toContain('limits.angular_jerk');
        expect(described).toMatch(/Type: double[^]*Max value: 5.0/);
        expect(accepted).toMatch(/successful/);
        expect(tooLarge).toMatch(/failed.*1000/);
        expect(fixed).toMatch(/failed/);
        const [value, dump] = await Promise.all([param('get', 'cmd_vel.timeout'), param('dump')]);
        expect(value).toContain('Double value is: 2.0');
        expect(load(dump)).toMatchObject({
          '/ugv_base': { ros__parameters: { cmd_vel: { timeout: 2 }, sim: true } },
        });
        expect(dump).not.toContain('hunter2');
        await driver.end();
        later(
          await startDriver(transport, domain, ['--params-file', scratch.write('dump.yaml', dump)]),
        );
      },
    );
  },
  ['ros2launch', 'teleop_twist_keyboard'],
);
