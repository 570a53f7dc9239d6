import type { Transform } from '../../robot/description/transform';
import { norm, rotate, subtract, type Vector3 } from '../../robot/geometry';
import type { Point } from '../detection';
import { rayThrough, type Lens } from '../lens';

/** Nearer the horizon than this, a ray says little about where it meets the floor. */
const LEAST_DIP = 0.03;

/** The geometry of one picture, in the odometry's frame. */
export class Sight {
  constructor(
    readonly lens: Lens,
    private readonly camera: Transform,
  ) {}

  get origin(): Vector3 {
    return this.camera.translation;
  }

  /** A unit vector. */
  direction(pixel: Point): Vector3 {
    const ray = rotate(this.camera.rotation, rayThrough(this.lens, pixel));
    const length = norm(ray);
    return { x: ray.x / length, y: ray.y / length, z: ray.z / length };
  }

  /** How far apart two pixels' rays are, a metre from the lens. */
  spread(a: Point, b: Point): number {
    return norm(subtract(this.direction(a), this.direction(b)));
  }

  onFloor(pixel: Point): Point | undefined {
    const { origin } = this;
    const { x, y, z } = this.direction(pixel);
    if (z > -LEAST_DIP) return undefined;
    return { x: origin.x - (x * origin.z) / z, y: origin.y - (y * origin.z) / z };
  }
}
