import type { Pose2D } from '../robot/geometry';
import { isBlanked, type LidarView } from '../robot/lidar-view';
import { clearance, compose, seenFrom } from '../robot/planar';
import type { Turn } from './turns';

const { abs, atan2, cos, PI, round, sin, sqrt } = Math;

const RANGE_MIN = 0.02;
/** The STL-27L takes 21,600 points a second, and the others 4,500 to 5,000. */
const FAST_SAMPLE_RATE = 10000;
/** No finer than the sensor, or beams would be empty. */
const KINDS = { usual: { beams: 360, rangeMax: 12 }, fast: { beams: 1440, rangeMax: 25 } };
/** A lidar is covered when this share of its open view gives no echo from beyond this far. */
const COVER = { share: 0.95, metres: 0.1 };

/** One turn on fixed beams, from -π anticlockwise, as if all were measured at one instant. */
export interface Scan {
  /** The middle of the turn, by the host's clock. */
  time: number;
  seconds: number;
  angleMin: number;
  angleStep: number;
  rangeMin: number;
  rangeMax: number;
  /** As REP-117 has them: -∞ too near, +∞ no echo, and NaN where nothing is known. */
  ranges: Float32Array;
  intensities: Float32Array;
  covered: boolean;
}

/** Makes scans of one length, which the first turn decides. Each overwrites the one before. */
export class ScanMaker {
  private scan: Scan | undefined;

  /** For 0 `beams`, the number suits the lidar. */
  constructor(private readonly beams: number) {}

  /** `robotAt` tells where the robot was at a time of the host's clock. */
  make(turn: Turn, view: LidarView, robotAt: (time: number) => Pose2D): Scan {
    const scan = (this.scan ??= emptyScan(turn, this.beams));
    scan.time = turn.began + turn.seconds / 2;
    scan.seconds = turn.seconds;
    scan.ranges.fill(NaN);
    scan.intensities.fill(0);
    const lidarAt = (time: number): Pose2D => compose(robotAt(time), view.mounting);
    const middle = lidarAt(scan.time);
    const start = seenFrom(middle, lidarAt(turn.began));
    const end = seenFrom(middle, lidarAt(turn.began + turn.seconds));
    scan.covered = placePoints(scan, turn, view, start, end);
    hideUnknown(scan, view);
    return scan;
  }
}

function emptyScan({ sampleRate }: Turn, asked: number): Scan {
  const kind = sampleRate > FAST_SAMPLE_RATE ? KINDS.fast : KINDS.usual;
  const beams = asked || kind.beams;
  return {
    ...{ time: 0, seconds: 0, covered: false },
    angleMin: -PI,
    angleStep: (2 * PI) / beams,
    rangeMin: RANGE_MIN,
    rangeMax: kind.rangeMax,
    ranges: new Float32Array(beams),
    intensities: new Float32Array(beams),
  };
}

/** `start` and `end` are the lidar's poses as seen from mid-turn. Answers whether it is covered. */
function placePoints(scan: Scan, turn: Turn, view: LidarView, start: Pose2D, end: Pose2D): boolean {
  const { mounting, outline } = view;
  let open = 0;
  let seeing = 0;
  for (let point = 0; point < turn.count; point++) {
    const angle = turn.angles[point] ?? 0;
    const distance = turn.distances[point] ?? 0;
    if (isBlanked(view, angle)) continue;
    open++;
    const bearing = angle + mounting.yaw;
    const [x, y] = [mounting.x + distance * cos(bearing), mounting.y + distance * sin(bearing)];
    if (distance > 0 && clearance(outline, x, y) === 0) continue;
    if (distance > COVER.metres) seeing++;

    // The angles run from 0 to -2π as the turn goes by.
    const moved = angle > -PI ? start : end;
    const share = abs(angle + PI) / PI;
    const direction = angle + share * moved.yaw;
    const intensity = turn.intensities[point] ?? 0;
    if (distance === 0) keepNearest(scan, direction, Infinity, 0);
    else if (distance < scan.rangeMin) keepNearest(scan, direction, -Infinity, intensity);
    else {
      const seenX = share * moved.x + distance * cos(direction);
      const seenY = share * moved.y + distance * sin(direction);
      const range = sqrt(seenX * seenX + seenY * seenY);
      keepNearest(scan, atan2(seenY, seenX), asReading(scan, range), intensity);
    }
  }
  return seeing < (1 - COVER.share) * open;
}

function asReading({ rangeMin, rangeMax }: Scan, range: number): number {
  if (range < rangeMin) return -Infinity;
  return range > rangeMax ? Infinity : range;
}

function keepNearest(scan: Scan, direction: number, range: number, intensity: number): void {
  const { ranges } = scan;
  const beam = (round((direction + 3 * PI) / scan.angleStep) + ranges.length) % ranges.length;
  if (range >= (ranges[beam] ?? NaN)) return;
  ranges[beam] = range;
  scan.intensities[beam] = intensity;
}

/** A costmap clears along every beam of +∞, which a blanked or covered one must not make it do. */
function hideUnknown({ ranges, angleMin, angleStep, covered }: Scan, view: LidarView): void {
  for (let beam = 0; beam < ranges.length; beam++) {
    const blind = covered && ranges[beam] === Infinity;
    if (blind || isBlanked(view, angleMin + beam * angleStep)) ranges[beam] = NaN;
  }
}
