import { ignoreRefusal, Refusal } from '../../base/base';
import { ActionServer, type Goal } from '../../graph/actions/server';
import type { GripperState } from '../../graph/actions/types';
import { jointLimits } from '../../robot/arm';
import { SERVO } from '../../robot/description/urdf';
import type { NodeContext } from '../context';
import type { ArmServices } from '../services/arm';
import { Goals, type Pursuit } from '../services/goals';
import { within } from '../services/serve';
import type { TrajectoryController } from './trajectory-controller';

const NAME = 'gripper_controller/gripper_cmd';
const TYPE = 'control_msgs/action/GripperCommand';
const HAND = 'arm_hand_joint';
const TOLERANCE = 0.02;
/** A hand that moves less than `radians` in `seconds` has stalled. */
const PROGRESS = { radians: 0.005, seconds: 0.6 };
/** For a `max_effort` of 0, which MoveIt sends. A servo that grips at full torque runs hot. */
const DEFAULT_FORCE = 0.5;

/** `gripper_controller/gripper_cmd`. It runs beside a trajectory that leaves the hand out. */
export class GripperController {
  private readonly goals: Goals;

  constructor(
    private readonly context: NodeContext,
    private readonly arm: ArmServices,
    private readonly trajectories: TrajectoryController,
  ) {
    const { graph, clock } = context;
    this.goals = new Goals(context, () => undefined);
    new ActionServer(
      graph,
      NAME,
      TYPE,
      (goal) => void this.onGoal(goal),
      () => clock.date(),
    );
  }

  private async onGoal(goal: Goal<typeof TYPE>): Promise<void> {
    try {
      const { target, force } = this.check(goal.request.command);
      const arm = this.arm.movableArm();
      // Any other move that is being streamed would put the hand back with its next point.
      if (this.trajectories.current?.names.includes(HAND) ?? true) this.arm.goals.replace();
      const sent = arm.grip(target, force);
      goal.onCancel = () => {
        const state = this.state();
        goal.end('canceled', state);
        this.goals.cancel('The goal was cancelled.');
        if (Number.isFinite(state.position)) arm.grip(state.position, force).catch(ignoreRefusal);
      };
      await Promise.all([sent, this.goals.pursue(this.watch(goal, target))]);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      // The result has no place for the reason.
      if (goal.end('aborted', this.state())) {
        this.context.graph.log('warn', `${NAME}: ${error.message}`);
      }
    }
  }

  private check({ position, max_effort }: { position: number; max_effort: number }): {
    target: number;
    force: number;
  } {
    if (this.arm.mode === 'wrist')
      throw new Refusal('A gripper is not fitted: "arm.mode" is wrist.');
    if (Number.isNaN(max_effort)) throw new Refusal('max_effort is NaN; give 0 for the default.');
    const { min, max } = jointLimits(this.arm.mode)[3];
    return {
      target: within('position', position, min, max, 'rad, from open to closed'),
      force: max_effort > 0 ? Math.min(1, max_effort / SERVO.effort) : DEFAULT_FORCE,
    };
  }

  private watch(goal: Goal<typeof TYPE>, target: number): Pursuit {
    let moved = { to: Infinity, at: 0 };
    return (joints, time) => {
      // This throws under an emergency stop, and once the torque is off.
      if (this.arm.movableArm().handTarget !== target) {
        throw new Refusal('A stop or another command has taken the gripper over.');
      }
      const position = joints[HAND];
      if (position === undefined) {
        throw new Refusal(`The servo of ${HAND} does not report its position. Check its cable.`);
      }
      if (Math.abs(position - moved.to) > PROGRESS.radians) moved = { to: position, at: time };
      const reached_goal = Math.abs(position - target) <= TOLERANCE;
      const stalled = !reached_goal && time - moved.at > PROGRESS.seconds;
      const state = { ...this.state(), reached_goal, stalled };
      // A gripper that stalls while it closes has done what it is for.
      if (reached_goal || stalled) {
        goal.end(reached_goal || position < target ? 'succeeded' : 'aborted', state);
      } else goal.report(state);
      return reached_goal || stalled;
    };
  }

  /** The servo's effort is not measured. */
  private state(): GripperState {
    const position = this.goals.joints[HAND] ?? NaN;
    return { position, effort: NaN, stalled: false, reached_goal: false };
  }
}
