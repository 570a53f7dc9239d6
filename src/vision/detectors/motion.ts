import type { Detector } from '../detection';
import { maskOver, type Mask } from '../image/blobs';
import type { Image } from '../image/jpeg';

const COLUMNS = 40;
/** Samples along each side of a mask's cell, and how many of a cell's must change. */
const SAMPLES = 4;
const CHANGED_SAMPLES = 3;
/** Each picture's share in the background. */
const LEARNING = 0.25;
/** Light is compared in steps of 1/64, up to four times as much. */
const GAIN_STEPS = 64;

/** Regions that differ from the last few pictures by more than light or a slight shake explains. */
export function createMotionDetector(): Detector {
  let mask: Mask | undefined;
  let grey = new Float32Array();
  let background = grey;

  return ({ image, settings, isCut }) => {
    const old = mask;
    mask = maskOver(image, COLUMNS, mask);
    if (mask !== old) grey = new Float32Array(mask.cells.length * SAMPLES ** 2);
    shrink(image, mask, grey);
    if (isCut || mask !== old) {
      background = grey.slice();
      return [];
    }
    const gain = gainBetween(background, grey);
    markChanges(mask, background, grey, gain, settings['vision.motion.threshold']);
    for (let index = 0; index < grey.length; index++) {
      const expected = Math.min(255, gain * (background[index] as number));
      background[index] = expected + LEARNING * ((grey[index] as number) - expected);
    }
    const leastArea = settings['vision.motion.min_area'] * image.width * image.height;
    return mask.takeBlobs('motion', leastArea);
  };
}

/** Each sample is the mean of two pixels, against noise. */
function shrink({ width, pixels }: Image, { columns, rows, step }: Mask, grey: Float32Array): void {
  const pitch = step / SAMPLES;
  const second = Math.floor(pitch / 2) * (width + 1) * 4;
  const sum = (at: number): number =>
    (pixels[at] as number) + 2 * (pixels[at + 1] as number) + (pixels[at + 2] as number);
  for (let row = 0, index = 0; row < rows * SAMPLES; row++) {
    const start = ((row * pitch) | 0) * width;
    for (let column = 0; column < columns * SAMPLES; column++) {
      const at = (start + ((column * pitch) | 0)) * 4;
      grey[index++] = (sum(at) + sum(at + second)) / 8;
    }
  }
}

/** The median ratio, which a moving thing does not shift as it would the mean. */
function gainBetween(background: Float32Array, grey: Float32Array): number {
  const ratios = new Uint32Array(4 * GAIN_STEPS);
  let count = 0;
  for (let index = 0; index < grey.length; index += 13) {
    const [before, now] = [background[index] as number, grey[index] as number];
    if (Math.min(before, now) < 8 || Math.max(before, now) > 250) continue;
    const bin = Math.min(ratios.length - 1, Math.round((GAIN_STEPS * now) / before));
    ratios[bin] = (ratios[bin] as number) + 1;
    count++;
  }
  let below = 0;
  return count === 0 ? 1 : ratios.findIndex((n) => (below += n) >= count / 2) / GAIN_STEPS;
}

function markChanges(
  { cells, columns, rows }: Mask,
  background: Float32Array,
  grey: Float32Array,
  gain: number,
  threshold: number,
): void {
  const width = columns * SAMPLES;
  const around = [-width - 1, -width, -width + 1, -1, 0, 1, width - 1, width, width + 1];
  for (let row = 1; row < rows * SAMPLES - 1; row++) {
    for (let column = 1; column < width - 1; column++) {
      const index = row * width + column;
      const now = grey[index] as number;
      if (Math.abs(now - gain * (background[index] as number)) <= threshold) continue;
      // An edge that has only shifted by a sample stays within the range of its neighbours.
      let [low, high] = [255, 0];
      for (const offset of around) {
        const neighbour = gain * (background[index + offset] as number);
        low = Math.min(low, neighbour);
        high = Math.max(high, neighbour);
      }
      if (now >= low - threshold && now <= high + threshold) continue;
      const cell = ((row / SAMPLES) | 0) * columns + ((column / SAMPLES) | 0);
      cells[cell] = (cells[cell] as number) + 1;
    }
  }
  for (let cell = 0; cell < cells.length; cell++) {
    cells[cell] = Number((cells[cell] as number) >= CHANGED_SAMPLES);
  }
}
