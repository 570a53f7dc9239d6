import type { DriverParameters } from '../config/table/driver';
import { turnBetween, type Point } from '../lidar/scan-match';
import type { StandingLidar } from '../lidar/standing-lidar';
import { openStandingLidar } from './open-lidar';

/** The lidar could not measure. The message names the cause and the cure. */
export class CompassError extends Error {
  readonly exitCode = 1;
}

/** Measures a turn against the room, from one standstill to the next. */
export class RoomCompass {
  private marked: Point[] = [];

  constructor(private readonly lidar: StandingLidar) {}

  async mark(): Promise<void> {
    this.marked = await this.look();
  }

  /** In radians, anticlockwise. `gyroAngle` must be right to 40°, so mark again after each turn. */
  async turnedSinceMark(gyroAngle: number): Promise<number> {
    const turned = turnBetween(this.marked, await this.look(), gyroAngle);
    if (turned !== undefined) return turned;
    throw new CompassError(
      'The room does not show how far the robot turned. Put it a metre or two from walls or furniture, keep still yourself, and try again.',
    );
  }

  close(): Promise<void> {
    return this.lidar.close();
  }

  private async look(): Promise<Point[]> {
    const points = await this.lidar.look();
    if (points.length === 0) throw new CompassError(`No scan came. ${this.lidar.report.message}`);
    return points;
  }
}

/** Undefined where `lidar.port` is none. Throws if the lidar that it asks for does not work. */
export async function openRoomCompass(
  parameters: DriverParameters,
  boardPort: string,
): Promise<RoomCompass | undefined> {
  if (parameters.get('lidar.port') === 'none') return undefined;
  const lidar = openStandingLidar({ parameters, boardPort });
  const { values, message } = await lidar.examine();
  if (values.condition === 'turning' || values.condition === 'damaged')
    return new RoomCompass(lidar);
  await lidar.close();
  throw new CompassError(message);
}
