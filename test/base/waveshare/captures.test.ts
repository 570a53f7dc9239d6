import { storedModel } from '../../../src/base/waveshare/session/boot-mission';
import { describeWithReference, readCaptures, readTranscript } from '../../support/reference';
import { about, decode, FRAMES } from './decode';

const DEGREE = Math.PI / 180;
const axes = (json, prefix, [x, y, z]) => ({
  x: json[`${prefix}x`] * x,
  y: json[`${prefix}y`] * y,
  z: json[`${prefix}z`] * z,
});
const all = (scale) => [scale, scale, scale];

// The firmware's units, written out apart from the mapping files.
const ros = (json) => ({
  wheelSpeeds: { left: json.L, right: json.R },
  wheelTravel: { left: json.odl / 100, right: json.odr / 100 },
  acceleration: axes(json, 'a', all(9.80665 / 8192)),
  angularVelocity: axes(json, 'g', all(DEGREE / 16.4)),
  magneticField: axes(json, 'm', [0.15e-6, -0.15e-6, -0.15e-6]),
  voltage: json.v / 100,
});
const generalAttitude = (json) => ({
  roll: json.r * DEGREE,
  pitch: json.p * DEGREE,
  yaw: (json.y + 180) * DEGREE,
});
const e1Attitude = (json) => ({ roll: json.r * DEGREE, pitch: -json.p * DEGREE });

describeWithReference("owners' captures", () => {
  const frameOf = (expected) => (line) => ({
    kind: 'frame',
    frame: about(expected(JSON.parse(line))),
  });
  const stored = (main) => (line) => {
    expect(storedModel([line])).toEqual({ main, module: 0 });
    return { kind: 'text' };
  };
  const general = frameOf((json) => ({ attitude: generalAttitude(json), voltage: json.v }));
  const e1 = frameOf((json) => ({ attitude: e1Attitude(json), voltage: json.v }));
  const e1Imu = frameOf((json) => ({
    attitude: e1Attitude(json),
    acceleration: axes(json, 'a', all(1)),
    angularVelocity: axes(json, 'g', all(1)),
    magneticField: axes(json, 'm', [1e-6, -1e-6, -1e-6]),
  }));
  const generalImu = frameOf((json) => ({
    attitude: generalAttitude(json),
    acceleration: axes(json, 'a', all(0.00980665)),
    angularVelocity: axes(json, 'g', all(DEGREE)),
    magneticField: axes(json, 'm', all(1e-6)),
  }));
  const arm = frameOf((json) => ({
    armTip: axes(json, '', all(0.001)),
    joints: {
      arm_base_joint: json.b,
      arm_shoulder_joint: json.s,
      arm_elbow_joint: json.e,
      arm_hand_joint: json.t,
    },
  }));
  const skipped = (type) => () => ({ kind: 'json', type });

  const EXPECTED = {
    C1: ['ros', Array(5).fill(frameOf(ros))],
    C2: ['ros', Array(6).fill(frameOf(ros))],
    C4: ['ros', [frameOf(ros), skipped(1002), stored(3), stored(2)]],
    C7: ['general', [general, general]],
    C8: ['ros_e1', [e1, e1, e1Imu]],
    C9: ['general', [generalImu]],
    C11: ['general', [skipped(1005), skipped(1005)]],
    C12: ['ros', [arm, arm]],
  } as const;

  test('every line is accounted for', () => {
    const counts = (groups, size) =>
      Object.entries(groups).map(([name, group]) => [name, size(group)]);
    expect(counts(readCaptures(), (lines) => lines.length)).toEqual(
      counts(EXPECTED, ([, list]) => list.length),
    );
  });

  test.each(Object.entries(EXPECTED))(
    '%s decodes to the right SI values',
    (name, [dialect, expected]) => {
      readCaptures()[name].forEach((line, index) => {
        const decoded = decode(FRAMES[dialect](), line);
        expect(decoded).toMatchObject(expected[index](line));
        if (decoded.kind === 'frame') expect(decoded.mapping.name).toBe(dialect);
      });
    },
  );

  test.each(['ros', 'general'])('no line of the %s transcripts counts as broken', (family) => {
    for (const name of ['boot', 'boot-arm', 'drive', 'gimbal', 'arm']) {
      for (const { line } of readTranscript(`${family}-${name}`).filter(
        ({ dir }) => dir === 'rx',
      )) {
        const { kind, mapping } = decode(line.trim());
        if (line.startsWith('{"T":1001')) expect(mapping.name).toBe(family);
        else expect([line, kind]).not.toEqual([line, 'broken']);
      }
    }
  });
});

test.each([null, 'null'])('a yaw of %j leaves the rest of the frame good', (y) => {
  const { mapping, frame } = decode(FRAMES.general090({ y }));
  expect([mapping.name, frame.attitude.yaw, frame.voltage]).toEqual(['general', undefined, 11.1]);
});
