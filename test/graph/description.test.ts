import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeType, typeHash } from '../../src/graph/description/describe';
import { PLUMBING_TYPES } from '../../src/graph/description/plumbing';
import { answerDescription } from '../../src/graph/description/service';
import { STANDARD_TYPES } from '../../src/graph/types/standard';
import { useColconInstall } from '../support/colcon';
import { PROJECT } from '../support/process';
import { describeAfterHumble, hasRosPackage, ROS_ENV } from '../support/ros';

const STANDARD = new Set([
  ...Object.keys(STANDARD_TYPES),
  ...Object.keys(PLUMBING_TYPES).map((part) => part.replace(/_(Request|Response)$/, '')),
]);
const OWN = ['srv', 'action'].flatMap((kind) =>
  readdirSync(join(PROJECT, kind)).map((file) => `ugv_base/${kind}/${file.split('.')[0]}`),
);

// As Jazzy's rosidl gives them, for where there is no ROS to ask.
test.each([
  ['std_msgs/msg/String', 'df668c740482bbd48fb39d76a70dfd4bd59db1288021743503259e948f6b1a18'],
  ['sensor_msgs/msg/Imu', '7d9a00ff131080897a5ec7e26e315954b8eae3353c3f995c55faf71574000b5b'],
  ['std_srvs/srv/Trigger', 'eeff2cd6fa5ad9d27cdf4dec64818317839b62f212a91e6b5304b634b2062c5f'],
  [
    'rcl_interfaces/srv/DescribeParameters',
    '845b484d71eb0673dae682f2e3ba3c4851a65a3dcfb97bddd82c5b57e91e4cff',
  ],
  [
    'rmw_dds_common/msg/ParticipantEntitiesInfo',
    '91a0593bacdcc50ea9bdcf849a938b128412cc1ea821245c663bcd26f83c295e',
  ],
])('the hash of %s is %s', (type, hash) => {
  expect(typeHash(type)).toBe(`RIHS01_${hash}`);
});

describe('get_type_description', () => {
  const USED = [
    'geometry_msgs/msg/Twist',
    'std_srvs/srv/SetBool',
    'ugv_base/action/RotateAngle_SendGoal',
  ];
  const ask = (hash: string, withSources = true) =>
    answerDescription(USED, { type_hash: hash, include_type_sources: withSources });

  test.each([...USED, 'std_srvs/srv/SetBool_Request', 'ugv_base/action/RotateAngle'])(
    'describes %s',
    (type) => {
      expect(ask(typeHash(type), false)).toMatchObject({
        successful: true,
        type_description: { type_description: { type_name: type } },
        type_sources: [],
      });
    },
  );

  test('gives the sources, of what a type contains too', () => {
    expect(ask(typeHash(USED[0])).type_sources.map((source) => source.raw_file_contents)).toEqual([
      'geometry_msgs/Vector3 linear\ngeometry_msgs/Vector3 angular\n',
      'float64 x\nfloat64 y\nfloat64 z\n',
    ]);
    expect(ask(typeHash(USED[1])).type_sources[0]).toMatchObject({
      encoding: 'srv',
      raw_file_contents: 'bool data\n---\nbool success\nstring message\n',
    });
  });

  test.each([
    [typeHash('sensor_msgs/msg/Imu'), 'Type not currently in use by this node'],
    ['Twist', 'Failed to parse type hash'],
  ])('refuses %s as rcl does', (hash, reason) => {
    expect(ask(hash)).toMatchObject({ successful: false, failure_reason: reason });
  });
});

/** Holds the type, and each type that it contains, against the file that rosidl has generated. */
function expectAsGenerated(type: string, env: NodeJS.ProcessEnv) {
  const files = env.AMENT_PREFIX_PATH!.split(':').map((prefix) => `${prefix}/share/${type}.json`);
  const theirs = JSON.parse(readFileSync(files.find(existsSync)!, 'utf8'));
  const ours = JSON.stringify(describeType(type), (_, value) =>
    typeof value === 'bigint' ? Number(value) : value,
  );
  expect(JSON.parse(ours)).toEqual(theirs.type_description_msg);
  for (const { type_name: name, hash_string: hash } of theirs.type_hashes) {
    expect([name, typeHash(name)]).toEqual([name, hash]);
  }
}

describeAfterHumble("our descriptions and hashes, and rosidl's", () => {
  for (const type of STANDARD) {
    const present = hasRosPackage(type.split('/')[0]);
    (present ? test : test.skip)(`agree on ${type}`, () => expectAsGenerated(type, ROS_ENV!));
  }

  describe('of our own types', () => {
    const env = useColconInstall();
    test.each(OWN)('agree on %s', (type) => expectAsGenerated(type, env));
  });
});
