import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import GOALS from '../fixtures/goals.json';
import { useCleanup } from '../support/cleanup';
import { useColconInstall } from '../support/colcon';
import { useDomain } from '../support/domain';
import { settings, startDriver } from '../support/driver';
import { openProbe, type Probe } from '../support/probe';
import { boardOnPty, type BoardOnPty } from '../support/pty';
import {
  describeWithRos,
  hasRosPackage,
  ROS_ENV,
  startPython,
  startRos2,
  TRANSPORTS,
} from '../support/ros';
import { useScratchFolder } from '../support/scratch';
import { until } from '../support/until';

const STATUSES = 'action_msgs/msg/GoalStatusArray';
/** One for each of the two ways in which a service's request is told from another. */
const RMWS = [['rmw_cyclonedds_cpp'], ['rmw_fastrtps_cpp', 'rmw_fastrtps_dynamic_cpp']].flatMap(
  (names) => names.find(hasRosPackage) ?? [],
);

for (const transport of TRANSPORTS) {
  describeWithRos(
    `actions on ${transport}`,
    () => {
      const domain = useDomain();
      const later = useCleanup();
      const installed = useColconInstall();
      let probe: Probe;
      beforeEach(() => void (probe = later(openProbe(domain))));

      async function launch(cable: BoardOnPty, values = {}, env = installed, more: string[] = []) {
        const words = [
          '--ros-args',
          ...settings({ transport, port: cable.path, ...values }),
          ...more,
        ];
        const driver = later(startRos2(domain, ['run', 'ugv_base', 'ugv_base', ...words], env));
        await driver.says(/Connected to/);
        return driver;
      }

      async function send(
        key: keyof typeof GOALS,
        length: 'short' | 'long',
        env: NodeJS.ProcessEnv,
        name = GOALS[key].name,
      ) {
        const goal = JSON.stringify(GOALS[key][length]);
        const words = ['action', 'send_goal', '--feedback', name, GOALS[key].type, goal];
        // rmw_fastrtps can drop the first reply to a client that it has only just discovered.
        for (let tries = env.RMW_IMPLEMENTATION?.includes('fastrtps') ? 3 : 1; ; tries--) {
          const client = later(startRos2(domain, words, env));
          await client.says(/Sending goal/);
          const patience = Date.now() + (tries > 1 ? 8000 : Infinity);
          const answered = () => /Goal (accepted|was rejected)/.test(client.output);
          await until('an answer to the goal', () => answered() || Date.now() > patience);
          if (answered()) return { name, client };
          await client.end();
        }
      }

      async function succeeds(...args: [keyof typeof GOALS, NodeJS.ProcessEnv, string?]) {
        const [key, ...rest] = args;
        const { client } = await send(key, 'short', ...rest);
        // A short goal can end before the feedback's reader is matched. `cancels` waits for feedback.
        await client.says(/finished with status: SUCCEEDED/);
      }

      /** At Ctrl-C the tool sends its cancel, but has shut ROS down and cannot hear the answer. */
      async function cancels({ name, client }: Awaited<ReturnType<typeof send>>) {
        await until('feedback', () => client.output.split('Feedback:').length > 15);
        const statuses = probe.collect(`${name}/_action/status`, STATUSES, { latched: true });
        await statuses.any(({ status_list }) => status_list.at(-1).status === 2);
        client.child.kill('SIGINT');
        await statuses.any(({ status_list }) => status_list.at(-1).status === 5);
      }

      test.each(RMWS.length > 0 ? RMWS : ['its own rmw'])(
        '`ros2 action send_goal` on %s gets feedback, a result and a cancel from each',
        async (rmw) => {
          const env = RMWS.length > 0 ? { ...installed, RMW_IMPLEMENTATION: rmw } : installed;
          const cable = later(await boardOnPty({ model: 'ugv_beast', module: 'arm' }));
          await launch(cable, { model: 'ugv_beast', module: 'arm' }, env);
          const head = later(await boardOnPty({ module: 'pan_tilt' }));
          await launch(head, { module: 'pan_tilt' }, env, ['-r', '__ns:=/head']);
          const { truth } = cable.board;

          async function wheels() {
            for (const key of ['drive_distance', 'rotate_angle'] as const) {
              await succeeds(key, env);
              await cancels(await send(key, 'long', env));
              await until('the stop', () => !truth.driven);
            }
          }
          async function servos() {
            await succeeds('gripper_controller', env);
            await succeeds('arm_controller', env);
            expect(truth.arm).toMatchObject({
              base: expect.closeTo(0.5, 1),
              hand: expect.closeTo(1.1, 1),
            });
            // Beside a slow trajectory the gripper is slow too, which leaves time to cancel it.
            const arm = await send('arm_controller', 'long', env);
            await arm.client.says(/Feedback:/);
            await cancels(await send('gripper_controller', 'long', env));
            await cancels(arm);
          }
          async function gimbal() {
            const name = `/head${GOALS.gimbal_controller.name}`;
            await succeeds('gimbal_controller', env, name);
            expect(head.board.truth.gimbal!.pan).toBeCloseTo(0.5, 1);
            await cancels(await send('gimbal_controller', 'long', env, name));
          }
          const all = [wheels(), servos(), gimbal()];
          // None may go on starting programs after another has failed.
          await Promise.allSettled(all);
          await Promise.all(all);
        },
        240_000,
      );

      test('a goal that was made to a killed predecessor is not carried out', async () => {
        const cable = later(await boardOnPty());
        const remap = ['-r', 'drive_distance:=go'];
        const first = await launch(cable, {}, installed, remap);
        const client = later(
          startPython(domain, join(__dirname, 'lasting-action-client.py'), [], installed),
        );
        later({ end: () => client.child.stdin!.end() });
        await client.says(/ready/);
        process.kill(-first.child.pid!, 'SIGKILL');
        await first.exited;
        client.child.stdin!.write('5 once\n');
        await client.says(/sent 5/);

        // Held back, or its goal might come before the board is connected, and be refused for that.
        client.child.kill('SIGSTOP');
        await launch(cable, {}, installed, remap);
        client.child.kill('SIGCONT');
        // Goals arrive in order, and one that is out of range does not displace the old one.
        client.child.stdin!.write('999 insist\n');
        await client.says(/statuses: \[6\]/);
        expect(cable.board.truth.pose.x).toBe(0);
      });
    },
    ['control_msgs'],
  );
}

