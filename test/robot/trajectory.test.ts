import fc from 'fast-check';
import { Trajectory } from '../../src/robot/trajectory';

const JOINT = { name: 'joint', min: -1, max: 1 };
const TOP_SPEED = 3;
const number = (min: number, max: number) => fc.double({ min, max, noNaN: true });

/** The same curve by the textbook's basis functions. */
function hermite(from: number[], to: number[], seconds: number, u: number) {
  return (
    (2 * u ** 3 - 3 * u ** 2 + 1) * from[0] +
    (u ** 3 - 2 * u ** 2 + u) * seconds * from[1] +
    (3 * u ** 2 - 2 * u ** 3) * to[0] +
    (u ** 3 - u ** 2) * seconds * to[1]
  );
}

test('a curve is accepted if it keeps to the limits between its points, and only then', () => {
  const state = fc.tuple(number(-1, 1), number(-3, 3));
  const verdicts = new Set<boolean>();
  fc.assert(
    fc.property(state, state, number(0.1, 3), (from, to, seconds) => {
      const points = [from, to].map(([position, velocity], index) => ({
        ...{ time: index * seconds, positions: [position], velocities: [velocity] },
      }));
      const plan = Trajectory.plan([JOINT], [from[0]], points, { delay: 0, topSpeed: TOP_SPEED });
      const angles = Array.from({ length: 401 }, (_, i) => hermite(from, to, seconds, i / 400));
      const farthest = Math.max(...angles.map(Math.abs));
      const steps = angles.slice(1).map((angle, i) => Math.abs(angle - angles[i]));
      const fastest = (400 * Math.max(...steps)) / seconds;
      verdicts.add('value' in plan);
      if ('problem' in plan) {
        expect(farthest > 1 || fastest > TOP_SPEED).toBe(true);
        return;
      }
      expect(farthest).toBeLessThan(1.011);
      expect(fastest).toBeLessThan(1.03 * TOP_SPEED);
      expect(plan.value.at(seconds / 4).positions[0]).toBeCloseTo(angles[100], 1.5);
    }),
    { seed: 17, numRuns: 400 },
  );
  expect(verdicts.size).toBe(2);
});
