import fc from 'fast-check';
import { Decoder } from '../../../src/base/waveshare/feedback/decoder';
import { LineReader, MAX_LINE_BYTES } from '../../../src/base/waveshare/feedback/line-reader';
import { about, decode, FRAMES, MAPPINGS } from './decode';

const WHEELS = { wheelSpeeds: { left: 0.2, right: -0.1 }, voltage: 11.1 };
const TRAVEL = { ...WHEELS, wheelTravel: { left: 1.5, right: -0.25 } };
const GENERAL = { ...WHEELS, attitude: { roll: 0.17453, pitch: -0.08727, yaw: 0.87266 } };
const DIALECTS = [
  ['general', 'general', '', GENERAL],
  ['general090', 'general', '', GENERAL],
  ['ros_e1', 'ros_e1', '', { ...WHEELS, attitude: { roll: 0.17453, pitch: 0.08727 } }],
  ['ros_e2', 'ros_e2', 'a', { ...TRAVEL, attitude: { roll: 0.1, pitch: 0.2, yaw: 0.7168 } }],
  [
    'ros_e3',
    'ros_e3',
    '',
    {
      ...TRAVEL,
      acceleration: { x: -0.3, y: 0.1, z: 9.807 },
      angularVelocity: { z: 0.5 },
      magneticField: { x: -32e-6, y: -10e-6, z: -80e-6 },
    },
  ],
  [
    'ros_e4',
    'ros_e4',
    'a',
    {
      ...TRAVEL,
      attitude: { roll: 0.1, pitch: -0.2, yaw: 0.5 },
      acceleration: { y: 4.903, z: 9.807 },
      angularVelocity: { z: 0.5 },
    },
  ],
  [
    'ros',
    'ros',
    'a',
    {
      ...TRAVEL,
      acceleration: { y: 4.903, z: 9.807 },
      angularVelocity: { z: 0.17453 },
      magneticField: { x: 15e-6, y: -30e-6, z: -45e-6 },
    },
  ],
] as const;

describe.each(DIALECTS)('%s', (sample, name, armPrefix, expected) => {
  test('is recognised, and decoded to SI units', () => {
    expect(decode(FRAMES[sample]())).toMatchObject({ mapping: { name }, frame: about(expected) });
  });

  test("has its gimbal in ROS's signs", () => {
    expect(decode(FRAMES[sample]({ pan: 45, tilt: -10 }))).toMatchObject({
      mapping: { name },
      frame: { joints: about({ pan_joint: -0.7854, tilt_joint: -0.17453 }) },
    });
  });

  test("does not take the arm's millimetres for the accelerometer or the yaw", () => {
    const pose = { x: 309, y: 3, z: 238, b: 0.1, s: 0.2, e: 1.5, t: 3 };
    const arm = Object.fromEntries(
      Object.entries(pose).map(([key, value]) => [armPrefix + key, value]),
    );
    const { mapping, frame } = decode(
      FRAMES[sample]({ ...arm, torB: -56, torS: 0, torE: 0, torH: 0 }),
    );
    expect(mapping.name).toBe(name);
    expect(frame.armTip).toEqual(about({ x: 0.309, y: 0.003, z: 0.238 }));
    expect(frame.joints).toEqual({
      arm_base_joint: 0.1,
      arm_shoulder_joint: 0.2,
      arm_elbow_joint: 1.5,
      arm_hand_joint: 3,
    });
    expect(frame.acceleration === undefined).toBe(name !== 'ros_e3');
    expect(frame.attitude?.yaw === undefined).toBe(name !== 'ros_e2' && name !== 'ros_e4');
  });
});

test('a ros board with its battery switched off is not taken for E3', () => {
  expect(decode(FRAMES.ros({ v: 3 }))).toMatchObject({
    mapping: { name: 'ros' },
    frame: { voltage: 0.03 },
  });
});

test('a fork that sends metres under the same keys is not misread', () => {
  expect(decode(FRAMES.ros({ tus: 12345 })).kind).toBe('unknown_dialect');
});

test('a servo that never answered has no position, but the end of its travel has one', () => {
  const unread = FRAMES.ros({ pan: -179.9560394, tilt: 5 });
  expect(Object.keys(decode(unread).frame.joints)).toEqual(['tilt_joint']);
  // Empty, and not absent: the fields still show that the board expects a gimbal.
  expect(decode(FRAMES.ros({ pan: -179.9560394, tilt: 179.9560394 })).frame.joints).toEqual({});
  expect(decode(FRAMES.ros({ pan: -170, tilt: 5 }), unread).frame.joints.pan_joint).toBeCloseTo(
    3.141,
    2,
  );
});

