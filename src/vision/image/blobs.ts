import { areaOf, type Detection } from '../detection';
import type { Size } from './jpeg';

const MOST_BLOBS = 16;

/** A coarse grid over a picture, in which each cell is set or not. */
export class Mask {
  readonly cells: Uint8Array;
  private readonly pending: Int32Array;

  /** `step` is the side of a cell in pixels. */
  constructor(
    readonly columns: number,
    readonly rows: number,
    readonly step: number,
  ) {
    this.cells = new Uint8Array(columns * rows);
    this.pending = new Int32Array(columns * rows);
  }

  /** The joined regions, largest first, scored by how well each fills its box. Clears the mask. */
  takeBlobs(name: string, leastArea: number): Detection[] {
    const blobs: Detection[] = [];
    for (let seed = this.cells.indexOf(1); seed >= 0; seed = this.cells.indexOf(1, seed)) {
      const blob = this.take(seed, name);
      if (blob.score * areaOf(blob.box) >= leastArea) blobs.push(blob);
    }
    const size = ({ score, box }: Detection): number => score * areaOf(box);
    return blobs.sort((a, b) => size(b) - size(a)).slice(0, MOST_BLOBS);
  }

  private take(seed: number, name: string): Detection {
    const { cells, pending, columns, rows, step } = this;
    let [left, right, top, bottom] = [columns, 0, rows, 0];
    let count = 0;
    const visit = (cell: number): void => {
      if (cells[cell] !== 1) return;
      cells[cell] = 0;
      pending[count++] = cell;
    };
    visit(seed);
    for (let next = 0; next < count; next++) {
      const cell = pending[next] as number;
      const row = (cell / columns) | 0;
      const column = cell - row * columns;
      left = Math.min(left, column);
      right = Math.max(right, column + 1);
      top = Math.min(top, row);
      bottom = Math.max(bottom, row + 1);
      if (column > 0) visit(cell - 1);
      if (column + 1 < columns) visit(cell + 1);
      if (row > 0) visit(cell - columns);
      if (row + 1 < rows) visit(cell + columns);
    }
    const [width, height] = [right - left, bottom - top];
    const box = [left * step, top * step, width * step, height * step] as const;
    return { class: name, score: count / (width * height), box };
  }
}

/** A mask about `columns` wide over a picture: the old one, if that still fits. */
export function maskOver({ width, height }: Size, columns: number, old?: Mask): Mask {
  const step = Math.max(1, Math.round(width / columns));
  const size = [Math.floor(width / step), Math.floor(height / step)] as const;
  const fits = old?.step === step && old.columns === size[0] && old.rows === size[1];
  return fits ? old : new Mask(...size, step);
}
