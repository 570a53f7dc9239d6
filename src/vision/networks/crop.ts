import type { Point } from '../detection';
import type { Image } from '../image/jpeg';
import type { Tensor } from './runtime';

/** A square of the picture, turned clockwise by `angle`. It may reach beyond the edges. */
export interface Region extends Point {
  side: number;
  angle: number;
}

/** What a network takes: for each plane a pixel's byte, times `scale`, plus `offset`. */
export interface Encoding {
  planes: readonly { byte: number; scale: number; offset: number }[];
  /** The level of what lies outside the picture. */
  padding: number;
}

export function rgbFrom(low: number, high: number, padding = 0): Encoding {
  const planes = [0, 1, 2].map((byte) => ({ byte, scale: (high - low) / 255, offset: low }));
  return { planes, padding };
}

/** The square that holds the whole picture, so that nothing is stretched. */
export function wholeOf({ width, height }: Image): Region {
  return { x: width / 2, y: height / 2, side: Math.max(width, height), angle: 0 };
}

/** A network's input, cut from a picture. Its longer side spans the region. */
export class Crop implements Tensor {
  readonly data: Float32Array;
  readonly dims: readonly number[];
  private origin: Point = { x: 0, y: 0 };
  private across: Point = { x: 1, y: 0 };

  constructor(
    readonly width: number,
    readonly height: number,
    private readonly encoding: Encoding,
  ) {
    this.data = new Float32Array(3 * width * height);
    this.dims = [1, 3, height, width];
  }

  /** From the input's pixels to the picture's, as of the last `fill`. */
  toPicture(u: number, v: number): Point {
    const { origin, across } = this;
    return { x: origin.x + u * across.x - v * across.y, y: origin.y + u * across.y + v * across.x };
  }

  fill(image: Image, { x, y, side, angle }: Region): this {
    const scale = side / Math.max(this.width, this.height);
    this.across = { x: scale * Math.cos(angle), y: scale * Math.sin(angle) };
    this.origin = { x, y };
    this.origin = this.toPicture(-this.width / 2, -this.height / 2);
    for (let row = 0; row < this.height; row++) this.sampleRow(image, row);
    return this;
  }

  /** Bilinear. */
  private sampleRow({ width, height, pixels }: Image, row: number): void {
    const { data, across } = this;
    const { planes, padding } = this.encoding;
    const planeSize = this.width * this.height;
    const start = this.toPicture(0.5, row + 0.5);
    for (let column = 0; column < this.width; column++) {
      const x = start.x + column * across.x - 0.5;
      const y = start.y + column * across.y - 0.5;
      const isInside = x >= -0.5 && y >= -0.5 && x <= width - 0.5 && y <= height - 0.5;
      const left = x | 0;
      const top = y | 0;
      const toRight = x > 0 && left + 1 < width ? 4 : 0;
      const toBelow = y > 0 && top + 1 < height ? 4 * width : 0;
      for (let plane = 0; plane < 3; plane++) {
        const { byte, scale, offset } = planes[plane] as Encoding['planes'][number];
        let level = padding;
        if (isInside) {
          const at = (top * width + left) * 4 + byte;
          const upper = blend(pixels, at, toRight, x - left);
          level = upper + (blend(pixels, at + toBelow, toRight, x - left) - upper) * (y - top);
        }
        data[plane * planeSize + row * this.width + column] = level * scale + offset;
      }
    }
  }
}

function blend(pixels: Uint8Array, at: number, toNext: number, share: number): number {
  const first = pixels[at] as number;
  return first + ((pixels[at + toNext] as number) - first) * share;
}
