// Lays one scan over another by iterated closest points, to learn how far the robot has turned.
import { DEGREE, type Pose2D } from '../robot/geometry';
import { compose } from '../robot/planar';

const { abs, atan2, max, min } = Math;

export type Point = Pick<Pose2D, 'x' | 'y'>;

/** A gyro may be 10 % off in a whole turn. Much wider, and a square room would fit twice. */
const SEARCH = { width: 40 * DEGREE, step: 10 * DEGREE };
const ROUNDS = 30;
/** In metres: the furthest that a point is drawn from, at first and in the end. */
const PULL = { first: 0.6, last: 0.05 };
/** Neighbours that are further apart are not on one wall. */
const LONGEST_PIECE = 0.3;
const FEWEST_POINTS = 40;
const LEAST_SHARE = 0.5;
/** Another answer, this far off and this nearly as good, makes the room ambiguous. */
const RIVAL = { angle: 2 * DEGREE, share: 0.9 };

interface Fit {
  pose: Pose2D;
  /** Of the points, that lie on the other scan. */
  share: number;
}

/**
 * The robot's turn between two scans, each a list of points in the order of their beams. It is the
 * one near `guess`, so whole turns count. Undefined if the scans do not tell.
 */
export function turnBetween(
  before: readonly Point[],
  after: readonly Point[],
  guess: number,
): number | undefined {
  if (min(before.length, after.length) < FEWEST_POINTS) return undefined;
  const fits: Fit[] = [];
  for (let offset = -SEARCH.width; offset < SEARCH.width + SEARCH.step / 2; offset += SEARCH.step) {
    fits.push(fit(before, after, { x: 0, y: 0, yaw: guess + offset }));
  }
  const [best, ...others] = fits.sort((a, b) => b.share - a.share);
  if (!best || best.share < LEAST_SHARE) return undefined;
  const isRival = ({ pose, share }: Fit): boolean =>
    abs(pose.yaw - best.pose.yaw) > RIVAL.angle && share > RIVAL.share * best.share;
  return others.some(isRival) ? undefined : best.pose.yaw;
}

function fit(before: readonly Point[], after: readonly Point[], start: Pose2D): Fit {
  let pose = start;
  let share = 0;
  for (let round = 1; round <= ROUNDS; round++) {
    const pull = max(PULL.last, PULL.first * (1 - (1.25 * round) / ROUNDS));
    const pairs = after.flatMap((point): [Point, Point][] => {
      const placed = compose(pose, { ...point, yaw: 0 });
      const target = nearestOn(before, placed);
      return squareBetween(placed, target) < pull ** 2 ? [[placed, target]] : [];
    });
    share = pairs.length / after.length;
    if (pairs.length > 0) pose = compose(alignment(pairs), pose);
  }
  return { pose, share };
}

function squareBetween(a: Point, b: Point): number {
  return (a.x - b.x) ** 2 + (a.y - b.y) ** 2;
}

/** On the line through the points, since two scans do not strike a wall at the same places. */
function nearestOn(line: readonly Point[], point: Point): Point {
  let nearest = { x: Infinity, y: Infinity };
  let least = Infinity;
  line.forEach((from, index) => {
    const to = line[index + 1] ?? from;
    const length = squareBetween(from, to);
    const along = (point.x - from.x) * (to.x - from.x) + (point.y - from.y) * (to.y - from.y);
    const share = length > 0 && length < LONGEST_PIECE ** 2 ? min(1, max(0, along / length)) : 0;
    const x = from.x + share * (to.x - from.x);
    const y = from.y + share * (to.y - from.y);
    const square = (x - point.x) ** 2 + (y - point.y) ** 2;
    if (square < least) [least, nearest] = [square, { x, y }];
  });
  return nearest;
}

/** The motion that brings the first of each pair closest to the second. */
function alignment(pairs: readonly [Point, Point][]): Pose2D {
  const middleOf = (side: 0 | 1): Point => ({
    x: pairs.reduce((sum, pair) => sum + pair[side].x, 0) / pairs.length,
    y: pairs.reduce((sum, pair) => sum + pair[side].y, 0) / pairs.length,
  });
  const [from, to] = [middleOf(0), middleOf(1)];
  let [dot, cross] = [0, 0];
  for (const [a, b] of pairs) {
    dot += (a.x - from.x) * (b.x - to.x) + (a.y - from.y) * (b.y - to.y);
    cross += (a.x - from.x) * (b.y - to.y) - (a.y - from.y) * (b.x - to.x);
  }
  return compose({ ...to, yaw: atan2(cross, dot) }, { x: -from.x, y: -from.y, yaw: 0 });
}
