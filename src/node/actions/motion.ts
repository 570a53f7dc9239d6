import { Refusal } from '../../base/base';
import { ActionServer, type Ending, type Goal } from '../../graph/actions/server';
import type { MotionResult } from '../../graph/actions/types';
import { toStamp } from '../../graph/messages';
import { AT_REST, isMoving, type Velocity } from '../../robot/drive';
import { fromEuler } from '../../robot/geometry';
import type { RobotModel } from '../../robot/models';
import { MotionGoal, STALLED_SECONDS, type Axis } from '../../robot/motion-goal';
import type { Limits } from '../../robot/speed-limiter';
import { frameName, type NodeContext } from '../context';
import type { Driving } from '../driving';
import { refuseIfStopped } from '../emergency-stop';
import type { OdometryTopics } from '../odometry';
import { connectedRobot, within } from '../services/serve';
import { LONGEST_GAP } from './follower';

const DRIVE = 'ugv_base/action/DriveDistance';
const ROTATE = 'ugv_base/action/RotateAngle';

const AXES = {
  linear: {
    amount: 'distance',
    unit: 'm',
    farthest: 100,
    speed: 'max_translation_speed',
    slowest: 0.02,
    usual: 0.3,
  },
  angular: {
    amount: 'angle',
    unit: 'rad',
    farthest: 100,
    speed: 'max_rotation_speed',
    slowest: 0.1,
    usual: 1,
  },
};
/** A robot that has just been switched on stands this long, at most, for its gyro's bias. */
const CALIBRATION_SECONDS = 3;

/** The rest is kept for steering. */
const MOST_OF_TOP_SPEED = 0.85;

/** What the two actions have in common. */
interface Order {
  axis: Axis;
  amount: number;
  speed: number;
  report(remaining: number): void;
  end(ending: Ending, result: MotionResult, covered: number): void;
}

interface Run {
  order: Order;
  acceptedAt: number;
  seenAt: number;
  /** Absent until the robot sets off. */
  motion?: MotionGoal;
  estimated: boolean;
}

/** `drive_distance` and `rotate_angle`. They drive as one more input, one goal at a time. */
export class MotionActions {
  private run: Run | undefined;

  /** `obstacle` answers why the guard refuses the present command, if it does. */
  constructor(
    private readonly context: NodeContext,
    private readonly driving: Driving,
    private readonly odometry: OdometryTopics,
    private readonly obstacle: () => string | undefined,
  ) {
    const { graph, clock } = context;
    const date = (): number => clock.date();
    new ActionServer(graph, 'drive_distance', DRIVE, (goal) => this.drive(goal), date);
    new ActionServer(graph, 'rotate_angle', ROTATE, (goal) => this.rotate(goal), date);
    driving.on('interrupted', (reason) => this.abort(reason));
  }

  abort(reason: string): void {
    this.finish('aborted', reason);
  }

  /** To be called after each update of the odometry. */
  update(): void {
    const { run, driving, odometry } = this;
    if (!run || !driving.limits) return;
    const now = this.context.clock.now();
    const hindrance = this.hindrance(now - run.seenAt);
    run.seenAt = now;
    const isCalibrating =
      !run.motion &&
      odometry.headingSource === 'uncalibrated_gyro' &&
      now - run.acceptedAt < CALIBRATION_SECONDS;
    if (hindrance !== undefined) this.abort(hindrance);
    else if (isCalibrating) {
      driving.command('goal', AT_REST);
      run.order.report(Math.abs(run.order.amount));
    } else this.advance(run, now, driving.limits);
  }

  private advance(run: Run, now: number, limits: Limits): void {
    const { order } = run;
    const { pose } = this.odometry.odometry;
    run.motion ??= new MotionGoal(
      order.axis,
      order.amount,
      order.speed,
      this.measured(),
      pose,
      now,
    );
    run.estimated ||= this.isEstimating();
    const step = run.motion.step(pose, now, this.driving.applied, limits);
    const left = `${run.motion.remaining.toFixed(3)} ${AXES[order.axis].unit}`;
    if (step === 'reached') this.finish('succeeded', 'Reached.');
    else if (step === 'missed')
      this.abort(`The robot cannot settle on its goal, and is ${left} off.`);
    else if (step === 'stalled') {
      this.abort(
        `The robot has stalled for ${STALLED_SECONDS} s, ${left} short. Check for an obstacle, or for wheels that slip.`,
      );
    } else {
      this.command(step.velocity);
      if (step.seconds !== undefined) {
        this.context.clock.after(step.seconds, () => {
          if (this.run === run) this.command(AT_REST);
        });
      }
      order.report(run.motion.remaining);
    }
  }

