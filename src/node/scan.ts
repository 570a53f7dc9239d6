import { toStamp } from '../graph/messages';
import type { Timer } from '../robot/clock';
import { BODIES, lidarMounting } from '../robot/description/bodies';
import type { Pose2D } from '../robot/geometry';
import { frameName, type NodeContext } from './context';

/** What the simulated lidar looks at. */
export interface World {
  /** Where the robot really is, which its odometry only estimates. */
  truePose(): Pose2D;
  distanceToWall(beam: Pose2D): number;
}

const BEAMS = 360;
const STEP = (2 * Math.PI) / BEAMS;
const PERIOD = 0.1;
const RANGE = { min: 0.02, max: 12 };

/** Publishes `scan` from `lidar_link`, a whole turn at an instant. Cancel it to stop. */
export function publishScan(context: NodeContext, world: World): Timer {
  const { base, graph, clock } = context;
  const topic = graph.advertise('scan', 'sensor_msgs/msg/LaserScan');
  const frame_id = frameName(context, 'lidar_link');

  return clock.every(PERIOD, () => {
    if (!base.robot || !topic.hasSubscribers()) return;
    const lidar = compose(world.truePose(), lidarMounting(BODIES[base.robot.model.name]));
    const ranges = Float32Array.from({ length: BEAMS }, (_, beam) =>
      asReading(world.distanceToWall({ ...lidar, yaw: lidar.yaw - Math.PI + beam * STEP })),
    );
    topic.publish({
      header: { stamp: toStamp(clock.date()), frame_id },
      angle_min: -Math.PI,
      angle_max: Math.PI - STEP,
      angle_increment: STEP,
      time_increment: 0,
      scan_time: PERIOD,
      range_min: RANGE.min,
      range_max: RANGE.max,
      ranges,
      intensities: [],
    });
  });
}

function compose({ x, y, yaw }: Pose2D, offset: Pose2D): Pose2D {
  const [cos, sin] = [Math.cos(yaw), Math.sin(yaw)];
  return {
    x: x + offset.x * cos - offset.y * sin,
    y: y + offset.x * sin + offset.y * cos,
    yaw: yaw + offset.yaw,
  };
}

/** REP-117 marks what is too near or too far with an infinity. */
function asReading(distance: number): number {
  if (distance < RANGE.min) return -Infinity;
  return distance > RANGE.max ? Infinity : distance;
}
