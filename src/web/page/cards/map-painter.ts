import type { RobotInfo } from '../link/robot';
import { stroke, type Point, type Surface } from '../ui/drawing';
import type { Echoes, Pose } from './map-echoes';

export interface Scene {
  pose: Pose;
  trail: Point[];
  echoes: Echoes;
  /** The colour of a ring round the robot, while the guard acts. */
  ring?: string;
  size: RobotInfo['size'];
  hasTracks?: boolean;
  /** Metres across the shorter side. */
  span: number;
  centre: Point;
}

const GRID_STEPS = [0.1, 0.25, 0.5, 1, 2, 5, 10];
const SMALLEST_CELL = 36;
const SHORTEST_ROBOT = 22;

/** The odom frame from above, with x up the screen so that a new robot faces away from its driver. */
export function paintMap(surface: Surface, scene: Scene): void {
  const { pen, width, height, colour } = surface;
  const { pose, centre, span } = scene;
  const scale = Math.min(width, height) / span;
  const place = ([x, y]: Point): Point => [
    width / 2 - (y - centre[1]) * scale,
    height / 2 - (x - centre[0]) * scale,
  ];
  const step = GRID_STEPS.find((metres) => metres * scale >= SMALLEST_CELL);
  if (step) paintGrid(surface, place([0, 0]), step, step * scale);

  paintDots(surface, 'muted', 2, [...scene.echoes.cells.values()].map(place));
  paintDots(surface, 'fine', 3, scene.echoes.latest.map(place));
  stroke(surface, 'accent', 2.5, [...scene.trail, [pose.x, pose.y] as const].map(place));
  pen.beginPath();
  pen.arc(...place([0, 0]), 4, 0, 2 * Math.PI);
  pen.fillStyle = colour('panel');
  pen.fill();
  pen.stroke();

  pen.translate(...place([pose.x, pose.y]));
  pen.rotate(-pose.yaw);
  const robotScale = Math.max(scale, SHORTEST_ROBOT / scene.size.length);
  paintRobot(
    surface,
    scene.size.length * robotScale,
    scene.size.width * robotScale,
    scene.hasTracks,
  );
  if (!scene.ring) return;
  pen.beginPath();
  pen.arc(0, 0, 0.85 * scene.size.length * robotScale, 0, 2 * Math.PI);
  pen.strokeStyle = colour(scene.ring);
  pen.stroke();
}

function paintDots({ pen, colour }: Surface, name: string, side: number, dots: Point[]): void {
  pen.fillStyle = colour(name);
  for (const [x, y] of dots) pen.fillRect(x - side / 2, y - side / 2, side, side);
}

function paintGrid(surface: Surface, [originX, originY]: Point, step: number, cell: number): void {
  const { pen, width, height, colour } = surface;
  const line = (x0: number, y0: number, x1: number, y1: number, name = 'line'): void =>
    stroke(surface, name, name === 'line' ? 1 : 2, [
      [x0, y0],
      [x1, y1],
    ]);
  for (let x = originX % cell; x < width; x += cell) line(x, 0, x, height);
  for (let y = originY % cell; y < height; y += cell) line(0, y, width, y);
  line(14, height - 14, 14 + cell, height - 14, 'muted');
  pen.fillStyle = colour('muted');
  pen.fillText(`${step} m`, 14, height - 21);
}

function paintRobot(
  { pen, colour }: Surface,
  length: number,
  width: number,
  hasTracks = false,
): void {
  const block = (name: string, x: number, y: number, across: number, along: number): void => {
    pen.beginPath();
    const [w, h] = [across * width, along * length];
    pen.roundRect(x * width - w / 2, y * length - h / 2, w, h, width * 0.08);
    pen.fillStyle = colour(name);
    pen.fill();
  };
  for (const x of [-0.41, 0.41]) {
    if (hasTracks) block('muted', x, 0, 0.22, 1);
    else for (const y of [-0.3, 0.3]) block('muted', x, y, 0.18, 0.38);
  }
  block('text', 0, 0, 0.6, 0.94);
  pen.beginPath();
  pen.moveTo(0, -0.34 * length);
  pen.lineTo(0.18 * width, 0.02 * length);
  pen.lineTo(0, -0.07 * length);
  pen.lineTo(-0.18 * width, 0.02 * length);
  pen.fillStyle = colour('panel');
  pen.fill();
}