  private command(velocity: Velocity): void {
    const { driving } = this;
    // Cutting the power stops more surely on the spot than braking, unless cmd_vel would step in.
    if (
      !isMoving(velocity) &&
      isMoving(driving.wanted('goal') ?? AT_REST) &&
      !driving.wanted('cmd_vel')
    ) {
      driving.withdraw('goal');
    }
    driving.command('goal', velocity);
  }

  private drive(goal: Goal<typeof DRIVE>): void {
    goal.onCancel = this.start({
      axis: 'linear',
      amount: goal.request.distance,
      speed: goal.request.max_translation_speed,
      report: (remaining) => goal.report({ remaining_travel_distance: remaining }),
      end: (ending, result, distance) => goal.end(ending, { ...result, distance }),
    });
  }

  private rotate(goal: Goal<typeof ROTATE>): void {
    goal.onCancel = this.start({
      axis: 'angular',
      amount: goal.request.angle,
      speed: goal.request.max_rotation_speed,
      report: (remaining) => goal.report({ remaining_angle_travel: remaining }),
      end: (ending, result, angle) => goal.end(ending, { ...result, angle }),
    });
  }

  /** Answers the way to cancel. A goal that is refused leaves the present one alone. */
  private start(order: Order): () => void {
    const now = this.context.clock.now();
    const run: Run = { order, acceptedAt: now, seenAt: now, estimated: false };
    try {
      run.order = checked(order, connectedRobot(this.context).model);
      refuseIfStopped(this.driving);
      this.abort('A newer goal took the place of this one.');
      this.run = run;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.conclude(run, 'aborted', error.message);
    }
    return () => this.finish('canceled', 'The goal was cancelled.');
  }

  private hindrance(gap: number): string | undefined {
    if (this.driving.wanted('cmd_vel_teleop')) return 'Teleop has taken over.';
    // The wheels have stopped meanwhile, and must not set off again by themselves.
    if (gap > LONGEST_GAP) return `The driver was held up for ${gap.toFixed(1)} s.`;
    return this.driving.active === 'goal' ? this.obstacle() : undefined;
  }

  private measured(): Record<Axis, boolean> {
    return {
      linear: this.context.base.robot?.model.hasEncoders ?? false,
      angular: this.odometry.headingSource.endsWith('gyro'),
    };
  }

  private isEstimating(): boolean {
    return !this.measured().linear || this.odometry.headingSource !== 'gyro';
  }

  private finish(ending: Ending, message: string): void {
    const { run } = this;
    if (!run) return;
    this.run = undefined;
    this.driving.withdraw('goal');
    this.conclude(run, ending, message);
  }

  private conclude({ order, motion, estimated }: Run, ending: Ending, reason: string): void {
    const { context } = this;
    const { x, y, yaw } = this.odometry.odometry.pose;
    const pose = {
      header: { stamp: toStamp(context.clock.date()), frame_id: frameName(context, 'odom') },
      pose: {
        position: { x, y, z: 0 },
        orientation: fromEuler({ roll: 0, pitch: 0, yaw }),
      },
    };
    const note = ' This is an estimate, for want of encoders or of a calibrated gyro.';
    const message = estimated ? reason + note : reason;
    const result = { success: ending === 'succeeded', message, estimated, pose };
    order.end(ending, result, motion?.covered ?? 0);
  }
}

function checked(order: Order, { topSpeed }: RobotModel): Order {
  const { amount, unit, farthest, speed, slowest, usual } = AXES[order.axis];
  if (order.speed !== 0 && !(order.speed >= slowest)) {
    throw new Refusal(
      `${speed} is ${order.speed}; it must be at least ${slowest} ${unit}/s, or 0 for ${usual}.`,
    );
  }
  return {
    ...order,
    amount: within(amount, order.amount, -farthest, farthest, unit),
    speed: Math.min(
      order.speed || usual,
      order.axis === 'linear' ? MOST_OF_TOP_SPEED * topSpeed : Infinity,
    ),
  };
}
