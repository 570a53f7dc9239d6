import { readSettings } from '../../src/graph/dds/settings';
import { humbleWarning, withKnownVariables } from '../../src/graph/rcl/environment';

const RANGE = 'ROS_AUTOMATIC_DISCOVERY_RANGE';
const PEERS = { ROS_STATIC_PEERS: '10.0.0.7; laptop.local;' };
const BOTH = ['10.0.0.7', 'laptop.local'];

describe('the embedded transport', () => {
  test.each([
    [{}, 'SUBNET', [], []],
    [{ ...PEERS, ROS_LOCALHOST_ONLY: '0' }, 'SUBNET', BOTH, []],
    [{ ...PEERS, [RANGE]: 'LOCALHOST' }, 'LOCALHOST', BOTH, []],
    [{ ...PEERS, [RANGE]: 'subnet' }, 'LOCALHOST', BOTH, ['"subnet", so LOCALHOST is assumed']],
    [{ ...PEERS, [RANGE]: 'OFF' }, 'OFF', [], ['ROS_STATIC_PEERS is ignored']],
    [{ ...PEERS, [RANGE]: 'SYSTEM_DEFAULT' }, 'SUBNET', [], ['ROS_STATIC_PEERS is ignored']],
    [
      { ...PEERS, [RANGE]: 'SUBNET', ROS_LOCALHOST_ONLY: '1' },
      'LOCALHOST',
      [],
      ['since ROS_LOCALHOST_ONLY is 1'],
    ],
    [{ ROS_STATIC_PEERS: 'fd00::1;a,b;c' }, 'SUBNET', ['c'], ['"fd00::1"', '"a,b"']],
    [{ RMW_IMPLEMENTATION: 'rmw_cyclonedds_cpp', ROS_SECURITY_ENABLE: 'false' }, 'SUBNET', [], []],
  ])('reads %j', (env, range, peers, warnings) => {
    expect(readSettings(env)).toEqual({
      domain: 0,
      range,
      peers,
      warnings: warnings.map((words) => expect.stringContaining(words)),
    });
  });

  test.each([
    ['CYCLONEDDS_URI', 'file:///etc/cyclone.xml'],
    ['FASTRTPS_DEFAULT_PROFILES_FILE', '/etc/fast.xml'],
    ['ROS_SECURITY_ENABLE', 'true'],
    ['RMW_IMPLEMENTATION', 'rmw_zenoh_cpp'],
  ])('warns that it ignores %s=%s', (name, value) => {
    expect(readSettings({ [name]: value }).warnings).toEqual([
      expect.stringContaining(`ignores ${name}.`),
    ]);
  });

  test.each(['-1', '233', 'one'])('refuses ROS_DOMAIN_ID=%s with its cure', (id) => {
    expect(() => readSettings({ ROS_DOMAIN_ID: id })).toThrow(/from 0 to 232/);
  });
});

describe('rclnodejs', () => {
  async function seenByRcl(env: NodeJS.ProcessEnv) {
    let seen;
    await withKnownVariables(env, async () => void (seen = { ...env }));
    return seen;
  }

  test.each(['jazzy', 'kilted', 'rolling'])(
    'is told of ROS_LOCALHOST_ONLY in the words of %s',
    async (ROS_DISTRO) => {
      const env = { ROS_DISTRO, ROS_LOCALHOST_ONLY: '1', [RANGE]: 'SUBNET', ...PEERS };
      expect(await seenByRcl(env)).toEqual({ ROS_DISTRO, [RANGE]: 'LOCALHOST' });
      expect(env.ROS_LOCALHOST_ONLY).toBe('1');
    },
  );

  test.each([
    { ROS_DISTRO: 'humble', ROS_LOCALHOST_ONLY: '1' },
    { ROS_DISTRO: 'kilted', ...PEERS },
  ])('is given %j as it is, and no warning', async (env) => {
    expect([await seenByRcl({ ...env }), humbleWarning(env)]).toEqual([env, undefined]);
  });

  test('warns that a range does not keep Humble off the network', () => {
    expect(humbleWarning({ ROS_DISTRO: 'humble', [RANGE]: 'LOCALHOST' })).toMatch(
      /set ROS_LOCALHOST_ONLY=1/,
    );
  });
});
