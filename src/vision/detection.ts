import type { ValueOf } from '../config/parameter';
import type { DETECTOR_PARAMETERS } from '../config/table/vision';
import type { Transform } from '../robot/description/transform';
import type { Image } from './image/jpeg';
import type { Lens } from './lens';

/** In pixels from the picture's top left corner. */
export interface Point {
  x: number;
  y: number;
}

export type Box = readonly [x: number, y: number, width: number, height: number];

export interface Landmark extends Point {
  name: string;
  score: number;
}

export interface Detection {
  class: string;
  score: number;
  box: Box;
  landmarks?: Landmark[];
  /** In the camera's optical frame. */
  pose?: Transform;
}

type Table = typeof DETECTOR_PARAMETERS;
export type Settings = { readonly [Name in keyof Table]: ValueOf<Table[Name]> };

/** A picture, and all else that a detector may go by. */
export interface View {
  image: Image;
  settings: Settings;
  /** Only of a calibrated camera. */
  lens?: Lens;
  /** The picture does not continue the one before, so nothing may be carried over. */
  isCut: boolean;
}

export type Detector = (view: View) => Detection[] | Promise<Detection[]>;

export function centreOf([x, y, width, height]: Box): Point {
  return { x: x + width / 2, y: y + height / 2 };
}

export function boxAround(points: readonly Point[]): Box {
  const xs = points.map(({ x }) => x);
  const ys = points.map(({ y }) => y);
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  return [left, top, Math.max(...xs) - left, Math.max(...ys) - top];
}

export function intersect(a: Box, b: Box): Box {
  const [left, top] = [Math.max(a[0], b[0]), Math.max(a[1], b[1])];
  const right = Math.min(a[0] + a[2], b[0] + b[2]);
  const bottom = Math.min(a[1] + a[3], b[1] + b[3]);
  return [left, top, Math.max(0, right - left), Math.max(0, bottom - top)];
}

export function areaOf(box: Box): number {
  return box[2] * box[3];
}

/** Intersection over union. */
export function overlapOf(a: Box, b: Box): number {
  const shared = areaOf(intersect(a, b));
  return shared && shared / (areaOf(a) + areaOf(b) - shared);
}

export function distanceBetween(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}
