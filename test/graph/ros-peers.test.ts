// What the nodes and tools of a real ROS 2 make of a node on each transport.
import { join } from 'node:path';
import { typeHash } from '../../src/graph/description/describe';
import { GET_TYPE_DESCRIPTION } from '../../src/graph/description/service';
import { useCleanup } from '../support/cleanup';
import { useDomain, type Domain } from '../support/domain';
import { STAMPED, TWIST } from '../support/driver';
import {
  describeAfterHumble,
  describeWithRos,
  ros2,
  startPython,
  startRos2,
  TRANSPORTS,
} from '../support/ros';
import { until } from '../support/until';
import { useContractNode } from './contract-rig';

const STRING = 'std_msgs/msg/String';
const domain = useDomain();
const later = useCleanup();
const startNode = useContractNode(domain);

/** Has the node call /ns/far. */
async function relay(peers: Pick<Domain, 'env'>) {
  const words = ['service', 'call', '/ns/relay', 'std_srvs/srv/SetBool', '{data: true}'];
  return (await ros2(peers, words)).stdout;
}

function listNodes(peers: Pick<Domain, 'env'>) {
  return until('a node', async () => (await ros2(peers, ['node', 'list'])).stdout);
}

for (const transport of TRANSPORTS) {
  describeWithRos(`real ROS 2 peers of a node on ${transport}`, () => {
    test('read its log, and see it in their domain alone', async () => {
      const node = await startNode(transport);
      // A line of the log lasts 10 s, and `ros2` may take longer to start.
      const again = setInterval(() => node.child.kill('SIGUSR2'), 1000);
      later({ close: () => clearInterval(again) });
      const elsewhere = { env: { ...domain.env, ROS_DOMAIN_ID: String(domain.id + 101) } };
      const [log, here, there] = await Promise.all([
        ros2(domain, [
          'topic',
          'echo',
          '/rosout',
          '--once',
          '--qos-durability',
          'transient_local',
          '--qos-reliability',
          'reliable',
          '--filter',
          'm.name == "ns.contract"',
        ]),
        listNodes(domain),
        ros2(elsewhere, ['node', 'list']),
      ]);
      expect(log.stdout).toMatch(/level: 30\nname: ns.contract\nmsg: (Ready|Signalled)\./);
      expect([here, there.stdout]).toEqual(['/ns/contract\n', '']);
    });

    test.each([
      [TWIST, '{linear: {x: 0.75}}'],
      [STAMPED, '{twist: {linear: {x: 0.75}}}'],
    ])('reach it with ros2 topic pub --once, as %s', async (type, message) => {
      const node = await startNode(transport);
      await ros2(domain, ['topic', 'pub', '--once', '/ns/velocity', type, message]);
      await node.says(/"x":0.75/);
    });

    test('reach it every time with a publisher that writes once, as soon as it is made', async () => {
      const node = await startNode(transport);
      const remap = ['--ros-args', '-r', 'cmd_vel:=/ns/velocity'];
      const publisher = startPython(domain, join(__dirname, 'once-publisher.py'), remap);
      later({ end: () => publisher.child.stdin!.end() && publisher.exited });
      const speeds = Array.from({ length: 25 }, (_, index) => index + 1);
      for (const speed of speeds) {
        publisher.child.stdin!.write(`${speed}\n`);
        await node.says(new RegExp(`"x":${speed},`));
      }
      expect(node.stdout.match(/(?<="linear":\{"x":)\d+/g)!.map(Number)).toEqual(speeds);
    });

    test('are missed as soon as they leave', async () => {
      const node = await startNode(transport);
      // With a lease of an hour, only its goodbye can tell that it has gone.
      const CYCLONEDDS_URI = '<Discovery><LeaseDuration>1 hr</LeaseDuration></Discovery>';
      const words = ['topic', 'pub', '/ns/velocity', TWIST, '{linear: {x: 0.5}}'];
      const publisher = later(startRos2({ env: { ...domain.env, CYCLONEDDS_URI } as any }, words));
      await node.says(/Publishers: \[geometry_msgs/);
      await publisher.end();
      await node.says(/Publishers: \[\]/);
    });

    test("see its log with rcl's QoS", async () => {
      await startNode(transport);
      const { stdout } = await ros2(domain, ['topic', 'info', '-v', '/rosout']);
      const ours = stdout.split('Node name: ').find((part) => part.startsWith('contract'));
      expect(ours).toMatch(/RELIABLE[^]*TRANSIENT_LOCAL\s+Lifespan: 10000000000 nanoseconds/);
    });

    test('answer its calls', async () => {
      await startNode(transport);
      await later(startPython(domain, join(__dirname, 'far-server.py'))).says(/ready/);
      expect(await relay(domain)).toContain("success=True, message='from rclpy'");
    });

    test('do not hold it up by freezing', async () => {
      const node = await startNode(transport);
      const reader = later(
        startRos2(domain, [
          'topic',
          'echo',
          '/ns/bulk',
          STRING,
          '--no-str',
          '--qos-reliability',
          'reliable',
        ]),
      );
      await reader.says(/length: <20000>/);
      reader.child.kill('SIGSTOP');
      node.output = '';
      await node.says(/(Published \d+\.\n){4}/);
      expect(node.child.exitCode).toBeNull();
    });
  });

  describeAfterHumble(`peers that know type hashes, of a node on ${transport}`, () => {
    test('see them without a warning, and are told what they stand for', async () => {
      await startNode(transport);
      const hash = typeHash(STRING);
      const request = `{type_name: ${STRING}, type_hash: ${hash}}`;
      const [info, call] = await Promise.all([
        ros2(domain, ['topic', 'info', '-v', '/ns/contract/latched']),
        ros2(domain, [
          'service',
          'call',
          '/ns/contract/get_type_description',
          GET_TYPE_DESCRIPTION,
          request,
        ]),
      ]);
      expect(info.stdout).toContain(`Topic type hash: ${hash}`);
      expect(info.stderr + call.stderr).not.toMatch(/type hash/i);
      expect(call.stdout).toMatch(
        /successful=True.*name='data'.*type_id=17.*raw_file_contents='string data/,
      );
    });
  });

  describeWithRos(
    `an rmw_fastrtps peer of a node on ${transport}`,
    () => {
      test('lists it, reads it and calls it', async () => {
        const fast = { env: { ...domain.env, RMW_IMPLEMENTATION: 'rmw_fastrtps_dynamic_cpp' } };
        // Services work only within one rmw, so rclnodejs takes its peers'.
        await startNode(transport, fast.env);
        // One by one: two rmw_fastrtps programs that start together can both claim the port on which
        // nodes are announced, one for UDP and one for shared memory. The latter then lists none of ours.
        expect(await listNodes(fast)).toBe('/ns/contract\n');
        const echo = await ros2(fast, ['topic', 'echo', '/ns/contract/latched', '--once']);
        expect(echo.stdout).toContain('25 °C ünï');
        const slow = ['/ns/slow', 'std_srvs/srv/SetBool', '{data: true}'];
        const call = await ros2(fast, ['service', 'call', ...slow]);
        expect(call.stdout).toContain("success=True, message='später'");
        await later(startPython(fast, join(__dirname, 'far-server.py'))).says(/ready/);
        expect(await relay(fast)).toContain("success=True, message='from rclpy'");
      });
    },
    ['rmw_fastrtps_dynamic_cpp'],
  );
}

describeWithRos('a type that the ROS install lacks', () => {
  test('costs a node on rclnodejs one warning, with the cure', async () => {
    const node = await startNode('rclnodejs', { ABSENT_TYPE: 'absent_msgs/msg/Thing' });
    expect(node.stderr.match(/.*absent.*/g)).toEqual([
      expect.stringMatching(/WARN.*not offered.*apt install ros-\w+-absent-msgs/),
    ]);
  });
});
