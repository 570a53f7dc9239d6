import fc from 'fast-check';
import { SpeedLimiter } from '../../src/robot/speed-limiter';

const axis = (speed, acceleration = Infinity, jerk = Infinity) => ({ speed, acceleration, jerk });
const forward = (linear) => ({ linear, angular: 0 });

test('a command within the limits passes unchanged', () => {
  const command = { linear: 0.1 + 0.2, angular: -1 / 3 };
  expect(new SpeedLimiter().follow(command, 0, { linear: axis(1), angular: axis(1) })).toEqual(
    command,
  );
});

test('too fast keeps its curvature', () => {
  const limits = { linear: axis(0.5), angular: axis(3) };
  expect(new SpeedLimiter().follow({ linear: 2, angular: 1 }, 0, limits)).toEqual({
    linear: 0.5,
    angular: 0.25,
  });
});

test('no sequence of commands passes the speed or acceleration limit', () => {
  const command = fc.integer({ min: -300, max: 300 }).map((centimetres) => centimetres / 100);
  fc.assert(
    fc.property(
      fc.array(command, { maxLength: 12 }),
      fc.constantFrom(2, Infinity),
      (commands, jerk) => {
        const limiter = new SpeedLimiter();
        const limits = { linear: axis(1, 0.8, jerk), angular: axis(1) };
        let previous = 0;
        for (const target of commands.flatMap((value) => Array(10).fill(value))) {
          const { linear } = limiter.follow(forward(target), 0.05, limits);
          expect(Math.abs(linear)).toBeLessThanOrEqual(1);
          expect(Math.abs(linear - previous)).toBeLessThanOrEqual(0.8 * 0.05 + 1e-9);
          previous = linear;
        }
      },
    ),
    { seed: 3, numRuns: 60 },
  );
});

test('a jerk limit rounds both ends of a ramp, and does not overshoot', () => {
  const limiter = new SpeedLimiter();
  const limits = { linear: axis(2, 1, 2), angular: axis(1) };
  const speeds = [0, 0];
  for (let step = 0; step < 40; step++)
    speeds.push(limiter.follow(forward(1), 0.05, limits).linear);
  const jerks = speeds
    .slice(2)
    .map((speed, i) => (speed - 2 * speeds[i + 1] + speeds[i]) / 0.05 ** 2);
  expect(Math.max(...jerks.map(Math.abs))).toBeLessThan(2.1);
  expect(Math.max(...speeds)).toBe(1);
  // 1 m/s at 1 m/s², and half a second more for the rounding.
  expect((speeds.indexOf(1) - 1) * 0.05).toBeCloseTo(1.5, 0.7);
});

test('a lowered speed limit holds at once', () => {
  const limiter = new SpeedLimiter();
  limiter.follow(forward(1), 10, { linear: axis(1, 0.1), angular: axis(1) });
  expect(
    limiter.follow(forward(1), 0.01, { linear: axis(0.2, 0.1), angular: axis(1) }).linear,
  ).toBeCloseTo(0.2);
});

describe.each([Infinity, 20])('with a braking limit of its own, and a jerk limit of %d', (jerk) => {
  const limits = { linear: { ...axis(1, 0.3, jerk), deceleration: 2 }, angular: axis(1) };
  function ramp(from: number, to: number) {
    const limiter = new SpeedLimiter();
    limiter.follow(forward(from), 10, limits);
    return Array.from({ length: 100 }, () => limiter.follow(forward(to), 0.01, limits).linear);
  }

  test.each([0.6, -0.6])('a gentle starter stops from %d m/s within 13 cm', (speed) => {
    const distance = Math.abs(ramp(speed, 0).reduce((sum, next) => sum + next * 0.01, 0));
    expect(distance).toBeGreaterThan(0.08);
    expect(distance).toBeLessThan(0.13);
    expect(ramp(0, speed).at(-1)).toBeCloseTo(speed / 2, 1.7);
  });

  test('a reversal brakes hard, and sets off gently', () => {
    const speeds = ramp(0.6, -0.6);
    expect(speeds[40]).toBeLessThan(0);
    expect(speeds[99] - speeds[49]).toBeCloseTo(-0.15);
  });
});
