import type { Messages } from '../graph/messages';
import type { Vector3 } from '../robot/geometry';
import type { Point } from './detection';
import type { Size } from './image/jpeg';

export interface Lens extends Size {
  fx: number;
  fy: number;
  cx: number;
  cy: number;
  isFisheye: boolean;
  /** In the order of CameraInfo. */
  distortion: readonly number[];
}

type CameraInfo = Omit<Messages['sensor_msgs/msg/CameraInfo'], 'header'>;
const ITERATIONS = 20;

/** Nothing for a camera that is not calibrated. */
export function lensOf({ width, height, k, d, distortion_model }: CameraInfo): Lens | undefined {
  const [fx = 0, , cx = 0, , fy = 0, cy = 0] = Array.from(k);
  const distortion = Array.from(d);
  if (!(fx > 0 && fy > 0) || ![fx, fy, cx, cy, ...distortion].every(Number.isFinite)) {
    return undefined;
  }
  // CameraInfo counts from the centre of the first pixel, and boxes from its corner.
  const centre = { cx: cx + 0.5, cy: cy + 0.5 };
  const isFisheye = distortion_model === 'equidistant';
  return { width, height, fx, fy, ...centre, isFisheye, distortion };
}

/** A calibration holds only for pictures of its own size. */
export function lensFor({ width, height }: Size, lens: Lens | undefined): Lens | undefined {
  return lens?.width === width && lens.height === height ? lens : undefined;
}

export function idealLens({ width, height }: Size, fieldOfView: number): Lens {
  const focal = width / 2 / Math.tan(fieldOfView / 2);
  const centre = { cx: width / 2, cy: height / 2 };
  return { width, height, fx: focal, fy: focal, ...centre, isFisheye: false, distortion: [] };
}

/** Where a pixel looks, in the optical frame, with z = 1. */
export function rayThrough(lens: Lens, pixel: Point): Vector3 {
  const seen = { x: (pixel.x - lens.cx) / lens.fx, y: (pixel.y - lens.cy) / lens.fy };
  return { ...(lens.isFisheye ? undoFisheye : undoPolynomial)(seen, lens.distortion), z: 1 };
}

function undoPolynomial(seen: Point, distortion: readonly number[]): Point {
  const [k1 = 0, k2 = 0, p1 = 0, p2 = 0, k3 = 0, k4 = 0, k5 = 0, k6 = 0] = distortion;
  let { x, y } = seen;
  for (let step = 0; step < ITERATIONS; step++) {
    const r2 = x * x + y * y;
    const radial = (1 + r2 * (k1 + r2 * (k2 + r2 * k3))) / (1 + r2 * (k4 + r2 * (k5 + r2 * k6)));
    // In the corners of a wide lens the polynomial folds back, and has no inverse.
    if (radial < 0.3) return seen;
    [x, y] = [
      (seen.x - 2 * p1 * x * y - p2 * (r2 + 2 * x * x)) / radial,
      (seen.y - 2 * p2 * x * y - p1 * (r2 + 2 * y * y)) / radial,
    ];
  }
  return { x, y };
}

function undoFisheye(seen: Point, [k1 = 0, k2 = 0, k3 = 0, k4 = 0]: readonly number[]): Point {
  const radius = Math.hypot(seen.x, seen.y);
  let angle = radius;
  for (let step = 0; step < ITERATIONS; step++) {
    const a2 = angle * angle;
    angle = radius / (1 + a2 * (k1 + a2 * (k2 + a2 * (k3 + a2 * k4))));
  }
  const scale = radius > 0 ? Math.tan(Math.min(angle, 1.55)) / radius : 1;
  return { x: seen.x * scale, y: seen.y * scale };
}
