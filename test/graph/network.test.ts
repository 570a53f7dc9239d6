// Who finds a node, and what gets through, between two hosts.
import { setTimeout as pause } from 'node:timers/promises';
import { bundled } from '../support/bundled';
import { describeWithHosts, useHosts, type Host } from '../support/hosts';
import type { Started } from '../support/process';
import {
  describeEachTransport,
  describeWithRos,
  describeAfterHumble,
  ROS_ENV,
  TRANSPORTS,
  transportEnv,
  type TransportName,
} from '../support/ros';
import { until } from '../support/until';

const NODE = [bundled('test/graph/network-node.ts')];
const OLD_VARIABLE = { ROS_LOCALHOST_ONLY: '1' };
const LOCALHOST = { ROS_AUTOMATIC_DISCOVERY_RANGE: 'LOCALHOST' };

async function startNode(
  host: Host,
  words: string,
  discovery = {},
  on: TransportName = 'embedded',
) {
  const command = [process.execPath, ...NODE, ...words.split(' ')];
  const node = host.start(command, transportEnv(on, { env: {} as any }), discovery);
  await node.says(/Ready/);
  return node;
}

const pulses = (node: Started, count: number) =>
  until('pulses', () => node.stdout.split('Pulse: ').length > count);

describeWithHosts('the embedded transport, between two hosts', () => {
  const { robot, laptop } = useHosts();

  test.each([
    ['ROS_LOCALHOST_ONLY', { ...OLD_VARIABLE, ROS_STATIC_PEERS: laptop.address }],
    ['LOCALHOST', LOCALHOST],
    [
      'LOCALHOST and a peer that is switched off',
      { ...LOCALHOST, ROS_STATIC_PEERS: '198.51.100.3' },
    ],
  ])('under %s it talks on its host, and not to one that calls it', async (_, discovery) => {
    const [node, , caller] = await Promise.all([
      startNode(robot, 'robot beacon', discovery),
      startNode(robot, 'neighbour beacon', discovery),
      startNode(laptop, 'laptop beacon', { ROS_STATIC_PEERS: robot.address }),
    ]);
    // Long enough for several announcements each way.
    await pulses(node, 40);
    expect(node.stdout).not.toContain('laptop');
    expect(caller.stdout).not.toMatch(/robot|neighbour/);
    await caller.end();
    const before = laptop.datagrams();
    node.stdout = '';
    await pulses(node, 15);
    expect(laptop.datagrams()).toBe(before);
  });

  test('under OFF it finds nobody, and nobody finds it', async () => {
    const [node, first] = await Promise.all([
      startNode(robot, 'robot beacon', { ROS_AUTOMATIC_DISCOVERY_RANGE: 'OFF' }),
      startNode(robot, 'first beacon', LOCALHOST),
      startNode(robot, 'second beacon', LOCALHOST),
    ]);
    await pulses(first, 30);
    expect(node.stdout).not.toMatch(/first|second/);
    expect(first.stdout).not.toContain('robot');
  });

  test('static peers find each other without multicast, and a name is looked up', async () => {
    const peers = `no-such-host.invalid;localhost;${laptop.address}`;
    const node = await startNode(robot, 'robot beacon', { ...LOCALHOST, ROS_STATIC_PEERS: peers });
    await node.says(/WARN.*no-such-host.invalid in ROS_STATIC_PEERS has no IPv4 address/);
    await node.says(/The static peer localhost is at 127.0.0.1/);
    const discovery = { ...LOCALHOST, ROS_STATIC_PEERS: robot.address };
    const caller = await startNode(laptop, 'laptop beacon caller', discovery);
    await node.says(/Pulse: laptop/);
    await caller.says(/Answered: robot/);
    expect(robot.exec('ip maddress')).not.toContain('239.255.0.1');
  });

  test('an interface that comes up late is used, for topics, services and what was latched', async () => {
    robot.exec('ip address flush dev wire');
    const [node, neighbour, caller] = await Promise.all([
      startNode(robot, 'robot beacon'),
      startNode(robot, 'neighbour beacon', LOCALHOST),
      startNode(laptop, 'laptop beacon caller'),
    ]);
    await neighbour.says(/Pulse: robot/);
    robot.exec(`ip address add ${robot.address}/24 dev wire`);
    await node.says(/new address 198.51.100.1[^]*Pulse: laptop/);
    for (const line of [/Latched: robot/, /Pulse: robot/, /Answered: robot/])
      await caller.says(line);
    neighbour.output = '';
    await neighbour.says(/Pulse: robot/);
    expect(node.stderr.match(/joined the network again/g)).toHaveLength(1);
  });

  test.each([
    ['300mbit', 10],
    // Half of what five pictures a second need.
    ['18mbit', 5],
  ])('raw pictures reach a best-effort reader whole over %s', async (rate, count) => {
    robot.shape(`tbf rate ${rate} burst 32kb limit 1mb`);
    const [, viewer] = await Promise.all([
      startNode(robot, 'robot camera'),
      startNode(laptop, 'laptop viewer'),
    ]);
    await viewer.says(new RegExp(`Picture ${count}\\.`));
  });
});

