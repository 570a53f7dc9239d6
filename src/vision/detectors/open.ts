import { expandPath } from '../../config/path';
import type { Task } from '../../config/table/vision';
import { areaOf, intersect, type Detector, type Settings } from '../detection';
import { VisionFault } from '../fault';
import { missingParts } from '../networks/parts';
import { createColourDetector } from './colour';
import { openFaceDetector } from './faces';
import { openHandDetector } from './hands';
import { createLineDetector } from './line';
import { createMotionDetector } from './motion';
import { openObjectDetector } from './objects';
import { openPoseDetector } from './pose';
import { createTagDetector } from './tags';
import { openYoloDetector } from './yolo';

const OPENERS: Record<Task, (settings: Settings) => Detector | Promise<Detector>> = {
  motion: createMotionDetector,
  colour: createColourDetector,
  line: createLineDetector,
  faces: openFaceDetector,
  objects: ({ 'vision.objects.model': model, 'vision.objects.classes': classes }) =>
    model ? openYoloDetector(expandPath(model), classes) : openObjectDetector(),
  hands: openHandDetector,
  pose: openPoseDetector,
  tags: createTagDetector,
};

/** Installs what the task lacks, if it may, and tells `say` of that. Boxes end at the picture's edge. */
export async function openDetector(
  task: Task,
  settings: Settings,
  say: (text: string) => void,
): Promise<Detector> {
  for (const part of missingParts(task, settings['vision.objects.model'] !== '')) {
    if (!settings['vision.download']) {
      throw new VisionFault(
        `The network for ${task} is not installed. Run \`ugv setup --vision ${task}\`, or set vision.download to true.`,
      );
    }
    await (await import('../networks/install')).installPart(part, say);
  }
  const detect = await OPENERS[task](settings);
  return async (view) => {
    const picture = [0, 0, view.image.width, view.image.height] as const;
    return (await detect(view))
      .map((found) => ({ ...found, box: intersect(found.box, picture) }))
      .filter(({ box }) => areaOf(box) > 0);
  };
}
