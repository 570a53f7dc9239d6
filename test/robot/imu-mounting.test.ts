import { fromEuler, invert, rotate } from '../../src/robot/geometry';
import { mountingFrom } from '../../src/robot/imu-mounting';

const QUARTERS = [0, 1, 2, -1].map((count) => (count * Math.PI) / 2);
const SQUARE = QUARTERS.flatMap((roll) =>
  QUARTERS.flatMap((pitch) => QUARTERS.map((yaw) => ({ roll, pitch, yaw }))),
);

function errorOf(mounting, level, noseUp) {
  const truth = fromEuler(mounting);
  const found = fromEuler(
    mountingFrom(rotate(invert(truth), level), rotate(invert(truth), noseUp)),
  );
  return (
    1 - Math.abs(truth.x * found.x + truth.y * found.y + truth.z * found.z + truth.w * found.w)
  );
}

test('every square mounting is found exactly, on a sloping floor and by a crooked lift', () => {
  for (const mounting of SQUARE) {
    expect(errorOf(mounting, { x: 0.3, y: -0.2, z: 10.2 }, { x: 4, y: 0.4, z: 9.4 })).toBeLessThan(
      1e-9,
    );
  }
});

test('a chip that lies askew is not made square', () => {
  const mounting = { roll: 0, pitch: 0, yaw: 0.7 };
  expect(errorOf(mounting, { x: 0, y: 0, z: 1 }, { x: 0.4, y: 0, z: 0.9 })).toBeLessThan(1e-9);
});