describeWithHosts('commands from another host', () => {
  const { robot, laptop } = useHosts();

  describeEachTransport('to a node', (transport) => {
    async function drive(pilotName: string) {
      const [node, pilot] = await Promise.all([
        startNode(robot, 'robot wheels', {}, transport),
        startNode(laptop, `${pilotName} pilot`, {}, transport),
      ]);
      const send = (speed: number) => pilot.child.stdin!.write(`${speed}\n`);
      const insist = (speed: number) =>
        until(`${speed}`, () => send(speed) && node.stdout.includes(`Obeyed ${speed}.`));
      await insist(0.1);
      return { node, pilot, send, insist };
    }

    test('are heard from a best-effort publisher', async () => {
      const { insist } = await drive('best_effort');
      expect(await insist(0.2)).toBe(true);
    });

    test('are not obeyed when they are sent again after a gap', async () => {
      const { node, pilot, send, insist } = await drive('reliable');
      // Until the reliable reader has been matched as well, nothing would be sent again.
      await until('a resent command', async () => {
        laptop.shape('pfifo limit 0');
        pilot.output = '';
        send(0.2);
        await pilot.says(/Sent 0.2/);
        await pause(1000);
        laptop.shape('pfifo limit 1000');
        return until('it', () => node.stdout.includes(' 0.2.'), 5).catch(() => false);
      });
      await insist(0.3);
      expect(node.stdout.match(/\w+ 0\.2\./g)).toEqual(['Late 0.2.']);
    });
  });
});

describeWithHosts('a host that has a network interface', () => {
  const { robot, laptop } = useHosts();
  const ECHO = 'ros2 topic echo /pulse std_msgs/msg/String --once --no-daemon'.split(' ');
  const hears = (host: Host, discovery: object) =>
    host.start(ECHO, ROS_ENV, discovery).says(/data: robot/);

  for (const transport of TRANSPORTS) {
    describeWithRos(`on ${transport}`, () => {
      test('lets ROS 2 hear the node under ROS_LOCALHOST_ONLY', async () => {
        const node = await startNode(robot, 'robot beacon', OLD_VARIABLE, transport);
        await hears(robot, OLD_VARIABLE);
        expect(node.stderr).not.toMatch(/WARN/);
        expect(laptop.datagrams()).toBe(0);
      });
    });
  }

  describeAfterHumble('on embedded', () => {
    test('lets ROS 2 hear the node under LOCALHOST, whatever its own range', async () => {
      await startNode(robot, 'robot beacon', LOCALHOST);
      await Promise.all([hears(robot, LOCALHOST), hears(robot, {})]);
    });

    test('lets ROS 2 on a static peer hear the node without multicast', async () => {
      await startNode(robot, 'robot beacon', { ROS_STATIC_PEERS: laptop.address });
      await hears(laptop, LOCALHOST);
    });
  });
});
