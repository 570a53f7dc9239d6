// What the room holds for the camera. The lidar sees none of it, and the robot drives through it.
import type { Vector3 } from '../../robot/geometry';

const BEND_RADIUS = 0.6;
const STRAIGHT = { from: -0.9, to: 0.2 };
const DENT = 0.12;
const STEPS = 24;

function curve(at: (share: number) => [x: number, y: number]): Vector3[] {
  return Array.from({ length: STEPS }, (_, step) => {
    const [x, y] = at(step / STEPS);
    return { x, y, z: 0 };
  });
}

function bend(x: number, side: number): Vector3[] {
  return curve((share) => [
    x + side * BEND_RADIUS * Math.sin(Math.PI * share),
    BEND_RADIUS * (side * Math.cos(Math.PI * share) - 1),
  ]);
}

const LENGTH = STRAIGHT.to - STRAIGHT.from;

/** The line: 6 m, clockwise through the robot's start, with a dent so that it bends both ways. */
export const COURSE: readonly Vector3[] = [
  ...curve((share) => [STRAIGHT.from + LENGTH * share, 0]),
  ...bend(STRAIGHT.to, 1),
  ...curve((share) => [
    STRAIGHT.to - LENGTH * share,
    -2 * BEND_RADIUS + DENT * Math.sin(Math.PI * share) ** 2,
  ]),
  ...bend(STRAIGHT.from, -1),
];
export const LINE_WIDTH = 0.025;

export const BALL_RADIUS = 0.035;
const BALL_PERIOD = 12;

/** It rolls from side to side ahead of the start, at up to 0.29 m/s. */
export function ballAt(seconds: number): Vector3 {
  return { x: 1, y: 0.55 * Math.sin((2 * Math.PI * seconds) / BALL_PERIOD), z: BALL_RADIUS };
}

/** tag36h11:0 on a sign, whose face looks along `yaw`. The black square is 8 cells wide. */
export const TAG = {
  centre: { x: 0.5, y: 0.4, z: 0.22 },
  yaw: Math.PI,
  size: 0.08,
  whiteCells: ['##.#.#', '.###.#', '.##...', '#.#...', '.#.##.', '...#..'],
} as const;
