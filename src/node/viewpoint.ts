import { lidarViewOf, presumedModel } from '../config/table/lidar';
import type { LidarView } from '../robot/lidar-view';
import type { RobotModel } from '../robot/models';
import type { Odometry } from '../robot/odometry';
import { PoseTrail } from '../robot/pose-trail';
import type { NodeContext } from './context';

/** Where the lidar is on the robot, and where the robot has been. It outlasts a lost board. */
export class Viewpoint {
  readonly trail = new PoseTrail();
  model: RobotModel;
  view: LidarView;

  constructor(
    { base, parameters }: NodeContext,
    private readonly odometry: Odometry,
  ) {
    this.model = presumedModel(parameters.get('model'));
    this.view = lidarViewOf(parameters, this.model);
    base.on('connected', ({ model }) => {
      this.model = model;
      this.view = lidarViewOf(parameters, model);
    });
  }

  /** Runs what advances odometry. A reset comes between two such steps, and so moves nothing. */
  follow(time: number, advance: () => void): void {
    const before = { ...this.odometry.pose };
    advance();
    this.trail.advance(time, before, this.odometry.pose);
  }
}
