// One behaviour on every Graph.
import { encode } from '../../src/graph/cdr/codec';
import { DdsTransport } from '../../src/graph/dds/dds-transport';
import { useCleanup } from '../support/cleanup';
import { useDomain } from '../support/domain';
import { STAMPED, twist, TWIST } from '../support/driver';
import { openProbe } from '../support/probe';
import { describeEachTransport } from '../support/ros';
import { until } from '../support/until';
import { connect } from '../web/rig';
import { useContractNode } from './contract-rig';

const STRING = 'std_msgs/msg/String';
const PEER = { name: 'peer', namespace: '/', remaps: [], logLevel: 'fatal' as const };
const domain = useDomain();
const later = useCleanup();
const startNode = useContractNode(domain);

/** A rosbridge client in the probe's shape. */
async function webPeer(url: string) {
  const client = await connect(url);
  return {
    close: client.close,
    collect(topic: string) {
      client.send({ op: 'subscribe', topic });
      return { any: async () => (await client.gets((message) => message.topic === topic)).msg };
    },
    async publisher(topic: string, type: string) {
      client.send({ op: 'advertise', topic, type });
      return { publish: (msg) => client.send({ op: 'publish', topic, msg }) };
    },
    call: async (service: string, _type: string, args = {}) =>
      (await client.call(service, args)).values,
  };
}

function contract(kind: 'embedded' | 'rclnodejs' | 'web') {
  async function meet() {
    const node = await startNode(kind);
    const openPeer = async (): Promise<any> =>
      later(
        kind === 'web'
          ? await webPeer(/Dashboard: (\S+)/.exec(node.output)![1])
          : openProbe(domain),
      );
    return { node, openPeer, peer: await openPeer() };
  }

  async function keepPublishing(peer, topic: string, type: string, message: unknown) {
    const publisher = await peer.publisher(topic, type);
    const timer = setInterval(() => publisher.publish(message), 50);
    return later({ close: () => clearInterval(timer) });
  }

  test('a latched message reaches a late reader whole, under its private name', async () => {
    const { peer } = await meet();
    expect(await peer.collect('/ns/contract/latched', STRING, { latched: true }).any()).toEqual({
      data: '25 °C ünï 🙂',
    });
  });

  test('messages go in and out under the remapped name, and a publisher knows if it is heard', async () => {
    const { peer } = await meet();
    const heard = async () => (await peer.call('/ns/heard', 'std_srvs/srv/Trigger')).success;
    expect(await heard()).toBe(false);
    const echoes = peer.collect('/ns/new', STRING);
    await keepPublishing(peer, '/say', STRING, { data: 'hello' });
    expect(await echoes.any()).toEqual({ data: 'hello' });
    expect(await heard()).toBe(true);
  });

  test('calls that overlap each get their own answer', async () => {
    const { peer } = await meet();
    const answers = await Promise.all(
      [true, false, true].map((data) => peer.call('/ns/slow', 'std_srvs/srv/SetBool', { data })),
    );
    expect(answers).toEqual([true, false, true].map((success) => ({ success, message: 'später' })));
  });

  test("a subscription swaps its type as a topic's publishers come and go", async () => {
    const { node, peer, openPeer } = await meet();
    const header = { stamp: { sec: 1, nanosec: 2 }, frame_id: 'stamped' };
    const stamped = await keepPublishing(peer, '/ns/velocity', STAMPED, {
      header,
      twist: twist(0.5),
    });
    await node.says(/Publishers: \[geometry_msgs\/msg\/TwistStamped\][^]*"frame_id":"stamped"/);
    stamped.close();
    await peer.close();
    await node.says(/Publishers: \[\]/);
    await keepPublishing(await openPeer(), '/ns/velocity', TWIST, twist(0.25));
    await node.says(/^\{"linear":\{"x":0.25,/m);
  });

  test('a handler that throws ends the process like any other error, with its exit hooks', async () => {
    const { node, peer } = await meet();
    await keepPublishing(peer, '/say', STRING, { data: 'throw' });
    expect(await node.exited).toEqual({ code: 1, signal: null });
    expect([node.stderr, node.stdout]).toEqual([
      expect.stringContaining('Thrown by a handler.'),
      expect.stringContaining('The exit hook ran.'),
    ]);
  });

  test('it closes cleanly with a peer attached, having kept to its log level', async () => {
    const { node, peer } = await meet();
    await peer.collect('/ns/bulk', STRING).any();
    await node.end();
    expect(await node.exited).toEqual({ code: 0, signal: null });
    expect(node.output).not.toMatch(/Too quiet|error/i);
  });
}

describeEachTransport('a graph', contract);
describe('a graph, on the web gateway', () => contract('web'));

describeEachTransport('a graph that calls', (transport) => {
  const SET_BOOL = 'std_srvs/srv/SetBool';

  test("is told that nobody offers a service, and gets another node's answer once one does", async () => {
    await startNode(transport);
    const probe = later(openProbe(domain));
    const relay = () => probe.call('/ns/relay', SET_BOOL, { data: true });
    expect((await relay()).message).toMatch(/^No node offers \/ns\/far\. Start/);
    probe.graph.serve('/ns/far', SET_BOOL, ({ data }) => ({ success: data, message: 'von fern' }));
    const answer = await until('the answer', async () => {
      const reply = await relay();
      return reply.success && reply;
    });
    expect(answer.message).toBe('von fern');
  });
});

describeEachTransport('a subscription to commands', (transport) => {
  test('drops a message that is cut short, and says so', async () => {
    const node = await startNode(transport);
    const peer = later(new DdsTransport(PEER, 'auto', domain.env));
    const writer = peer.createWriter('/ns/velocity', TWIST, {
      depth: 10,
      latched: false,
      bestEffort: false,
    });
    const whole = Buffer.from(encode(TWIST, twist(0.25)));
    const short = Buffer.from(encode(TWIST, twist(0.75))).subarray(0, 20);
    await until('a command', () => (writer.write(whole), node.stdout.includes('"x":0.25')));
    await until('the warning', () => (writer.write(short), node.stderr.includes('was dropped')));
    expect(node.stdout).not.toContain('"x":0.75');
    expect(node.child.exitCode).toBeNull();
  });
});
