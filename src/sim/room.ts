// A room for the simulated robot, which starts at the origin, facing along x.
import type { Pose2D } from '../robot/geometry';
import type { Outline } from '../robot/planar';

const { cos, max, min, sin } = Math;

type Point = readonly [number, number];
type Outlines = readonly (readonly Point[])[];

export function rectangle([left, bottom]: Point, [right, top]: Point): Point[] {
  return [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
}

/** Closed outlines, in metres. No two sides look alike, so that a localiser cannot mistake them. */
export const ROOM: Outlines = [
  [
    [-2, -2],
    [4, -2],
    [4, 1],
    [3, 1],
    [3, 2.5],
    [-2, 2.5],
  ],
  rectangle([1.2, -0.3], [1.7, 0.3]),
  rectangle([-1.4, 1.3], [-0.2, 1.8]),
  rectangle([2.7, -1.4], [3, -1.1]),
];

/** Keeps a beam that is aimed at a corner from slipping between its two walls. */
const OVERLAP = 1e-9;
const NO_WALL = Infinity;

/** Stops beams and robots. */
export class Walls {
  private readonly walls: readonly { x: number; y: number; dx: number; dy: number }[];

  constructor(outlines: Outlines) {
    this.walls = outlines.flatMap((outline) =>
      outline.map(([x, y], index) => {
        const [endX, endY] = outline.at(index - 1) ?? [x, y];
        return { x, y, dx: endX - x, dy: endY - y };
      }),
    );
  }

  /** How far a beam from a pose goes before it meets a wall; Infinity if it meets none. */
  distance({ x, y, yaw }: Pose2D): number {
    const c = cos(yaw);
    const s = sin(yaw);
    let nearest = NO_WALL;
    for (const wall of this.walls) {
      const crossing = c * wall.dy - s * wall.dx;
      const alongWall = ((wall.x - x) * s - (wall.y - y) * c) / crossing;
      if (!(alongWall >= -OVERLAP && alongWall <= 1 + OVERLAP)) continue;
      const alongBeam = ((wall.x - x) * wall.dy - (wall.y - y) * wall.dx) / crossing;
      if (alongBeam >= 0) nearest = min(nearest, alongBeam);
    }
    return nearest;
  }

  /** Where a robot at a pose touches a wall, in the robot's own frame, if it does. */
  contact({ x, y, yaw }: Pose2D, { front, rear, halfWidth }: Outline): Point | undefined {
    const [c, s] = [cos(yaw), sin(yaw)];
    for (const wall of this.walls) {
      const along = (wall.x - x) * c + (wall.y - y) * s;
      const across = (wall.y - y) * c - (wall.x - x) * s;
      const runAlong = wall.dx * c + wall.dy * s;
      const runAcross = wall.dy * c - wall.dx * s;
      // The shares of the wall's length at which it crosses the lines of the robot's four sides.
      const [atRear, atFront] = [(rear - along) / runAlong, (front - along) / runAlong];
      const [atRight, atLeft] = [
        (-halfWidth - across) / runAcross,
        (halfWidth - across) / runAcross,
      ];
      const enters = max(0, min(atRear, atFront), min(atRight, atLeft));
      const leaves = min(1, max(atRear, atFront), max(atRight, atLeft));
      const middle = (enters + leaves) / 2;
      if (enters <= leaves) return [along + middle * runAlong, across + middle * runAcross];
    }
    return undefined;
  }
}

export const ROOM_WALLS = new Walls(ROOM);

export function distanceToWall(beam: Pose2D): number {
  return ROOM_WALLS.distance(beam);
}
