import { distanceToWall, ROOM, ROOM_WALLS } from '../../src/sim/room';

test.each([
  ['the crate ahead', 0, 1.2],
  ['the left wall', Math.PI / 2, 2.5],
  ['the wall behind', Math.PI, 2],
  ['the right wall', -Math.PI / 2, 2],
])('a beam from the start meets %s', (_, yaw, distance) => {
  expect(distanceToWall({ x: 0, y: 0, yaw })).toBeCloseTo(distance, 9);
});

test('no beam slips through a corner', () => {
  for (const [x, y] of ROOM.flat()) {
    const distance = distanceToWall({ x: 0, y: 0, yaw: Math.atan2(y, x) });
    expect(distance).toBeLessThan(Math.hypot(x, y) + 1e-6);
  }
});

test('a beam that runs along a wall stops at the next', () => {
  expect(distanceToWall({ x: 0, y: -2, yaw: 0 })).toBeCloseTo(4, 9);
});

test.each([
  ['clear of the crate', { x: 1.09, y: 0, yaw: 0 }, undefined],
  ['with its nose on the crate', { x: 1.105, y: 0, yaw: 0 }, [0.095, 0]],
  ['with its side on the crate', { x: 1.155, y: 0, yaw: Math.PI / 2 }, [0, -0.045]],
  ["with the crate's corner in its nose", { x: 1.13, y: -0.37, yaw: Math.PI / 4 }, [0.1, 0]],
])('a robot %s has its contact there', (_, pose, contact) => {
  const found = ROOM_WALLS.contact(pose, { front: 0.1, rear: -0.1, halfWidth: 0.05 });
  expect(found).toEqual(contact?.map((metres) => expect.closeTo(metres, 2)));
});
