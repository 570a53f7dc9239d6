import type { Aim } from '../../robot/camera-pose';
import type { Velocity } from '../../robot/drive';
import { wrapAngle, type Pose2D } from '../../robot/geometry';
import type { VisionContext } from '../context';
import { distanceBetween, type Detection, type Point } from '../detection';
import { TURN_RATE, type Pursuit } from './pursuit';
import type { Sight } from './sight';

const LOOKING_DOWN: Aim = { pan: 0, tilt: -0.5 };
/** Short, since wheels that skid turn half as much as they are told, and run wide by its square. */
const LOOK_AHEAD = { metres: 0.15, seconds: 0.7 };
/** A line that begins further away is not the one that the robot is on. */
const REACH = 0.6;
/** Beyond this bearing the robot turns on the spot. */
const SHARP = 1.1;

/** Drives on the arc that meets the line a little ahead. */
export class LinePursuit implements Pursuit {
  private path: Point[] = [];

  constructor(private readonly parameters: VisionContext['parameters']) {}

  see([line]: readonly Detection[], sight: Sight): boolean {
    const path = (line?.landmarks ?? []).flatMap((pixel) => sight.onFloor(pixel) ?? []);
    if (!path[0] || distanceBetween(path[0], sight.origin) > REACH) return false;
    this.path = path;
    return true;
  }

  aim(): Aim {
    return LOOKING_DOWN;
  }

  velocity(pose: Pose2D): Velocity {
    const speed = this.parameters.get('vision.speed');
    const ahead = Math.max(LOOK_AHEAD.metres, speed * LOOK_AHEAD.seconds);
    const goal =
      this.path.find((point) => distanceBetween(point, pose) >= ahead) ?? this.path.at(-1);
    if (!goal) return { linear: 0, angular: 0 };
    const bearing = wrapAngle(Math.atan2(goal.y - pose.y, goal.x - pose.x) - pose.yaw);
    if (Math.abs(bearing) > SHARP) return { linear: 0, angular: Math.sign(bearing) * TURN_RATE };
    const curvature = (2 * Math.sin(bearing)) / Math.max(ahead, distanceBetween(goal, pose));
    const linear = Math.min(speed, TURN_RATE / Math.abs(curvature));
    return { linear, angular: linear * curvature };
  }
}
