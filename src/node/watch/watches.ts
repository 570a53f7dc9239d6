import type { Feedback, Robot } from '../../base/base';
import type { ImuEstimator } from '../../robot/imu-estimator';
import type { NodeContext } from '../context';
import type { Driving } from '../driving';
import type { WheelMotion } from '../wheels';
import { BodyWatch } from './body-watch';
import { RankWatch } from './rank-watch';
import type { Latch, TroubleSource } from './trouble';
import { WheelWatch } from './wheel-watch';

/** Everything that notices a robot which does not do as it is told. */
export class Watches {
  readonly sources: TroubleSource[];
  private readonly wheel: WheelWatch;
  private readonly body: BodyWatch | undefined;
  private readonly rank: RankWatch;

  constructor(
    context: NodeContext,
    driving: Driving,
    private readonly wheels: WheelMotion,
    estimator: ImuEstimator | undefined,
    latch: Latch,
  ) {
    this.wheel = new WheelWatch(context, driving, latch);
    this.body = estimator && new BodyWatch(context, driving, estimator, latch);
    this.rank = new RankWatch(context, driving);
    this.sources = [this.wheel, this.body, this.rank].filter((source) => !!source);
  }

  /** For a frame that the IMU's estimator and the wheels have been given. */
  update(feedback: Feedback, robot: Robot, time: number): void {
    this.body?.update(feedback, robot, time);
    if (feedback.imuOnly) return;
    const { source, step } = this.wheels.tracker;
    if (source !== 'commanded') this.wheel.update(step, robot, time);
    this.rank.update(time);
  }
}
