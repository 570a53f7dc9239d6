// The driver on pseudo-terminals, with real slam_toolbox, Nav2 and robot_localization behind it.
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { clamp, toEuler, wrapAngle } from '../../src/robot/geometry';
import { ROOM } from '../../src/sim/room';
import { robotOnPtys } from '../lidar/ptys';
import { useCleanup } from '../support/cleanup';
import { useDomain } from '../support/domain';
import { settings, startDriver, twist, TWIST } from '../support/driver';
import { openProbe, type Probe } from '../support/probe';
import { PROJECT } from '../support/process';
import { describeWithRos, ros2, startPython, startRos2 } from '../support/ros';
import { until } from '../support/until';

type Point = readonly [number, number];

const domain = useDomain();
const later = useCleanup();
const NAV2 = ['nav2_controller', 'nav2_planner', 'nav2_behaviors', 'nav2_bt_navigator'];
const WALLS = ROOM.flatMap((corners) => corners.map((corner, at) => [corner, corners.at(at - 1)!]));

/** Steers by where the robot really is, as a person would. */
async function steerThrough(probe: Probe, truth, waypoints: Point[]) {
  const commands = await probe.publisher('cmd_vel_teleop', TWIST);
  for (const [x, y] of waypoints) {
    await until(`the robot at ${x}, ${y}`, async () => {
      const { pose } = truth;
      const error = wrapAngle(Math.atan2(y - pose.y, x - pose.x) - pose.yaw);
      commands.publish(twist(0.45 * Math.max(0, Math.cos(error)) ** 4, clamp(3 * error, -2, 2)));
      await delay(30);
      return Math.hypot(x - pose.x, y - pose.y) < 0.15;
    });
  }
  commands.publish(twist(0));
  await until(
    'the robot to stand',
    () => truth.velocity.linear === 0 && truth.velocity.angular === 0,
  );
}

/** The room's walls all run along x or y. */
function offWall([x, y]: Point) {
  const outside = (value, a, b) => Math.max(Math.min(a, b) - value, value - Math.max(a, b), 0);
  return Math.min(
    ...WALLS.map(([a, b]) => Math.hypot(outside(x, a[0], b[0]), outside(y, a[1], b[1]))),
  );
}

/** The share of the walls' length that has an occupied cell within 5 cm. */
function mappedShare(occupied: Point[]) {
  const samples = WALLS.flatMap(([[x, y], [endX, endY]]) => {
    const count = Math.round(Math.hypot(endX - x, endY - y) / 0.05);
    return Array.from({ length: count }, (_, n) => [
      x + ((endX - x) * n) / count,
      y + ((endY - y) * n) / count,
    ]);
  });
  const isMapped = ([x, y]: number[]) =>
    occupied.some((cell) => Math.hypot(cell[0] - x, cell[1] - y) <= 0.05);
  return samples.filter(isMapped).length / samples.length;
}

describeWithRos(
  'slam:=true',
  () => {
    test('maps the room to 5 cm with no scan rejected, and Nav2 reaches a goal on that map', async () => {
      const { ports, truth } = later(await robotOnPtys());
      const values = { ...ports, 'guard.enabled': true, 'wheels.follow_gyro': true };
      later(await startDriver('embedded', domain, settings(values)));
      const file = join(PROJECT, 'launch/navigation.launch.py');
      const launch = later(startRos2(domain, ['launch', file, 'model:=ugv_rover', 'slam:=true']));
      await launch.says(/Registering sensor/);
      await launch.says(/Managed nodes are active/);

      const tour: Point[] = [
        [0.6, 0.9],
        [2.2, 0.9],
        [2.3, -0.7],
        [0.4, -1],
        [-0.8, 0],
      ];
      await steerThrough(later(openProbe(domain)), truth, tour);
      const reader = later(startPython(domain, join(__dirname, 'read-map.py')));
      const { occupied } = JSON.parse((await reader.says(/^\{.*\}$/m))[0]);
      // The lidar's noise marks a few cells beside the walls.
      const errors: number[] = occupied.map(offWall);
      expect(errors.filter((error) => error <= 0.05).length / errors.length).toBeGreaterThan(0.95);
      expect(Math.max(...errors)).toBeLessThan(0.1);
      // The tour does not pass behind two of the boxes.
      expect(mappedShare(occupied)).toBeGreaterThan(0.75);
      expect(launch.output).not.toMatch(/range readings, expected|Failed to compute odom pose/);

      const goal = { x: 2.2, y: 0.1 };
      const pose = { header: { frame_id: 'map' }, pose: { position: goal } };
      const action = [
        '/navigate_to_pose',
        'nav2_msgs/action/NavigateToPose',
        JSON.stringify({ pose }),
      ];
      const { output } = await ros2(domain, ['action', 'send_goal', ...action]);
      expect(output + launch.output).toContain('Goal finished with status: SUCCEEDED');
      expect(Math.hypot(truth.pose.x - goal.x, truth.pose.y - goal.y)).toBeLessThan(0.1);
    }, 300_000);
  },
  ['slam_toolbox', ...NAV2, 'ros2action'],
);

describeWithRos(
  'config/ekf.yaml',
  () => {
    test("has robot_localization follow the robot, and publish odometry's transform", async () => {
      const { ports, truth } = later(await robotOnPtys());
      later(
        await startDriver(
          'embedded',
          domain,
          settings({ port: ports.port, 'odom.publish_tf': false }),
        ),
      );
      const file = join(PROJECT, 'config/ekf.yaml');
      const words = ['run', 'robot_localization', 'ekf_node', '--ros-args', '--params-file', file];
      later(startRos2(domain, words));
      const probe = later(openProbe(domain));
      const filtered = probe.collect('odometry/filtered', 'nav_msgs/msg/Odometry');
      await filtered.any();
      await steerThrough(probe, truth, [
        [0.8, 0],
        [0.7, 1],
      ]);

      const { transforms } = await probe
        .collect('/tf', 'tf2_msgs/msg/TFMessage', { bestEffort: true })
        .next(({ transforms: [first] }) => first.header.frame_id === 'odom');
      const [{ child_frame_id, transform }] = transforms;
      const { x, y, yaw } = truth.pose;
      expect(child_frame_id).toBe('base_footprint');
      expect(Math.hypot(transform.translation.x - x, transform.translation.y - y)).toBeLessThan(
        0.15,
      );
      expect(Math.abs(wrapAngle(toEuler(transform.rotation).yaw - yaw))).toBeLessThan(0.15);
    });
  },
  ['robot_localization', 'ros2run'],
);
