// Scores the networks on public pictures. docs/vision.md says which, and where to put them.
// node scripts/run-typescript.mjs bench/vision-accuracy.ts FOLDER [faces objects hands pose]
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ParameterStore } from '../src/config/store';
import { DETECTOR_PARAMETERS, type Task } from '../src/config/table/vision';
import { overlapOf, type Box, type Detection } from '../src/vision/detection';
import { openDetector } from '../src/vision/detectors/open';
import { decodeJpeg, type Image } from '../src/vision/image/jpeg';
import { settingsOf } from '../src/vision/settings';
import { framed } from './vision-pictures';

const [root, ...asked] = process.argv.slice(2);
const read = (...path: string[]): Buffer => readFileSync(join(root, ...path));
const percent = (part: number, all: number): string =>
  `${part} of ${all} (${((100 * part) / all).toFixed(1)} %)`;

async function open(task: Task, values = {}): Promise<(image: Image) => Promise<Detection[]>> {
  const settings = settingsOf(new ParameterStore(DETECTOR_PARAMETERS, values));
  const detect = await openDetector(task, settings, console.error);
  return async (image) => detect({ image, settings, isCut: true });
}

/** Takes the box that overlaps most out of `boxes`, if it does by half. */
function claim(boxes: Box[], box: Box): boolean {
  boxes.sort((a, b) => overlapOf(a, box) - overlapOf(b, box));
  return boxes.length > 0 && overlapOf(boxes.at(-1)!, box) >= 0.5 && Boolean(boxes.pop());
}

async function faces(): Promise<string> {
  const detect = await open('faces');
  const folder = 'dlib/examples/faces';
  const labels = ['training', 'testing'].map((name) => read(folder, `${name}.xml`)).join();
  const count = { all: 0, found: 0, false: 0 };
  for (const [, file, body] of labels.matchAll(/<image file='(.*?)'.*?>(.*?)<\/image>/gs)) {
    const boxes = [...body.matchAll(/top='(.*?)' left='(.*?)' width='(.*?)' height='(.*?)'/g)].map(
      ([, top, left, width, height]): Box => [+left, +top, +width, +height],
    );
    count.all += boxes.length;
    for (const { box } of await detect(decodeJpeg(read(folder, file)))) {
      count[claim(boxes, box) ? 'found' : 'false']++;
    }
  }
  return `${percent(count.found, count.all)}, and ${count.false} false`;
}

function coco(labels: string): { file: () => Image; things: any[] }[] {
  const set = JSON.parse(String(read('coco/tiny_coco/annotations', `${labels}_val2017.json`)));
  const names = new Map(set.categories.map(({ id, name }: any) => [id, name]));
  return set.images.map(({ id, file_name }: any) => ({
    file: () => decodeJpeg(read('coco/tiny_coco/val2017', file_name)),
    things: set.annotations
      .filter(({ image_id }: any) => image_id === id)
      .map((thing: any) => ({ ...thing, name: names.get(thing.category_id) })),
  }));
}

/** COCO's measure at an overlap of 0.5, except that a box within a crowd counts as false. */
async function objects(): Promise<string> {
  const detect = await open('objects', { 'vision.objects.min_score': 0.05 });
  const truths: string[] = [];
  const guesses: (Detection & { isRight: boolean })[] = [];
  for (const { file, things } of coco('instances')) {
    const singles = things.filter(({ iscrowd }) => !iscrowd);
    const boxes = new Map<string, Box[]>();
    for (const { name, bbox } of singles) boxes.set(name, [...(boxes.get(name) ?? []), bbox]);
    truths.push(...singles.map(({ name }) => name));
    for (const found of await detect(file())) {
      guesses.push({ ...found, isRight: claim(boxes.get(found.class) ?? [], found.box) });
    }
  }
  guesses.sort((a, b) => b.score - a.score);
  const precisions = [...new Set(truths)].map((name) => {
    const all = truths.filter((truth) => truth === name).length;
    let right = 0;
    const curve = guesses
      .filter((guess) => guess.class === name)
      .map(({ isRight }, index) => ({
        recall: (right += +isRight) / all,
        precision: right / (index + 1),
      }));
    const at = (step: number): number =>
      Math.max(
        0,
        ...curve.filter(({ recall }) => recall >= step / 100).map((each) => each.precision),
      );
    return mean(Array.from({ length: 101 }, (_, step) => at(step)));
  });
  const sure = guesses.filter(
    ({ score }) => score >= DETECTOR_PARAMETERS['vision.objects.min_score'].default,
  );
  const right = sure.filter(({ isRight }) => isRight).length;
  return `mAP50 ${mean(precisions).toFixed(3)}; at the default score ${percent(right, sure.length)} boxes are right, of ${truths.length} objects`;
}

function mean(values: number[]): number {
  return values.reduce((a, b) => a + b) / values.length;
}

/** The signs for 0 to 9 raise this many fingers. */
const RAISED = [0, 1, 2, 3, 4, 5, 3, 3, 3, 3];

/** 50 of each sign, 240 px tall on a grey 640x480, and never the first 20, which set the rules. */
async function hands(): Promise<string> {
  const detect = await open('hands');
  const results: string[] = [];
  for (const [name, angle] of [
    ['upright', 0],
    ['sideways', Math.PI / 2],
  ] as const) {
    const count = { all: 0, right: 0, missed: 0 };
    for (const [digit, fingers] of RAISED.entries()) {
      const folder = `digits/Dataset/${digit}`;
      const files = readdirSync(join(root, folder)).sort().slice(20);
      for (const file of files.filter((_, index) => index % 3 === 0).slice(0, 50)) {
        const hand = decodeJpeg(read(folder, file));
        const turn = angle * (-1) ** count.all++;
        const [found] = await detect(framed(hand, 240, turn));
        if (!found) count.missed++;
        else if (found.class === `fingers_${fingers}`) count.right++;
      }
    }
    results.push(
      `${name} ${percent(count.right, count.all)}, with no hand found in ${count.missed}`,
    );
  }
  return results.join('; ');
}

/** A person counts from 10 labelled joints and a third of the picture's height. */
async function pose(): Promise<string> {
  const detect = await open('pose');
  const count = { people: 0, found: 0, empty: 0, false: 0 };
  for (const { file, things } of coco('person_keypoints')) {
    const image = file();
    const [found] = await detect(image);
    if (things.length === 0) {
      count.empty++;
      if (found) count.false++;
    } else if (things.some((it) => it.num_keypoints >= 10 && it.bbox[3] > image.height / 3)) {
      count.people++;
      if (found && things.some(({ bbox }) => overlapOf(bbox, found.box) > 0.3)) count.found++;
    }
  }
  return `a person in ${percent(count.found, count.people)} photos, and falsely in ${percent(count.false, count.empty)}`;
}

void (async () => {
  for (const [name, score] of Object.entries({ faces, objects, hands, pose })) {
    if (asked.length === 0 || asked.includes(name)) console.log(`${name}: ${await score()}`);
  }
})();
