import { join } from 'node:path';
import { ROOM } from '../../src/sim/room';
import { useCleanup } from '../support/cleanup';
import { useDomain } from '../support/domain';
import { settings, startDriver } from '../support/driver';
import { byChild, linkNames, lookUp } from '../support/frames';
import { openProbe } from '../support/probe';
import { PROJECT } from '../support/process';
import { describeEachTransport, describeWithRos, ros2, startRos2 } from '../support/ros';

const domain = useDomain();
const later = useCleanup();

describeEachTransport('what rviz2 and Nav2 need', (transport) => {
  test('reliable topics, a latched description, and one tree from odom to every link', async () => {
    later(
      await startDriver(
        transport,
        domain,
        settings({ sim: true, module: 'arm', 'simulator.scan': true }),
      ),
    );
    const probe = later(openProbe(domain));
    const { data: urdf } = await probe
      .collect('robot_description', 'std_msgs/msg/String', { latched: true })
      .any();
    const fixed = await probe
      .collect('/tf_static', 'tf2_msgs/msg/TFMessage', { latched: true })
      .any();
    const moving = probe.collect('/tf', 'tf2_msgs/msg/TFMessage');
    const scan = await probe.collect('scan', 'sensor_msgs/msg/LaserScan').any();
    const odom = probe.collect('odom', 'nav_msgs/msg/Odometry');
    for (const frame of ['base_footprint', 'arm_tool_link']) {
      await moving.any(() => {
        try {
          return lookUp(byChild([fixed, ...moving.messages]), 'odom', frame);
        } catch {
          return false;
        }
      });
    }
    const frames = byChild([fixed, ...moving.messages]);
    expect([...frames.keys()].sort()).toEqual(linkNames(urdf).sort());
    expect(lookUp(frames, 'odom', scan.header.frame_id).position.z).toBeGreaterThan(0.05);
    // A listener can look a pose up at the very stamp of its message.
    const { header } = await odom.next();
    await moving.any(
      ({ transforms: [first] }) => JSON.stringify(first.header) === JSON.stringify(header),
    );
  });
});

/** Where the robot really is, from its lidar: the room's west and south walls are straight. */
function placeByScan({ ranges, angle_min, angle_increment }, lidarYaw: number) {
  const towards = (yaw: number) => {
    const beam = Math.round((yaw - lidarYaw - angle_min) / angle_increment);
    // The median of several, since each has a centimetre of noise and some have no echo.
    const echoes = [-4, -3, -2, -1, 0, 1, 2, 3, 4]
      .map((step) => ranges.at((beam + step) % ranges.length))
      .filter(Number.isFinite);
    return echoes.sort((a, b) => a - b)[echoes.length >> 1];
  };
  const [west, south] = ROOM[0][0];
  return { x: west + towards(Math.PI), y: south + towards(-Math.PI / 2) };
}

describeWithRos(
  'real Nav2, with the shipped launch file and parameters',
  () => {
    test.each([
      ['ugv_rover', 'rclnodejs', ''],
      ['wave_rover', 'embedded', 'r1'],
    ] as const)(
      'drives a %s on %s round a box to within 10 cm of its goal',
      async (model, transport, namespace) => {
        const [prefix, root] = namespace ? [`${namespace}/`, `/${namespace}`] : ['', ''];
        const values = {
          sim: true,
          model,
          'simulator.scan': true,
          'lidar.blanked': '[0,0]',
          'wheels.follow_gyro': true,
          ...(prefix && { frame_prefix: prefix }),
        };
        later(
          await startDriver(transport, domain, [
            ...settings(values),
            '--ros-args',
            '-r',
            `__ns:=/${namespace}`,
          ]),
        );
        const words = [
          `model:=${model}`,
          ...(namespace ? [`namespace:=${namespace}`, `frame_prefix:=${prefix}`] : []),
        ];
        const nav2 = later(
          startRos2(domain, ['launch', join(PROJECT, 'launch/navigation.launch.py'), ...words]),
        );
        await nav2.says(/Managed nodes are active/);

        const goal = { x: 2.3, y: -0.7 };
        const pose = { header: { frame_id: `${prefix}odom` }, pose: { position: goal } };
        const action = [
          `${root}/navigate_to_pose`,
          'nav2_msgs/action/NavigateToPose',
          JSON.stringify({ pose }),
        ];
        const { output } = await ros2(domain, ['action', 'send_goal', ...action]);
        expect(output + nav2.output).toContain('Goal finished with status: SUCCEEDED');

        const probe = later(openProbe(domain));
        const fixed = await probe
          .collect('/tf_static', 'tf2_msgs/msg/TFMessage', { latched: true })
          .any();
        // A reliable reader would first be sent what a Cyclone writer still holds from the way.
        const newest = { bestEffort: true };
        const moving = await probe
          .collect('/tf', 'tf2_msgs/msg/TFMessage', newest)
          .any(({ transforms }) => transforms[0].header.frame_id === `${prefix}odom`);
        const scan = await probe.collect(`${root}/scan`, 'sensor_msgs/msg/LaserScan', newest).any();
        const frames = byChild([fixed, moving]);
        const [body, lidar] = ['base_footprint', 'lidar_link'].map((link) =>
          lookUp(frames, `${prefix}odom`, prefix + link),
        );
        const seen = placeByScan(scan, 2 * Math.atan2(lidar.rotation.z, lidar.rotation.w));
        const off = (axis) =>
          seen[axis] - (lidar.position[axis] - body.position[axis]) - goal[axis];
        expect(Math.hypot(off('x'), off('y'))).toBeLessThan(0.1);
      },
      240_000,
    );
  },
  ['nav2_controller', 'nav2_planner', 'nav2_behaviors', 'nav2_bt_navigator', 'ros2action'],
);
