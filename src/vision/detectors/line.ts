import { boxAround, type Detector, type Point } from '../detection';
import { createColourMatcher, type ColourMatch } from '../image/colour-match';
import type { Image } from '../image/jpeg';

/** Looked at from the bottom up, over the lower part of the picture. */
const ROWS = 24;
const SEARCHED_HEIGHT = 0.6;
const SAMPLES_ACROSS = 320;
/** As shares of the picture's width. What is wider than a line is the floor itself. */
const WIDTH = { least: 0.008, most: 0.6 };
const SIDESTEP = 0.06;
const LONGEST_GAP = 3;
const LEAST_ROWS = 4;

interface Run extends Point {
  halfWidth: number;
  row: number;
}

/** The line on the floor, with its centre on each row as landmarks from near to far. */
export function createLineDetector(): Detector {
  const matcherFor = createColourMatcher();

  return ({ image, settings }) => {
    const matches = matcherFor(settings['vision.line.colour'], settings['vision.line.tolerance']);
    const chains: Run[][] = [];
    for (let row = 0; row < ROWS; row++) extend(chains, runsOn(image, row, matches), image.width);
    // Of several lines, the robot's own begins nearest to the bottom centre.
    const offset = ([first]: Run[]): number =>
      first ? Math.hypot(first.x - image.width / 2, first.y - image.height) : Infinity;
    const [line] = chains
      .filter(({ length }) => length >= LEAST_ROWS)
      .sort((a, b) => offset(a) - offset(b));
    if (!line) return [];
    const edges = line.flatMap(({ x, y, halfWidth }) =>
      [-halfWidth, halfWidth].map((side) => ({ x: x + side, y })),
    );
    const landmarks = line.map(({ x, y }) => ({ name: 'centre', x, y, score: 1 }));
    return [{ class: 'line', score: line.length / ROWS, box: boxAround(edges), landmarks }];
  };
}

function runsOn({ width, height, pixels }: Image, row: number, matches: ColourMatch): Run[] {
  const y = Math.floor(height * (1 - (SEARCHED_HEIGHT * (row + 0.5)) / ROWS));
  const step = Math.ceil(width / SAMPLES_ACROSS);
  const runs: Run[] = [];
  let start = -1;
  for (let x = 0; x < width + step; x += step) {
    if (x < width && matches(pixels, (y * width + x) * 4)) {
      if (start < 0) start = x;
    } else if (start >= 0) {
      const share = (x - start) / width;
      if (share >= WIDTH.least && share <= WIDTH.most) {
        runs.push({ x: (start + x - step + 1) / 2, y, halfWidth: (x - start) / 2, row });
      }
      start = -1;
    }
  }
  return runs;
}

/** Gives each chain the nearest run that touches it. Every other run begins a chain. */
function extend(chains: Run[][], runs: Run[], width: number): void {
  for (const chain of chains) {
    const last = chain.at(-1) as Run;
    const gap = ({ x, halfWidth }: Run): number => Math.abs(x - last.x) - halfWidth;
    const [nearest] = runs.sort((a, b) => Math.abs(a.x - last.x) - Math.abs(b.x - last.x));
    if (!nearest || nearest.row - last.row > LONGEST_GAP) continue;
    if (gap(nearest) <= last.halfWidth + SIDESTEP * width) chain.push(...runs.splice(0, 1));
  }
  chains.push(...runs.map((run) => [run]));
}
