import type { Transform } from '../../robot/description/transform';
import { fromEuler } from '../../robot/geometry';
import { boxAround, type Detector, type Point } from '../detection';
import { loadVisionAddon } from '../image/addon';
import { rayThrough } from '../lens';

const CORNERS = ['bottom_left', 'bottom_right', 'top_right', 'top_left'];
/** The margin, in grey levels, by which a clean and well lit tag's bits are told apart. */
const SURE_MARGIN = 100;
/** The library reads out of bounds on a picture of a few pixels, and refuses a vast one. */
const SIDE = { least: 32, most: 32_767 };

type Quad = [Point, Point, Point, Point];

/** AprilTags of the family tag36h11. */
export function createTagDetector(): Detector {
  const addon = loadVisionAddon();

  return ({ image, settings, lens }) => {
    if ([image.width, image.height].some((side) => side < SIDE.least || side > SIDE.most)) {
      return [];
    }
    return addon.findTags(image, settings['vision.tags.decimation']).map((tag) => {
      const landmarks = CORNERS.map((name, index) => {
        const [x = 0, y = 0] = tag.corners.slice(2 * index);
        return { name, x, y, score: 1 };
      });
      const rays = lens && (landmarks.map((corner) => rayThrough(lens, corner)) as Point[]);
      return {
        class: `tag36h11:${tag.id}`,
        score: Math.min(1, tag.margin / SURE_MARGIN),
        box: boxAround(landmarks),
        landmarks,
        pose: rays && poseOf(rays as Quad, settings['vision.tags.size']),
      };
    });
  };
}

/** As apriltag_ros has it: x to the right of the tag, y up, and z out of its face. */
function poseOf(corners: Quad, size: number): Transform {
  const flat = corners.flatMap(({ x, y }) => [x, y]);
  const values = loadVisionAddon().tagPose(flat, homographyOnto(corners));
  const at = (index: number): number => values[index] ?? NaN;
  return {
    translation: { x: at(9) * size, y: at(10) * size, z: at(11) * size },
    // The library's own frame has y down and z into the tag, which is half a turn about x away.
    rotation: fromEuler({
      roll: Math.atan2(at(7), at(8)) + Math.PI,
      pitch: Math.atan2(-at(6), Math.hypot(at(7), at(8))),
      yaw: Math.atan2(at(3), at(0)),
    }),
  };
}

/** Takes (-1, 1), (1, 1), (1, -1) and (-1, -1) to the corners. */
function homographyOnto([a, b, c, d]: Quad): number[] {
  // First for the unit square, from a along b and d.
  const [skewX, skewY] = [a.x - b.x + c.x - d.x, a.y - b.y + c.y - d.y];
  const determinant = (b.x - c.x) * (d.y - c.y) - (d.x - c.x) * (b.y - c.y);
  const g = (skewX * (d.y - c.y) - (d.x - c.x) * skewY) / determinant;
  const h = ((b.x - c.x) * skewY - skewX * (b.y - c.y)) / determinant;
  const rows = [
    [b.x - a.x + g * b.x, d.x - a.x + h * d.x, a.x],
    [b.y - a.y + g * b.y, d.y - a.y + h * d.y, a.y],
    [g, h, 1],
  ] as const;
  return rows.flatMap(([u, v, w]) => [u / 2, -v / 2, w + (u + v) / 2]);
}
