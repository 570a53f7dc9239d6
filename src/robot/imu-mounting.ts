import { DEGREE, norm, scaled, subtract, type Euler, type Vector3 } from './geometry';

/** Boards are fitted square, so a smaller angle to an axis is the floor's slope or a shaky hand. */
const SQUARE_WITHIN = 15 * DEGREE;

export function angleBetween(a: Vector3, b: Vector3): number {
  return Math.acos(Math.min(1, dot(a, b) / norm(a) / norm(b)));
}

/** The chip's rotation in the body, from where it saw "up" when level and with the nose lifted. */
export function mountingFrom(level: Vector3, noseUp: Vector3): Euler {
  const up = squared(level);
  const lean = subtract(scaled(noseUp, 1 / norm(noseUp)), scaled(level, 1 / norm(level)));
  const forward = squared(subtract(lean, scaled(up, dot(lean, up))));
  const left = {
    x: up.y * forward.z - up.z * forward.y,
    y: up.z * forward.x - up.x * forward.z,
    z: up.x * forward.y - up.y * forward.x,
  };
  // Adding zero turns -0, which atan2 takes for another quadrant, into 0.
  const angle = (sine: number, cosine: number): number => Math.atan2(sine + 0, cosine + 0);
  const pitch = Math.asin(0 - up.x);
  // With the chip's x upright, roll and yaw turn about the same axis.
  if (Math.abs(up.x) === 1) return { roll: 0, pitch, yaw: angle(-forward.y, left.y) };
  return { roll: angle(up.y, up.z), pitch, yaw: angle(left.x, forward.x) };
}

function dot(a: Vector3, b: Vector3): number {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

/** Of length 1, and along an axis if it is near one. */
function squared(vector: Vector3): Vector3 {
  const unit = scaled(vector, 1 / norm(vector));
  const axis = { x: Math.round(unit.x), y: Math.round(unit.y), z: Math.round(unit.z) };
  return norm(axis) === 1 && angleBetween(unit, axis) < SQUARE_WITHIN ? axis : unit;
}
