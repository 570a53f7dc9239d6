import { ignoreRefusal, Refusal } from '../../base/base';
import { ActionServer, type Goal } from '../../graph/actions/server';
import type { JointTrajectory, JointTrajectoryPoint } from '../../graph/actions/types';
import { toStamp, type Numbers } from '../../graph/messages';
import type { NodeContext } from '../context';
import { Follower, type Progress } from './follower';
import type { ServoGroup } from './servo-group';
import { ERROR_CODE, FOLLOW, planOf, TrajectoryFailure, type Plan } from './trajectory-request';

const LATE =
  "A trajectory came late, and was not followed. Check the network, and that its publisher's clock agrees with the robot's.";
/** A publisher may repeat its mistake many times a second. */
const WARNING_SECONDS = 5;

/** `NAME/joint_trajectory` and `NAME/follow_joint_trajectory`. */
export class TrajectoryController {
  /** The trajectory under way. */
  current: Plan | undefined;
  private warnedAt = -Infinity;

  constructor(
    private readonly context: NodeContext,
    private readonly name: string,
    private readonly group: ServoGroup,
  ) {
    const { graph, clock } = context;
    graph.subscribe(
      `${name}/joint_trajectory`,
      'trajectory_msgs/msg/JointTrajectory',
      (message, late) => void this.onMessage(message, late),
      { commands: true },
    );
    const start = (goal: Goal<typeof FOLLOW>): void => void this.onGoal(goal);
    new ActionServer(graph, `${name}/follow_joint_trajectory`, FOLLOW, start, () => clock.date());
  }

  private async onMessage(trajectory: JointTrajectory, late = false): Promise<void> {
    const { graph, clock } = this.context;
    let plan: Plan | undefined;
    try {
      // By ROS's custom, no points means stop.
      if (trajectory.points.length === 0) await this.group.mover.halt('An empty trajectory came.');
      else if (late) throw new Refusal(LATE);
      else await this.follow((plan = planOf({ trajectory }, this.group, clock.date())));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const wasReplaced = plan && !(error instanceof TrajectoryFailure);
      if (wasReplaced || clock.now() - this.warnedAt < WARNING_SECONDS) return;
      this.warnedAt = clock.now();
      graph.log('warn', `${this.name}/joint_trajectory: ${error.message}`);
    }
  }

  private async onGoal(goal: Goal<typeof FOLLOW>): Promise<void> {
    let plan: Plan | undefined;
    try {
      plan = planOf(goal.request, this.group, this.context.clock.date());
      goal.onCancel = () => {
        const error_string = 'The goal was cancelled.';
        goal.end('canceled', { error_code: ERROR_CODE.successful, error_string });
        if (this.current === plan) this.group.mover.halt(error_string).catch(ignoreRefusal);
      };
      const { names } = plan;
      await this.follow(plan, (progress) => this.report(goal, names, progress));
      goal.end('succeeded', { error_code: ERROR_CODE.successful, error_string: '' });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      // The type has no code for a stop or a newer goal, and MoveIt takes 0 for success.
      const other = plan ? ERROR_CODE.pathTolerance : ERROR_CODE.invalidGoal;
      const error_code = error instanceof TrajectoryFailure ? error.code : other;
      goal.end('aborted', { error_code, error_string: error.message });
    }
  }

  private async follow(plan: Plan, onProgress?: (progress: Progress) => void): Promise<void> {
    const { group, context } = this;
    const follower = new Follower(plan, group.takeOver(), context.clock.now(), onProgress);
    this.current = plan;
    try {
      await group.mover.goals.pursue((joints, time) => follower.advance(joints, time));
    } finally {
      if (this.current === plan) this.current = undefined;
    }
  }

  private report(
    goal: Goal<typeof FOLLOW>,
    joint_names: string[],
    { elapsed, desired, actual }: Progress,
  ): void {
    const point = (positions: Numbers, velocities: Numbers = []): JointTrajectoryPoint => ({
      ...{ positions, velocities, accelerations: [], effort: [] },
      time_from_start: toStamp(elapsed),
    });
    goal.report({
      header: { stamp: toStamp(this.context.clock.date()), frame_id: '' },
      joint_names,
      desired: point(desired.positions, desired.velocities),
      actual: point(actual),
      error: point(desired.positions.map((angle, index) => angle - (actual[index] ?? NaN))),
    });
  }
}
