import type { Transform } from '../../robot/description/transform';
import { fromEuler, norm, rotate, subtract, type Vector3 } from '../../robot/geometry';
import { ROOM } from '../room';
import { paint, type Colour, type Frame, type Polygon } from './canvas';
import { BALL_RADIUS, COURSE, LINE_WIDTH, TAG } from './props';

export interface Props {
  ball: Vector3 | undefined;
  hasLine: boolean;
}

/** Something that stands up, and so may hide another. Its polygons are painted in order. */
interface Upright {
  at: Vector3;
  polygons: Polygon[];
}

const CEILING: Colour = [232, 232, 228];
const TILE = 0.5;
const HEIGHTS = { room: 1.2, furniture: 0.4 };

function floorPatch(x: number, y: number, side: number, colour: Colour): Polygon {
  const corners = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ] as const;
  return { corners: corners.map(([u, v]) => ({ x: x + u * side, y: y + v * side, z: 0 })), colour };
}

function floor(): Polygon[] {
  const patches = [floorPatch(-50, -50, 100, [150, 146, 140])];
  for (let column = -4; column < 8; column++) {
    for (let row = -4 + (column & 1); row < 5; row += 2) {
      patches.push(floorPatch(column * TILE, row * TILE, TILE, [134, 131, 126]));
    }
  }
  return patches;
}

function line(): Polygon[] {
  const edges = COURSE.map((at, index) => {
    const along = subtract(COURSE[(index + 1) % COURSE.length] ?? at, COURSE.at(index - 1) ?? at);
    const scale = LINE_WIDTH / 2 / norm(along);
    return [scale, -scale].map((side) => ({
      x: at.x - side * along.y,
      y: at.y + side * along.x,
      z: 0,
    }));
  });
  return edges.map((edge, index) => ({
    corners: [...edge, ...(edges.at(index - 1) ?? []).toReversed()],
    colour: [240, 210, 30],
  }));
}

/** In short panels, since they are put in order by the distance of their middles. */
function walls(): Upright[] {
  return ROOM.flatMap((outline, index) =>
    outline.flatMap(([x, y], corner) => {
      const [endX, endY] = outline.at(corner - 1) ?? [x, y];
      const count = Math.ceil(Math.hypot(endX - x, endY - y) / (index === 0 ? TILE : TILE / 4));
      const at = (panel: number, z: number): Vector3 => ({
        x: x + ((endX - x) * panel) / count,
        y: y + ((endY - y) * panel) / count,
        z,
      });
      const top = index === 0 ? HEIGHTS.room : HEIGHTS.furniture;
      const base: Colour = index === 0 ? [205, 208, 200] : [140, 112, 96];
      return Array.from({ length: count }, (_, panel) => {
        const shade = (x === endX ? 0 : 18) + (index === 0 ? 7 * (panel & 1) : 0);
        const corners = [at(panel, 0), at(panel + 1, 0), at(panel + 1, top), at(panel, top)];
        const colour: Colour = [base[0] - shade, base[1] - shade, base[2] - shade];
        return { at: at(panel + 0.5, 0), polygons: [{ corners, colour }] };
      });
    }),
  );
}

/** Points on a plane through `centre` that looks along `yaw`, as seen from in front of it. */
function facing(centre: Vector3, yaw: number, pitch = 0): (right: number, up: number) => Vector3 {
  const turn = fromEuler({ roll: 0, pitch, yaw });
  return (right, up) => subtract(centre, rotate(turn, { x: 0, y: -right, z: -up }));
}

function sign(eye: Vector3): Upright {
  const on = facing(TAG.centre, TAG.yaw);
  const cell = TAG.size / 8;
  const patch = (
    left: number,
    top: number,
    width: number,
    height: number,
    level: number,
  ): Polygon => ({
    corners: [
      [0, 0],
      [width, 0],
      [width, height],
      [0, height],
    ].map(([u = 0, v = 0]) => on((left + u) * cell, -(top + v) * cell)),
    colour: [level, level, level],
  });
  const polygons = [patch(-0.5, 0, 1, TAG.centre.z / cell, 80), patch(-6, -6, 12, 12, 245)];
  const towards = subtract(eye, TAG.centre);
  if (towards.x * Math.cos(TAG.yaw) + towards.y * Math.sin(TAG.yaw) > 0) {
    const whites = TAG.whiteCells.flatMap((cells, row) =>
      [...cells.matchAll(/#/g)].map(({ index }) => patch(index - 3, row - 3, 1, 1, 245)),
    );
    polygons.push(patch(-4, -4, 8, 8, 15), ...whites);
  }
  return { at: TAG.centre, polygons };
}

/** Discs that face the eye, ever lighter towards the top. */
function ball(centre: Vector3, eye: Vector3): Upright {
  const { x, y, z } = subtract(eye, centre);
  const on = facing(centre, Math.atan2(y, x), -Math.atan2(z, Math.hypot(x, y)));
  const polygons = [0, 1, 2, 3].map((ring): Polygon => {
    const radius = BALL_RADIUS * (1 - ring / 5);
    const corners = Array.from({ length: 24 }, (_, step) => (step * Math.PI) / 12).map((angle) =>
      on(radius * Math.cos(angle), radius * Math.sin(angle) + (BALL_RADIUS - radius) / 2),
    );
    return { corners, colour: [10 + 12 * ring, 70 + 18 * ring, 180 + 24 * ring] };
  });
  return { at: centre, polygons };
}

const FIXED = { floor: floor(), line: line(), walls: walls() };

/** Draws the room from the camera's optical frame. */
export function drawScene(frame: Frame, camera: Transform, props: Props): void {
  const eye = camera.translation;
  const distance = ({ at }: Upright): number => Math.hypot(at.x - eye.x, at.y - eye.y);
  const uprights = [...FIXED.walls, sign(eye), ...(props.ball ? [ball(props.ball, eye)] : [])];
  paint(frame, camera, CEILING, [
    ...FIXED.floor,
    ...(props.hasLine ? FIXED.line : []),
    ...uprights.sort((a, b) => distance(b) - distance(a)).flatMap(({ polygons }) => polygons),
  ]);
}
