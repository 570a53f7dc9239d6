import type { Transform } from '../../../src/robot/description/transform';
import { DEGREE, invert, rotate, subtract, type Vector3 } from '../../../src/robot/geometry';
import { COURSE } from '../../../src/sim/camera/props';

/** From the middle of the line, in metres. */
export function offCourse({ x, y }: { x: number; y: number }) {
  const distances = COURSE.map((from, index) => {
    const along = subtract(COURSE.at(index - 1)!, from);
    const share = ((x - from.x) * along.x + (y - from.y) * along.y) / (along.x ** 2 + along.y ** 2);
    const within = Math.min(1, Math.max(0, share));
    return Math.hypot(from.x + within * along.x - x, from.y + within * along.y - y);
  });
  return Math.min(...distances);
}

/** Between where the camera looks and the target. */
export function degreesOff(camera: Transform, target: Vector3) {
  const { x, y, z } = rotate(invert(camera.rotation), subtract(target, camera.translation));
  return Math.atan2(Math.hypot(x, y), z) / DEGREE;
}
