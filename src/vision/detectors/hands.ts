import { boxAround, centreOf, distanceBetween, type Detector, type Point } from '../detection';
import { openLandmarkTracker, openSearch, uprightAngle } from '../networks/blaze';
import { rgbFrom, type Region } from '../networks/crop';

const FINGERS = ['index_finger', 'middle_finger', 'ring_finger', 'pinky'];
const LANDMARKS = [
  'wrist',
  ...['cmc', 'mcp', 'ip', 'tip'].map((joint) => `thumb_${joint}`),
  ...FINGERS.flatMap((finger) => ['mcp', 'pip', 'dip', 'tip'].map((joint) => `${finger}_${joint}`)),
];
const WRIST = 0;
const THUMB_TIP = 4;
const MIDDLE_KNUCKLE = 9;
const LITTLE_KNUCKLE = 17;
/** The landmarks that move least when the fingers bend. */
const PALM = [0, 1, 2, 3, 5, 6, 9, 10, 13, 14, 17, 18];
/** Low, since the landmark network is the better judge of whether it is a hand. */
const LEAST_PALM_SCORE = 0.3;
/**
 * How many times further than its middle joint a raised tip is, from the wrist or for the thumb from
 * the little finger's knuckle. A straight finger has about 1.4, and one curled into an O about 1.
 */
const RAISED = { finger: 1.25, thumb: 1.1, thumbInPalms: 0.95 };

/** By distances, so that it holds however the hand is turned. */
export function countFingers(points: readonly Point[]): number {
  const reach = (from: number, to: number): number =>
    distanceBetween(points[from] as Point, points[to] as Point);
  const fingers = [8, 12, 16, 20].filter(
    (tip) => reach(WRIST, tip) > RAISED.finger * reach(WRIST, tip - 2),
  );
  const thumb = reach(LITTLE_KNUCKLE, THUMB_TIP);
  const isThumbOut =
    thumb > RAISED.thumb * reach(LITTLE_KNUCKLE, THUMB_TIP - 1) &&
    thumb > RAISED.thumbInPalms * reach(WRIST, MIDDLE_KNUCKLE);
  return fingers.length + Number(isThumbOut);
}

/** The square about a palm, grown by `scale` and moved by `shift` palms towards the fingers. */
function regionAbout(
  centre: Point,
  size: number,
  angle: number,
  scale: number,
  shift: number,
): Region {
  const x = centre.x + shift * size * Math.sin(angle);
  return { x, y: centre.y - shift * size * Math.cos(angle), side: scale * size, angle };
}

function regionOfLandmarks(points: readonly Point[]): Region {
  const angle = uprightAngle(points[WRIST] as Point, points[MIDDLE_KNUCKLE] as Point);
  const turn = ({ x, y }: Point, by: number): Point => ({
    x: x * Math.cos(by) - y * Math.sin(by),
    y: x * Math.sin(by) + y * Math.cos(by),
  });
  const upright = boxAround(PALM.map((index) => turn(points[index] as Point, -angle)));
  const size = Math.max(upright[2], upright[3]);
  return regionAbout(turn(centreOf(upright), angle), size, angle, 2, 0.1);
}

/** One hand, by MediaPipe's lite palm and landmark networks. */
export async function openHandDetector(): Promise<Detector> {
  const searchPalms = await openSearch('hands', rgbFrom(0, 1), [
    [8, 2],
    [16, 6],
  ]);
  return openLandmarkTracker({
    part: 'hands',
    leastPresence: 0.5,
    search: async (image) =>
      (await searchPalms(image, LEAST_PALM_SCORE)).map(
        ({ box, points: [, , wrist, , knuckle] }) => {
          const angle = uprightAngle(wrist as Point, knuckle as Point);
          return regionAbout(centreOf(box), Math.max(box[2], box[3]), angle, 2.6, 0.5);
        },
      ),
    read(values, crop, score) {
      const landmarks = LANDMARKS.map((name, index) => {
        const [x = 0, y = 0] = values.subarray(3 * index);
        return { name, ...crop.toPicture(x, y), score };
      });
      const name = `fingers_${countFingers(landmarks)}`;
      const found = { class: name, score, box: boxAround(landmarks), landmarks };
      return { found, next: regionOfLandmarks(landmarks) };
    },
  });
}