describeWithRos('rclnodejs without control_msgs', () => {
  const domain = useDomain();
  const later = useCleanup();
  const scratch = useScratchFolder();

  test('says so once, and still follows a trajectory on the topic', async () => {
    const prefixes = ROS_ENV!.AMENT_PREFIX_PATH!.split(':').map((prefix, index) => {
      mkdirSync(scratch.path(`${index}/share`), { recursive: true });
      for (const name of readdirSync(join(prefix, 'share')).filter((n) => n !== 'control_msgs'))
        symlinkSync(join(prefix, 'share', name), scratch.path(`${index}/share`, name));
      return scratch.path(String(index));
    });
    const cable = later(await boardOnPty({ module: 'pan_tilt' }));
    const args = settings({ port: cable.path, module: 'pan_tilt' });
    const env = { AMENT_PREFIX_PATH: prefixes.join(':') };
    const driver = later(await startDriver('rclnodejs', domain, args, env));
    expect(driver.output.match(/^.*WARN.*control_msgs.*$/gm)).toHaveLength(1);

    const { trajectory } = GOALS.gimbal_controller.short;
    const topic = ['/gimbal_controller/joint_trajectory', 'trajectory_msgs/msg/JointTrajectory'];
    later(startRos2(domain, ['topic', 'pub', ...topic, JSON.stringify(trajectory)]));
    await until('the gimbal', () => cable.board.truth.gimbal!.pan > 0.45);
  });
});
