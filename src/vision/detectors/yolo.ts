import { readFileSync } from 'node:fs';
import { boxAround, type Detection, type Detector } from '../detection';
import { reasonOf, VisionFault } from '../fault';
import { groupOverlapping } from '../networks/boxes';
import { Crop, rgbFrom, wholeOf } from '../networks/crop';
import { openNetwork, type Tensor } from '../networks/runtime';
import { COCO_CLASSES } from './coco';

const USUAL_SIDE = 640;
const USUAL_PADDING = 114;
const SAME_OBJECT = 0.45;
/** A network that picks its own boxes gives at most this many, and the others thousands. */
const MOST_PICKED = 300;
const CURE = 'Set vision.objects.model to a YOLO detector in ONNX, with 32-bit floats.';

interface Layout {
  boxes: number;
  classes: number;
  /** A box's score and class number. */
  judge(box: number): [score: number, id: number];
  corners(box: number): [left: number, top: number, right: number, bottom: number];
}

/** An owner's own detector. `given` names its classes. */
export async function openYoloDetector(path: string, given: readonly string[]): Promise<Detector> {
  const names = given.length > 0 ? given : namesIn(path);
  const network = await openNetwork(path, CURE);
  const { inputShape } = network;
  const [, channels, height = 0, width = 0] = inputShape.map((side) => Number(side) || 0);
  if (inputShape.length !== 4 || (channels !== 3 && channels !== 0)) {
    throw new VisionFault(`${path} takes ${inputShape.join('x')}, not 1x3xHxW. ${CURE}`);
  }
  const side = (fixed: number): number => (fixed > 0 ? fixed : USUAL_SIDE);
  const crop = new Crop(side(width), side(height), rgbFrom(0, 1, USUAL_PADDING));

  return async ({ image, settings }) => {
    const scale = Math.max(image.width / crop.width, image.height / crop.height);
    const region = { ...wholeOf(image), side: scale * Math.max(crop.width, crop.height) };
    const [output] = await network.run(crop.fill(image, region)).catch((error: unknown) => {
      throw new VisionFault(`${path} does not run (${reasonOf(error)}). ${CURE}`);
    });
    const layout = output && layoutOf(output);
    if (!layout) {
      throw new VisionFault(
        `${path} gives ${output?.dims.join('x') ?? 'nothing'}, not boxes. ${CURE}`,
      );
    }
    const classes = names ?? (layout.classes === COCO_CLASSES.length ? COCO_CLASSES : []);
    const candidates: Detection[] = [];
    for (let index = 0; index < layout.boxes; index++) {
      const [score, id] = layout.judge(index);
      if (!(score >= settings['vision.objects.min_score'])) continue;
      const [left, top, right, bottom] = layout.corners(index);
      const box = boxAround([crop.toPicture(left, top), crop.toPicture(right, bottom)]);
      candidates.push({ class: classes[id] ?? String(id), score, box });
    }
    return groupOverlapping(candidates, SAME_OBJECT).map(([best]) => best);
  };
}

/** Ultralytics leaves them in the file's metadata, as a Python dictionary. */
function namesIn(path: string): string[] | undefined {
  let file: Buffer;
  try {
    file = readFileSync(path);
  } catch (error) {
    throw new VisionFault(`Cannot read the network (${reasonOf(error)}). ${CURE}`);
  }
  const key = file.lastIndexOf('\n\x05names\x12');
  if (key < 0) return undefined;
  const dictionary = file.toString('utf8', key, file.indexOf('}', key));
  return [...dictionary.matchAll(/\d+: (['"])(.*?)\1/g)].map((match) => match[2] ?? '');
}

function layoutOf({ data, dims }: Tensor): Layout | undefined {
  const [, rows = 0, columns = 0] = dims;
  if (dims.length !== 3 || Math.min(rows, columns) < 5) return undefined;
  // YOLOv8 and 11 have a column to a box, and YOLOv5 a row, with a score for being any object.
  const hasRows = rows > columns;
  const [boxes, fields] = hasRows ? [rows, columns] : [columns, rows];
  const at = (box: number, field: number): number =>
    data[hasRows ? box * fields + field : field * boxes + box] as number;
  if (hasRows && fields === 6 && boxes <= MOST_PICKED) {
    return {
      boxes,
      classes: 0,
      judge: (box) => [at(box, 4), at(box, 5)],
      corners: (box) => [at(box, 0), at(box, 1), at(box, 2), at(box, 3)],
    };
  }
  const first = hasRows ? 5 : 4;
  if (fields === first) return undefined;
  return {
    boxes,
    classes: fields - first,
    judge(box) {
      let best = first;
      for (let field = first; field < fields; field++) {
        if (at(box, field) > at(box, best)) best = field;
      }
      return [at(box, best) * (hasRows ? at(box, 4) : 1), best - first];
    },
    corners(box) {
      const [x, y, halfWidth, halfHeight] = [
        at(box, 0),
        at(box, 1),
        at(box, 2) / 2,
        at(box, 3) / 2,
      ];
      return [x - halfWidth, y - halfHeight, x + halfWidth, y + halfHeight];
    },
  };
}
