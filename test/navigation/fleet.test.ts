import { useCleanup } from '../support/cleanup';
import { useDomain } from '../support/domain';
import { settings, startDriver, twist, TWIST } from '../support/driver';
import { byChild } from '../support/frames';
import { FULL } from '../support/extent';
import { openProbe } from '../support/probe';
import { describeEachTransport } from '../support/ros';
import { until } from '../support/until';

const NAMES = Array.from({ length: FULL ? 10 : 3 }, (_, index) => `r${index}`);
const SHARED = ['/tf', '/tf_static', '/diagnostics', '/rosout', '/parameter_events'];

/** Without multicast, Cyclone DDS has room for only nine participants unless it is told otherwise. */
const MANY_ON_LOOPBACK = {
  CYCLONEDDS_URI: '<Discovery><MaxAutoParticipantIndex>30</MaxAutoParticipantIndex></Discovery>',
};

describeEachTransport(`${NAMES.length} robots at once`, (transport) => {
  const domain = useDomain();
  const later = useCleanup();

  test('fixed names clash: with namespaces and frame prefixes, only the global topics are shared', async () => {
    for (const name of NAMES) {
      const args = [
        ...settings({ sim: true, frame_prefix: `${name}/` }),
        '--ros-args',
        '-r',
        `__ns:=/${name}`,
      ];
      later(await startDriver(transport, domain, args, MANY_ON_LOOPBACK));
    }
    const probe = later(openProbe(domain));
    const speedOf = (index: number) => (index % 2 ? 0.1 + index / 50 : 0);
    const robots = await Promise.all(
      NAMES.map(async (name) => ({
        applied: probe.collect(`/${name}/cmd_vel_applied`, 'geometry_msgs/msg/TwistStamped')
          .messages,
        odom: probe.collect(`/${name}/odom`, 'nav_msgs/msg/Odometry').messages,
        commands: await probe.publisher(`/${name}/cmd_vel`, TWIST),
      })),
    );
    const x = ({ odom }) => odom.at(-1)?.pose.pose.position.x;
    await until('every second robot to move', () => {
      robots.forEach(
        ({ commands }, index) => speedOf(index) && commands.publish(twist(speedOf(index))),
      );
      return robots.every((robot, index) => x(robot) >= speedOf(index));
    });
    robots.forEach((robot, index) => {
      const speeds = robot.applied.map((message) => message.twist.linear.x);
      expect(new Set([0, ...speeds])).toEqual(new Set([0, speedOf(index)]));
      expect(x(robot) === 0).toBe(speedOf(index) === 0);
      expect(new Set(robot.odom.map(({ header }) => header.frame_id))).toEqual(
        new Set([`r${index}/odom`]),
      );
    });

    const fixed = probe.collect('/tf_static', 'tf2_msgs/msg/TFMessage', {
      latched: true,
      depth: 100,
    }).messages;
    await until("every robot's transforms", () => fixed.length >= NAMES.length);
    expect(byChild(fixed).size).toBe(NAMES.length * fixed[0].transforms.length);
    const outside = probe.publishedTopics().filter((topic) => !/^\/r\d\//.test(topic));
    expect(outside.sort()).toEqual(SHARED.toSorted());
  });
});
