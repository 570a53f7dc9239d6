import { parse } from '@foxglove/rosmsg';
import { ros2humble } from '@foxglove/rosmsg-msgs-common';
import { MessageReader, MessageWriter } from '@foxglove/rosmsg2-serialization';
import fc from 'fast-check';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode, encode } from '../../src/graph/cdr/codec';
import { fieldsOf, type Field } from '../../src/graph/definitions';
import { partsOf } from '../../src/graph/types/sources';
import { STANDARD_TYPES } from '../../src/graph/types/standard';
import { PROJECT } from '../support/process';
import { describeWithRos, hasRosPackage, ROS_ENV } from '../support/ros';

const STANDARD = Object.keys(STANDARD_TYPES);
const OWN = ['srv', 'action'].flatMap((kind) =>
  readdirSync(join(PROJECT, kind)).map((file) => `ugv_base/${kind}/${file.split('.')[0]}`),
);
const shortName = (type: string) => type.replace('/msg/', '/');

function valuesOf(fields: readonly Field[], text: fc.Arbitrary<string>): fc.Arbitrary<any> {
  const primitives = {
    ...{ bool: fc.boolean(), byte: fc.nat(255), uint8: fc.nat(255), string: text },
    ...{
      int8: fc.integer({ min: -128, max: 127 }),
      uint16: fc.nat(65535),
      int32: fc.integer(),
      uint32: fc.nat(2 ** 32 - 1),
      float32: fc.float(),
      float64: fc.double(),
    },
    ...{ int64: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n), uint64: fc.bigInt(0n, 2n ** 64n - 1n) },
  };
  const entries = fields.map(({ name, type, fields: inner, array }) => {
    const item = inner ? valuesOf(inner, text) : primitives[type];
    const size = array === 'sequence' ? { maxLength: 3 } : { minLength: array, maxLength: array };
    return [name, array === undefined ? item : fc.array(item, size)];
  });
  return fc.record(Object.fromEntries(entries));
}

/** Typed arrays as plain ones. */
function plain(value: any): any {
  if (typeof value !== 'object') return value;
  if (Symbol.iterator in value) return Array.from(value, plain);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plain(item)]));
}

test.each([...STANDARD, ...OWN].flatMap(partsOf))('%s comes back as it went', (type) => {
  fc.assert(
    fc.property(valuesOf(fieldsOf(type), fc.string({ unit: 'grapheme' })), (message) => {
      expect(plain(decode(type, encode(type, message)))).toEqual(plain(message));
    }),
    { seed: 6, numRuns: 20 },
  );
});

const KNOWN_TO_FOXGLOVE = STANDARD.filter(
  (type) => shortName(type) in ros2humble && !type.startsWith('builtin_interfaces/'),
);

test.each(KNOWN_TO_FOXGLOVE)("%s agrees with Foxglove's codec", (type) => {
  const definitions = [ros2humble[shortName(type)], ...Object.values(ros2humble)];
  const [reader, writer] = [new MessageReader(definitions), new MessageWriter(definitions)];
  fc.assert(
    // Foxglove's writer cuts text that is not ASCII.
    fc.property(valuesOf(fieldsOf(type), fc.string()), (message) => {
      expect(plain(reader.readMessage(encode(type, message)))).toEqual(plain(message));
      expect(plain(decode(type, Buffer.from(writer.writeMessage(message))))).toEqual(
        plain(message),
      );
    }),
    { seed: 7, numRuns: 20 },
  );
});

test('big-endian samples are read', () => {
  expect(
    decode('builtin_interfaces/msg/Time', Buffer.from('000000000000000100000002', 'hex')),
  ).toEqual({ sec: 1, nanosec: 2 });
});

test('a short or false sample is dropped, and never throws', () => {
  const whole = Buffer.from(encode('geometry_msgs/msg/Vector3', { x: 1, y: 2, z: 3 }));
  for (let length = 0; length < whole.length; length++) {
    expect(decode('geometry_msgs/msg/Vector3', whole.subarray(0, length))).toBeUndefined();
  }
  expect(decode('tf2_msgs/msg/TFMessage', Buffer.from('00010000ffffffff', 'hex'))).toBeUndefined();
});

test('a picture larger than the buffer goes through', () => {
  const header = { stamp: { sec: 1, nanosec: 2 }, frame_id: 'camera' };
  const data = Buffer.alloc(640 * 480 * 3, 'abc');
  const type = 'sensor_msgs/msg/CompressedImage';
  expect(
    (decode(type, encode(type, { header, format: 'raw', data })) as any).data.equals(data),
  ).toBe(true);
});

describeWithRos("our definitions and ROS's own", () => {
  test.each(STANDARD.filter((type) => !ROS_ENV || hasRosPackage(type.split('/')[0])))(
    'agree on %s',
    (type) => {
      const file = `share/${type}.${type.split('/')[1]}`;
      const [source] = ROS_ENV!.AMENT_PREFIX_PATH!.split(':').flatMap((prefix) => {
        try {
          return [readFileSync(join(prefix, file), 'utf8')];
        } catch {
          return [];
        }
      });
      const theirs = source
        .replace(/^\s*#.*/gm, '')
        .split(/^---.*/m)
        .map((part) =>
          parse(part, { ros2: true, skipTypeFixup: true })[0]
            .definitions.filter(({ isConstant }) => !isConstant)
            .map(({ name, type, isArray, arrayLength }) => [
              name,
              type
                .replace(/.*\//, '')
                .replace(/^time$/, 'Time')
                .replace(/^duration$/, 'Duration'),
              isArray ? (arrayLength ?? 'sequence') : undefined,
            ]),
        );
      const ours = partsOf(type)
        .slice(0, 3)
        .map((part) =>
          fieldsOf(part).map(({ name, type, array }) => [
            name,
            type.replace(/.*\//, '').replace('byte', 'uint8'),
            array,
          ]),
        );
      expect(ours).toEqual(theirs);
    },
  );
});
