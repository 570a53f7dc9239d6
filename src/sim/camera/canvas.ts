import type { Transform } from '../../robot/description/transform';
import { interpolate, invert, rotate, subtract, type Vector3 } from '../../robot/geometry';

/** Four bytes to a pixel: red, green, blue and one that is not used. */
export interface Frame {
  width: number;
  height: number;
  pixels: Uint8Array;
}

export type Colour = readonly [red: number, green: number, blue: number];

/** Flat and convex, in metres. */
export interface Polygon {
  corners: readonly Vector3[];
  colour: Colour;
}

/** That of Waveshare's camera, at 640 pixels across. */
export const FOCAL_PER_WIDTH = 289 / 640;
const NEAREST = 0.01;

/** Paints polygons over one another, as a pinhole camera at `camera` sees them. */
export function paint(frame: Frame, camera: Transform, sky: Colour, polygons: Polygon[]): void {
  const { width, height, pixels } = frame;
  const words = new Uint32Array(pixels.buffer, pixels.byteOffset, width * height).fill(pack(sky));
  const focal = FOCAL_PER_WIDTH * width;
  const toCamera = invert(camera.rotation);

  for (const { corners, colour } of polygons) {
    const seen = cutBehind(corners.map((at) => rotate(toCamera, subtract(at, camera.translation))));
    const xs = seen.map(({ x, z }) => width / 2 + (focal * x) / z);
    const ys = seen.map(({ y, z }) => height / 2 + (focal * y) / z);
    const bottom = Math.min(height, Math.round(Math.max(...ys)));
    for (let row = Math.max(0, Math.round(Math.min(...ys))); row < bottom; row++) {
      let [left, right] = [width, 0];
      for (let from = xs.length - 1, to = 0; to < xs.length; from = to++) {
        const share = (row + 0.5 - (ys[from] ?? 0)) / ((ys[to] ?? 0) - (ys[from] ?? 0));
        if (!(share >= 0 && share <= 1)) continue;
        const x = Math.round((xs[from] ?? 0) * (1 - share) + (xs[to] ?? 0) * share);
        left = Math.min(left, Math.max(0, x));
        right = Math.max(right, Math.min(width, x));
      }
      if (left < right) words.fill(pack(colour), row * width + left, row * width + right);
    }
  }
}

function pack([red, green, blue]: Colour): number {
  return red | (green << 8) | (blue << 16);
}

function cutBehind(corners: Vector3[]): Vector3[] {
  const kept: Vector3[] = [];
  corners.forEach((to, index) => {
    const from = corners.at(index - 1) ?? to;
    if (from.z < NEAREST !== to.z < NEAREST) {
      kept.push(interpolate(from, to, (NEAREST - from.z) / (to.z - from.z)));
    }
    if (to.z >= NEAREST) kept.push(to);
  });
  return kept;
}
