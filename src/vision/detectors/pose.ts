import { boxAround, distanceBetween, type Detector, type Point } from '../detection';
import { openLandmarkTracker, openSearch, uprightAngle } from '../networks/blaze';
import { sigmoid } from '../networks/boxes';
import { rgbFrom, type Region } from '../networks/crop';

const LIMBS = 'shoulder elbow wrist pinky index thumb hip knee ankle heel foot_index'.split(' ');
const LANDMARKS = [
  'nose',
  ...['left', 'right'].flatMap((side) => ['_inner', '', '_outer'].map((at) => `${side}_eye${at}`)),
  ...['left_ear', 'right_ear', 'mouth_left', 'mouth_right'],
  ...LIMBS.flatMap((joint) => [`left_${joint}`, `right_${joint}`]),
];
/** x, y, depth, visibility and presence. */
const VALUES = 5;
const LEAST_SCORE = 0.5;

/** From the middle of the hips, and a point above the head on the circle that holds the body. */
function regionOf(hips: Point, above: Point): Region {
  return { ...hips, side: 2.5 * distanceBetween(hips, above), angle: uprightAngle(hips, above) };
}

/** One person, by MediaPipe's BlazePose. A landmark's score is how likely it is to be visible. */
export async function openPoseDetector(): Promise<Detector> {
  const searchPeople = await openSearch('pose', rgbFrom(-1, 1), [
    [8, 2],
    [16, 2],
    [32, 6],
  ]);
  return openLandmarkTracker({
    part: 'pose',
    leastPresence: LEAST_SCORE,
    search: async (image) =>
      (await searchPeople(image, LEAST_SCORE)).map(({ points: [, , hips, above] }) =>
        regionOf(hips as Point, above as Point),
      ),
    read(values, crop, score) {
      const at = (index: number): Point =>
        crop.toPicture(values[VALUES * index] ?? 0, values[VALUES * index + 1] ?? 0);
      const landmarks = LANDMARKS.map((name, index) => ({
        name,
        ...at(index),
        score: sigmoid(values[VALUES * index + 3] ?? 0),
      }));
      return {
        found: { class: 'person', score, box: boxAround(landmarks), landmarks },
        next: regionOf(at(LANDMARKS.length), at(LANDMARKS.length + 1)),
      };
    },
  });
}
