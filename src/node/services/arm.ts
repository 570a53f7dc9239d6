import { ignoreRefusal, Refusal } from '../../base/base';
import type { Arm } from '../../base/parts';
import type { Vector3 } from '../../graph/messages';
import {
  ARM_HOME,
  armJointsOf,
  forwardKinematics,
  jointLimits,
  type ArmJoints,
  type ArmMode,
  type ArmPose,
} from '../../robot/arm';
import { checkJoints, planLine, solve, withinLimits, type Checked } from '../../robot/arm-path';
import type { NodeContext } from '../context';
import type { Driving } from '../driving';
import { refuseIfStopped, type Mover } from '../emergency-stop';
import { armArrival, followPath } from './arm-motion';
import { Goals } from './goals';
import { checkSpeed, connectedRobot, fitted, serve, within } from './serve';

const SLOWEST = { joint: 0.01, tip: 0.001 };
const HOMING_SPEED = 1;

/** The `arm/` services. */
export class ArmServices implements Mover {
  readonly goals: Goals;
  readonly mode: ArmMode;
  private limp = false;

  constructor(
    private readonly context: NodeContext,
    private readonly driving: Driving,
  ) {
    this.mode = context.parameters.get('arm.mode');
    this.goals = new Goals(context, () => {
      context.graph.log('warn', 'The arm did not reach its goal, and now holds where it is.');
      this.halt('').catch(ignoreRefusal);
    });

    serve(
      context,
      'arm/solve_ik',
      'ugv_base/srv/SolveArmIk',
      ({ target, hand }) => {
        this.arm();
        const joints = this.solveTarget(this.poseFor(target, hand, this.start() ?? ARM_HOME));
        return { message: 'Reachable.', joints };
      },
      { empty: { joints: [] } },
    );
    serve(context, 'arm/move_to', 'ugv_base/srv/MoveArm', ({ target, hand, speed, wait }) =>
      this.moveTo(target, hand, speed, wait),
    );
    serve(context, 'arm/set_joints', 'ugv_base/srv/SetArmJoints', ({ joints, speed, wait }) =>
      this.setJoints(Array.from(joints), speed, wait),
    );
    serve(context, 'arm/home', 'std_srvs/srv/Trigger', () =>
      this.setJoints([...ARM_HOME], HOMING_SPEED, false),
    );
    serve(context, 'arm/set_gripper', 'ugv_base/srv/SetGripper', ({ opening, force }) =>
      this.setGripper(opening, force),
    );
    serve(context, 'arm/torque', 'std_srvs/srv/SetBool', ({ data }) => this.setTorque(data));
    serve(context, 'arm/stop', 'std_srvs/srv/Trigger', async () => {
      this.arm();
      await this.halt('arm/stop was called.');
      return 'Stopped.';
    });
  }

  async halt(reason: string): Promise<void> {
    const { base } = this.context;
    this.goals.cancel(reason);
    // A position command would stiffen an arm that someone is guiding by hand.
    if (base.robot?.module === 'arm' && !this.limp) await base.arm?.halt();
  }

  private async moveTo(
    target: Vector3,
    hand: number,
    speed: number,
    wait: boolean,
  ): Promise<string> {
    const arm = this.movableArm();
    checkSpeed(speed, SLOWEST.tip, 'm/s');
    const start = this.knownStart();
    const goal = this.poseFor(target, hand, start);
    this.solveTarget(goal);
    const withHand = hand >= 0 || this.mode === 'wrist';
    const path = accepted(
      planLine(start, goal, speed, this.mode),
      'The straight line leaves the workspace',
      'Go by way of another point, or use arm/set_joints.',
    );
    const reached = this.goals.pursue(followPath(arm, path, withHand));
    if (wait) await reached;
    else reached.catch(ignoreRefusal);
    return wait ? 'Reached.' : 'Moving.';
  }

  private async setJoints(angles: number[], speed: number, wait: boolean): Promise<string> {
    const arm = this.movableArm();
    const [base, shoulder, elbow, hand = -1] = angles;
    if (base === undefined || shoulder === undefined || elbow === undefined || angles.length > 4) {
      throw new Refusal(
        `joints has ${angles.length} values; give base, shoulder, elbow and, if it is to move, hand.`,
      );
    }
    checkSpeed(speed, SLOWEST.joint, 'rad/s');
    const leaveHand = hand < 0 && hand > -Infinity;
    const wanted: ArmJoints = [base, shoulder, elbow, leaveHand ? this.knownStart()[3] : hand];
    const joints = accepted(checkJoints(wanted, this.mode), 'Refused', 'Angles are in radians.');
    const reached = this.goals.pursue(armArrival(joints, !leaveHand));
    reached.catch(ignoreRefusal);
    await arm.moveJoints(joints, speed);
    if (wait) await reached;
    return wait ? 'Reached.' : 'Moving.';
  }

  private async setGripper(opening: number, force: number): Promise<string> {
    const arm = this.movableArm();
    if (this.mode === 'wrist') {
      throw new Refusal(
        'A gripper is not fitted: "arm.mode" is wrist. Use the hand angle instead.',
      );
    }
    const { min: open, max: closed } = jointLimits(this.mode)[3];
    const angle = closed + within('opening', opening, 0, 1) * (open - closed);
    const strength = within('force', force, 0, 1);
    // A path that is being streamed would put the hand back with its next point.
    this.goals.replace();
    await arm.grip(angle, strength);
    return 'Moving.';
  }

  private async setTorque(on: boolean): Promise<string> {
    const arm = this.arm();
    if (!on) refuseIfStopped(this.driving);
    const wasLimp = this.limp;
    if (!on) this.goals.cancel('The torque was switched off.');
    // Without a new target, it would spring back to where it was before it went limp.
    else if (wasLimp) await arm.halt();
    await arm.setTorque(on);
    this.limp = !on;
    return on ? 'The arm holds its pose.' : 'The arm is limp, and falls unless it is held.';
  }

  private arm(): Arm {
    const arm = fitted(this.context.base.arm, 'An arm');
    if (connectedRobot(this.context).module === 'arm') return arm;
    throw new Refusal('An arm is not fitted. If there is one, start with module:=arm.');
  }

  movableArm(): Arm {
    const arm = this.arm();
    refuseIfStopped(this.driving);
    if (this.limp) throw new Refusal('The torque is off. Call arm/torque with data: true first.');
    return arm;
  }

  /** Where a move begins. The hand counts as being at its target, so that a grip is kept. */
  private start(): ArmJoints | undefined {
    const here = armJointsOf(this.goals.joints);
    if (!here) return undefined;
    const gripping = this.mode === 'gripper' ? this.context.base.arm?.handTarget : undefined;
    return withinLimits([here[0], here[1], here[2], gripping ?? here[3]], this.mode);
  }

  knownStart(): ArmJoints {
    const start = this.start();
    if (start) return start;
    throw new Refusal('An arm servo does not report its position. Check the servo cable.');
  }

  private poseFor(tip: Vector3, hand: number, start: ArmJoints): ArmPose {
    if (!Number.isFinite(tip.x + tip.y + tip.z + hand)) {
      throw new Refusal('target and hand must be finite numbers.');
    }
    return { tip, hand: hand < 0 ? forwardKinematics(start, this.mode).hand : hand };
  }

  private solveTarget(pose: ArmPose): ArmJoints {
    return accepted(solve(pose, this.mode), 'The target is refused', 'Choose another.');
  }
}

function accepted<Value>(checked: Checked<Value>, verdict: string, cure: string): Value {
  if ('value' in checked) return checked.value;
  throw new Refusal(`${verdict}: ${checked.problem}. ${cure}`);
}
