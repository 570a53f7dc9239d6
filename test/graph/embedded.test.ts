import { loadAddon } from '../../src/graph/dds/addon';
import { Announcement, formatOf } from '../../src/graph/dds/announcement';
import { Participant } from '../../src/graph/dds/participant';
import { isLeftOver } from '../../src/graph/dds/service';
import { resolveName } from '../../src/graph/names';
import { useCleanup } from '../support/cleanup';
import { useDomain } from '../support/domain';
import { until } from '../support/until';

const domain = useDomain();
const later = useCleanup();
const identity = {
  name: 'base',
  namespace: '/r1',
  remaps: [
    { from: 'a', to: '/b' },
    { from: '/r1/a', to: 'c' },
  ],
  logLevel: 'info' as const,
};
const LOOPBACK = { range: 'LOCALHOST', peers: [] } as const;
const endpoint = {
  topic: 'rt/x',
  type: 'X',
  reliable: true,
  latched: false,
  stream: false,
  depth: 1,
  userData: '',
};

test.each([
  ['imu/mag', '/r1/imu/mag'],
  ['/tf', '/tf'],
  ['~/get', '/r1/base/get'],
  ['{node}/x', '/r1/base/x'],
  ['a', '/b'],
  ['/r1/a', '/b'],
])('the name %s resolves to %s', (name, resolved) => {
  expect(resolveName(name, identity)).toBe(resolved);
});

test.each(['', 'a b', 'a//b', '1st', 'a/', 'a-b'])('the name %j is refused', (name) => {
  expect(() => resolveName(name, identity)).toThrow(/not a valid ROS name/);
});

test.each([
  ['made before the start', 3, 1, true],
  ['made after it', 0.5, 1, false],
  ['from a clock that is ahead', -3600, 1, false],
  ['from a clock that is far behind', 3600, 1, false],
  ['from a clock that is a little behind, later on', 3, 4, false],
])('a request %s, %d s old after %d s of service, is left over: %s', (_, age, served, leftOver) => {
  expect(isLeftOver(age, served)).toBe(leftOver);
});

test('the addon throws on wrong arguments, and does not crash', () => {
  const addon: any = loadAddon();
  const handle = addon.open(domain.id, LOOPBACK, () => {});
  const writer = addon.createWriter(handle, endpoint);
  expect(() => addon.write({}, writer, Buffer.alloc(8))).toThrow('a participant');
  expect(() => addon.write(handle, writer, 'text')).toThrow('a Buffer');
  expect(() => addon.write(handle, 99, Buffer.alloc(8))).toThrow('no such endpoint');
  expect(() => addon.take(handle, writer, false)).toThrow('other kind');
  expect(() => addon.createReader(handle, { ...endpoint, type: 'Y' })).toThrow('cannot be used');
  const open = (reach) => () => addon.open(domain.id, reach, () => {});
  expect(open({ range: 'NEAR', peers: [] })).toThrow('a discovery range');
  expect(open({ ...LOOPBACK, peers: ['laptop'] })).toThrow('an IPv4 address');
  addon.close(handle);
  addon.close(handle);
  expect(() => addon.matchedCount(handle, writer)).toThrow('closed');
});

test('participants find each other on loopback beyond the first 32 ports', async () => {
  for (let count = 0; count < 33; count++) later(new Participant(domain.id, LOOPBACK));
  const writer = later(new Participant(domain.id, LOOPBACK)).createWriter(endpoint);
  later(new Participant(domain.id, LOOPBACK)).createReader(endpoint, () => {});
  expect(await until('the match', () => writer.isMatched())).toBe(true);
});

test("the graph format starts as Humble's, follows an Iron peer, and gives way to a Humble one", async () => {
  const announce = (format: any) => {
    const participant = later(new Participant(domain.id, LOOPBACK));
    new Announcement(participant, identity, format).add('writers', participant.guid);
    return participant;
  };
  const { guid } = announce('auto');
  // A second node like it must not pass for a Humble peer.
  announce('auto');
  let format: string | undefined;
  const options = {
    topic: 'ros_discovery_info',
    type: 'rmw_dds_common::msg::dds_::ParticipantEntitiesInfo_',
    reliable: true,
    latched: true,
    stream: false,
    depth: 64,
    userData: '',
  };
  later(new Participant(domain.id, LOOPBACK)).createReader(options, ({ bytes }) => {
    if (bytes.subarray(4, 20).equals(guid)) format = formatOf(bytes);
  });
  expect(await until('the first announcement', () => format)).toBe('humble');
  announce('iron');
  await until("Iron's format", () => format === 'iron');
  announce('humble');
  await until("Humble's format", () => format === 'humble');
});
