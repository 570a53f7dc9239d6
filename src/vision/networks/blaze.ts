// MediaPipe's two stages: a search of the whole picture, and landmarks within what that found.
import { boxAround, type Detection, type Detector, type Point } from '../detection';
import type { Image } from '../image/jpeg';
import { groupOverlapping, logitOf, sigmoid } from './boxes';
import { Crop, rgbFrom, wholeOf, type Encoding, type Region } from './crop';
import type { Part } from './parts';
import { openInstalled, type Network, type Tensor } from './runtime';

const SAME_THING = 0.3;
/** How many of a search's finds are tried for landmarks. */
const TRIES = 2;

export interface Find extends Detection {
  /** The box's two corners, then the network's key points. */
  points: Point[];
}

export type Search = (image: Image, leastScore: number) => Promise<Find[]>;

function squareInputOf(network: Network, encoding: Encoding): Crop {
  const side = Number(network.inputShape[2]);
  return new Crop(side, side, encoding);
}

/** `grids` has each grid's stride, and its anchors to a cell. */
export async function openSearch(
  part: Part,
  encoding: Encoding,
  grids: readonly (readonly [stride: number, anchors: number])[],
): Promise<Search> {
  const network = await openInstalled(part, 'search');
  const crop = squareInputOf(network, encoding);
  const anchors = grids.flatMap(([stride, perCell]) => {
    const cells = crop.width / stride;
    return Array.from({ length: cells * cells * perCell }, (_, index) => {
      const cell = Math.floor(index / perCell);
      return { x: ((cell % cells) + 0.5) * stride, y: (Math.floor(cell / cells) + 0.5) * stride };
    });
  });

  return async (image, leastScore) => {
    const outputs = await network.run(crop.fill(image, wholeOf(image)));
    const [{ data: offsets }, { data: logits }] = outputs as [Tensor, Tensor];
    const stride = offsets.length / anchors.length;
    const leastLogit = logitOf(leastScore);
    const finds: Find[] = [];
    anchors.forEach((anchor, index) => {
      const logit = logits[index] as number;
      if (logit < leastLogit) return;
      const [x = 0, y = 0, w = 0, h = 0, ...keys] = offsets.subarray(
        index * stride,
        (index + 1) * stride,
      );
      const flat = [x - w / 2, y - h / 2, x + w / 2, y + h / 2, ...keys];
      const points = Array.from({ length: flat.length / 2 }, (_, point) =>
        crop.toPicture(anchor.x + (flat[2 * point] ?? 0), anchor.y + (flat[2 * point + 1] ?? 0)),
      );
      finds.push({
        class: part,
        score: sigmoid(logit),
        box: boxAround(points.slice(0, 2)),
        points,
      });
    });
    return groupOverlapping(finds, SAME_THING).map(meanOf);
  };
}

/** Steadier from picture to picture than the best of the group alone. */
function meanOf(group: [Find, ...Find[]]): Find {
  const total = group.reduce((sum, { score }) => sum + score, 0);
  const mean = (index: number, axis: keyof Point): number =>
    group.reduce((sum, { score, points }) => sum + score * (points[index]?.[axis] ?? 0), 0) / total;
  const points = group[0].points.map((_, index) => ({ x: mean(index, 'x'), y: mean(index, 'y') }));
  return { ...group[0], box: boxAround(points.slice(0, 2)), points };
}

/** How far to turn a region so that `to` lies straight above `from`. */
export function uprightAngle(from: Point, to: Point): number {
  return Math.atan2(to.x - from.x, from.y - to.y);
}

export interface Subject {
  part: Part;
  /** Where to look first, best first. */
  search(image: Image): Promise<Region[]>;
  leastPresence: number;
  /** Reads the landmark network's first output. `next` is where to look in the next picture. */
  read(values: Float32Array, crop: Crop, score: number): { found: Detection; next: Region };
}

/** Finds one subject, and then stays with it, which spares the search. */
export async function openLandmarkTracker(subject: Subject): Promise<Detector> {
  const network = await openInstalled(subject.part, 'landmarks');
  const crop = squareInputOf(network, rgbFrom(0, 1));
  let known: Region | undefined;

  async function lookIn(image: Image, region: Region): Promise<Detection | undefined> {
    const [values, presence] = (await network.run(crop.fill(image, region))) as [Tensor, Tensor];
    const score = presence.data[0] ?? 0;
    const seen =
      score >= subject.leastPresence ? subject.read(values.data, crop, score) : undefined;
    known = seen?.next;
    return seen?.found;
  }

  return async ({ image, isCut }) => {
    let found = known && !isCut ? await lookIn(image, known) : undefined;
    if (found) return [found];
    known = undefined;
    for (const region of (await subject.search(image)).slice(0, TRIES)) {
      found = await lookIn(image, region);
      if (found) return [found];
    }
    return [];
  };
}
