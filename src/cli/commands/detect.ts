import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join, parse } from 'node:path';
import { Command, Option } from 'commander';
import { DETECTOR_PARAMETERS, TASKS, type Task } from '../../config/table/vision';
import { loadCameraInfo } from '../../media/camera/calibration';
import type { Detection } from '../../vision/detection';
import { openDetector } from '../../vision/detectors/open';
import { reasonOf } from '../../vision/fault';
import { loadVisionAddon } from '../../vision/image/addon';
import { annotate } from '../../vision/image/annotate';
import { decodeJpeg, encodeJpeg, type Image } from '../../vision/image/jpeg';
import { lensOf } from '../../vision/lens';
import { settingsOf } from '../../vision/settings';
import { withParameters } from '../options';

interface Options {
  task: Task;
  json?: true;
  draw?: string;
  calibration?: string;
}

const EXAMPLES = `
Example:
  ugv detect --task faces --draw marked *.jpg
  ugv detect --task colour -p vision.colour.target:=red --json ball.jpg`;

export function createCommand(): Command {
  const command = new Command('detect')
    .description(
      'Run one vision task on JPEG files. For motion, each is compared with those before.',
    )
    .argument('<PICTURE...>', 'JPEG files')
    .addOption(new Option('--task <TASK>', 'what to find').choices(TASKS).makeOptionMandatory())
    .option('--json', 'print one line of JSON for each picture')
    .option('--draw <FOLDER>', 'save each picture there as NAME.TASK.jpg, with what was found')
    .option('--calibration <FILE>', "the camera's calibration, which gives tags a pose")
    .addHelpText('after', EXAMPLES);
  const read = withParameters(command, DETECTOR_PARAMETERS, 'ugv_vision');

  return command.action(async (files: string[], { task, json, draw, calibration }: Options) => {
    const settings = settingsOf(read().parameters);
    loadVisionAddon();
    const detect = await openDetector(task, settings, console.error);
    let image: Image | undefined;
    for (const file of files) {
      try {
        image = decodeJpeg(await readFile(file), image);
        const lens = calibration ? lensOf(loadCameraInfo(calibration, image)) : undefined;
        const detections = await detect({ image, settings, lens, isCut: task !== 'motion' });
        if (draw !== undefined) {
          annotate(image, task, detections);
          await mkdir(draw, { recursive: true });
          await writeFile(join(draw, `${parse(file).name}.${task}.jpg`), encodeJpeg(image, 90));
        }
        console.log(
          json ? JSON.stringify({ file, detections }, rounded) : describe(file, detections),
        );
      } catch (error) {
        process.exitCode = 1;
        console.error(`error: ${file}: ${reasonOf(error)}`);
        if (json) console.log(JSON.stringify({ file, detections: [], error: reasonOf(error) }));
      }
    }
  });
}

function rounded(_key: string, value: unknown): unknown {
  return typeof value === 'number' ? Number(value.toFixed(4)) : value;
}

function describe(file: string, detections: readonly Detection[]): string {
  const parts = detections.map(({ class: name, score, box }) => {
    const [x, y, width, height] = box.map(Math.round);
    return `${name} ${score.toFixed(2)} (${[width, height].join('x')} at ${[x, y].join(',')})`;
  });
  return `${file}: ${parts.join(', ') || 'nothing'}`;
}
