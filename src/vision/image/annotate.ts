import { glyph, GLYPH_HEIGHT } from '../../robot/font';
import type { Task } from '../../config/table/vision';
import type { Box, Detection, Landmark, Point } from '../detection';
import type { Image } from './jpeg';

/** As 0xBBGGRR. */
const INKS: Record<Task, number> = {
  motion: 0x3090ff,
  colour: 0xffffff,
  line: 0xff60ff,
  faces: 0x60ff60,
  objects: 0xffe040,
  hands: 0x40e0ff,
  pose: 0xffa0c0,
  tags: 0x8080ff,
};
const BLACK = 0;
const VISIBLE = 0.5;

/** Which landmarks are joined, by their numbers. Those of other tasks are joined in order. */
const STROKES: Partial<Record<Task, number[][]>> = {
  hands: [0, 1, 2, 3, 4].map((finger) => [0, ...[1, 2, 3, 4].map((joint) => 4 * finger + joint)]),
  pose: [
    [7, 2, 0, 5, 8],
    [19, 15, 13, 11, 12, 14, 16, 20],
    [31, 27, 25, 23, 24, 26, 28, 32],
    [11, 23],
    [12, 24],
  ],
};

/** Draws boxes, landmarks and labels into the picture. */
export function annotate(image: Image, task: Task, detections: readonly Detection[]): void {
  const pen = new Pen(image);
  const ink = INKS[task];
  for (const { class: name, score, box, landmarks = [] } of detections) {
    // The dark edge shows on a picture of the ink's own colour.
    pen.frame([box[0] - 1, box[1] - 1, box[2] + 2, box[3] + 2], BLACK);
    pen.frame(box, ink);
    for (const stroke of STROKES[task] ?? [[...landmarks.keys()]]) {
      const points = stroke.map((index) => landmarks[index]);
      points.forEach((to, index) => {
        const from = points[index - 1];
        if (isVisible(from) && isVisible(to)) pen.line(from, to, ink);
      });
    }
    for (const point of landmarks.filter(isVisible)) pen.dot(point, 3, ink);
    pen.label(`${name} ${Math.round(100 * score)}%`, box, ink);
  }
}

function isVisible(landmark: Landmark | undefined): landmark is Landmark {
  return landmark !== undefined && landmark.score >= VISIBLE;
}

class Pen {
  private readonly words: Uint32Array;
  /** The width of a stroke, and of a letter's pixel. */
  private readonly unit: number;

  constructor(private readonly image: Image) {
    const { buffer, byteOffset, length } = image.pixels;
    this.words = new Uint32Array(buffer, byteOffset, length / 4);
    this.unit = Math.ceil(image.width / 400);
  }

  frame([x, y, width, height]: Box, ink: number): void {
    const { unit } = this;
    for (const top of [y, y + height - unit]) this.fill([x, top, width, unit], ink);
    for (const left of [x, x + width - unit]) this.fill([left, y, unit, height], ink);
  }

  dot({ x, y }: Point, units: number, ink: number): void {
    const side = units * this.unit;
    this.fill([x - side / 2, y - side / 2, side, side], ink);
  }

  line(from: Point, to: Point, ink: number): void {
    const [dx, dy] = [to.x - from.x, to.y - from.y];
    const steps = Math.min(Math.hypot(dx, dy), 2 * this.image.width);
    for (let step = 0; step < steps; step++) {
      this.dot({ x: from.x + (dx * step) / steps, y: from.y + (dy * step) / steps }, 1, ink);
    }
  }

  /** Above the box, and within the picture. */
  label(text: string, [x, y]: Box, ink: number): void {
    const { unit } = this;
    const columns = Array.from(text).flatMap((character) => [...glyph(character), 0]);
    const [width, height] = [(columns.length + 1) * unit, (GLYPH_HEIGHT + 2) * unit];
    const left = Math.max(0, Math.min(x, this.image.width - width));
    const top = Math.max(0, y - height);
    this.fill([left, top, width, height], ink);
    columns.forEach((bits, column) => {
      for (let row = 0; row < GLYPH_HEIGHT; row++) {
        const pixel = [left + (column + 1) * unit, top + (row + 1) * unit, unit, unit] as const;
        if ((bits >> row) & 1) this.fill(pixel, BLACK);
      }
    });
  }

  private fill([x, y, width, height]: Box, ink: number): void {
    const { image } = this;
    const left = Math.max(0, Math.round(x));
    const right = Math.min(image.width, Math.round(x + width));
    const bottom = Math.min(image.height, Math.round(y + height));
    for (let row = Math.max(0, Math.round(y)); row < bottom && left < right; row++) {
      this.words.fill(ink, row * image.width + left, row * image.width + right);
    }
  }
}