test.each([
  ['UGV started.', 'text'],
  ['02:00:00:00:00:01', 'text'],
  ['[StepNum: 1 ] - {"T":900,"main":2,"module":0}', 'text'],
  ['{"name":"boot","intro":"x"}', 'text'],
  ['{"T":13,"X":0.2,"Z":0}', 'json'],
  ['{"T":129,"gx":0,"gy":0,"gz":0,"ax":0,"ay":0,"az":0,"cx":0,"cy":0,"cz":0}', 'json'],
  ['{"T":139,"L":1,"R":1}', 'json'],
  ['{"T":1001,"L":0,"R":0,"odr":3,"v":1200}', 'unknown_dialect'],
  ['{"T":1001,"L":0,"R', 'broken'],
  ['49,"odl":0,"odr":0,"v":1122}', 'broken'],
  ['{"L":0}', 'broken'],
])('%s is skipped as %s', (line, kind) => {
  expect(decode(FRAMES.ros(), line).kind).toBe(kind);
});

test('a frame is read although the Wi-Fi reply before it had no line end', () => {
  expect(decode(`{"ip":"192.168.4.1","rssi":0}${FRAMES.ros()}`).frame.voltage).toBeCloseTo(11.1);
});

describe('on any bytes', () => {
  function read(chunks: Buffer[]) {
    const decoder = new Decoder(MAPPINGS);
    const lines: string[] = [];
    const reader = new LineReader((line) => lines.push(line));
    for (const chunk of chunks) reader.push(chunk);
    return { lines, decoded: lines.map((line) => decoder.decode(line) as any) };
  }
  const numbersIn = (value) =>
    typeof value === 'object'
      ? Object.values(value).flatMap(numbersIn)
      : typeof value === 'number'
        ? [value]
        : [];
  const good = Buffer.from(`${FRAMES.ros({ v: 1234 })}\r\n`);
  const anyFrame = fc.constantFrom(...Object.values(FRAMES).map((frame) => frame()));
  const damaged = fc
    .tuple(
      anyFrame,
      fc.nat(200),
      fc.nat(30),
      fc.constantFrom('', 'null', '1e999', '"x"', '{', '\n', '[]', '-', '9999999999999999'),
    )
    .map(([line, at, length, patch]) =>
      Buffer.from(`${line.slice(0, at)}${patch}${line.slice(at + length)}\n`),
    );
  const oddValue = fc.tuple(anyFrame, fc.nat(), fc.jsonValue()).map(([line, at, value]) => {
    const keys = Object.keys(JSON.parse(line));
    return Buffer.from(
      `${JSON.stringify({ ...JSON.parse(line), [keys[at % keys.length]]: value })}\n`,
    );
  });
  const noise = fc.uint8Array({ maxLength: 3000, size: 'max' }).map((bytes) => Buffer.from(bytes));

  test('nothing throws, every number is finite, and the next good frame is read', () => {
    fc.assert(
      fc.property(
        fc.array(fc.oneof(damaged, oddValue, noise)),
        fc.nat(good.length),
        (junk, split) => {
          const { decoded } = read([
            ...junk,
            Buffer.from('\n'),
            good.subarray(0, split),
            good.subarray(split),
          ]);
          expect(numbersIn(decoded.map(({ frame }) => frame ?? {})).every(Number.isFinite)).toBe(
            true,
          );
          expect(decoded.at(-1).frame.voltage).toBeCloseTo(12.34);
        },
      ),
      { seed: 5, numRuns: 400 },
    );
  });

  test('a 10 MB line without an end is not kept, and the frame that is glued to it is read', () => {
    const { lines, decoded } = read([...Array(2560).fill(Buffer.alloc(4096, 'x')), good]);
    expect(lines.map((line) => line.length)).toEqual([MAX_LINE_BYTES, good.length - 2]);
    expect(decoded[1].frame.voltage).toBeCloseTo(12.34);
  });

  test('a character that noise has torn does not spill into the next line', () => {
    expect(
      read([Buffer.of(0xe6), Buffer.of(0x0a), good.subarray(0, 9), good.subarray(9)]).lines[1],
    ).toBe(good.toString().trim());
  });
});
