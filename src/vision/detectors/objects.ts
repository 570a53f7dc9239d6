import { boxAround, type Detection, type Detector } from '../detection';
import { groupOverlapping, logitOf, sigmoid } from '../networks/boxes';
import { Crop, wholeOf, type Encoding } from '../networks/crop';
import { openInstalled, type Tensor } from '../networks/runtime';
import { COCO_CLASSES } from './coco';

/** Both sides of the input are multiples of the coarsest stride. */
const LONG_SIDE = 384;
const COARSEST = 32;
/** The distance to each side of a box comes as odds over 0 to 10 strides. */
const BINS = 11;
const SAME_OBJECT = 0.5;

/** Blue first, less ImageNet's mean and over its deviation. */
const ENCODING: Encoding = {
  planes: [
    { byte: 2, scale: 1 / 57.375, offset: -103.53 / 57.375 },
    { byte: 1, scale: 1 / 57.12, offset: -116.28 / 57.12 },
    { byte: 0, scale: 1 / 58.395, offset: -123.675 / 58.395 },
  ],
  padding: 0,
};

/** The 80 COCO classes, by NanoDet. */
export async function openObjectDetector(): Promise<Detector> {
  const network = await openInstalled('objects', 'search');
  let crop: Crop | undefined;

  return async ({ image, settings }) => {
    const whole = wholeOf(image);
    const fit = (side: number): number =>
      COARSEST * Math.ceil((side * LONG_SIDE) / whole.side / COARSEST);
    const [width, height] = [fit(image.width), fit(image.height)];
    const input =
      crop?.width === width && crop.height === height ? crop : new Crop(width, height, ENCODING);
    crop = input;
    const heads = await network.run(input.fill(image, whole));
    const leastLogit = logitOf(settings['vision.objects.min_score']);
    const candidates = heads.flatMap((head) => readHead(head, input, leastLogit));
    return groupOverlapping(candidates, SAME_OBJECT).map(([best]) => best);
  };
}

/** A head has a plane for each class, and then those of the four sides' bins. */
function readHead({ data, dims }: Tensor, crop: Crop, leastLogit: number): Detection[] {
  const [, , rows = 1, columns = 1] = dims;
  const cells = rows * columns;
  const stride = crop.width / columns;
  const reach = (cell: number, side: number): number => {
    let [total, moment] = [0, 0];
    for (let bin = 0; bin < BINS; bin++) {
      const odds = Math.exp(data[(COCO_CLASSES.length + side * BINS + bin) * cells + cell] ?? 0);
      total += odds;
      moment += odds * bin;
    }
    return (stride * moment) / total;
  };

  const found: Detection[] = [];
  for (let index = 0; index < COCO_CLASSES.length * cells; index++) {
    const logit = data[index] as number;
    if (logit < leastLogit) continue;
    const cell = index % cells;
    const x = ((cell % columns) + 0.5) * stride;
    const y = (Math.floor(cell / columns) + 0.5) * stride;
    const box = boxAround([
      crop.toPicture(x - reach(cell, 0), y - reach(cell, 1)),
      crop.toPicture(x + reach(cell, 2), y + reach(cell, 3)),
    ]);
    found.push({
      class: COCO_CLASSES[Math.floor(index / cells)] ?? '',
      score: sigmoid(logit),
      box,
    });
  }
  return found;
}
