import type { Detector } from '../detection';
import { maskOver, type Mask } from '../image/blobs';
import { createColourMatcher } from '../image/colour-match';

const COLUMNS = 320;

/** Patches of one colour, largest first. */
export function createColourDetector(): Detector {
  const matcherFor = createColourMatcher();
  let mask: Mask | undefined;

  return ({ image, settings }) => {
    const colour = settings['vision.colour.target'];
    const matches = matcherFor(colour, settings['vision.colour.tolerance']);
    const { width, height, pixels } = image;
    const { cells, columns, rows, step } = (mask = maskOver(image, COLUMNS, mask));
    for (let row = 0, cell = 0; row < rows; row++) {
      for (let column = 0, at = row * step * width * 4; column < columns; column++, cell++) {
        if (matches(pixels, at)) cells[cell] = 1;
        at += step * 4;
      }
    }
    return mask.takeBlobs(colour, settings['vision.colour.min_area'] * width * height);
  };
}
