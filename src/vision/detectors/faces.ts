import type { Detector } from '../detection';
import { openSearch } from '../networks/blaze';
import { rgbFrom } from '../networks/crop';

/** MediaPipe's full-range BlazeFace. */
export async function openFaceDetector(): Promise<Detector> {
  const search = await openSearch('faces', rgbFrom(-1, 1), [[4, 1]]);
  return async ({ image, settings }) => {
    const faces = await search(image, settings['vision.faces.min_score']);
    return faces.map(({ score, box }) => ({ class: 'face', score, box }));
  };
}
