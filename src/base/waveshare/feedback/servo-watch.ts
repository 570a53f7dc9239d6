import { ARM_JOINTS, armJointsOf, forwardKinematics, wristJoint } from '../../../robot/arm';
import { norm, subtract } from '../../../robot/geometry';
import { GIMBAL_JOINTS } from '../../../robot/gimbal';
import type { ModuleName } from '../../../robot/models';
import type { Health } from '../../base';
import type { Frame } from './quantities';

export const SERVO_FAILURE = 1005;

const JOINT_OF_SERVO = new Map<unknown, string>([
  [2, 'pan_joint'],
  [1, 'tilt_joint'],
  [11, 'arm_base_joint'],
  [12, 'arm_shoulder_joint'],
  [14, 'arm_elbow_joint'],
  [15, 'arm_hand_joint'],
]);

const JOINTS_OF_MODULE: Record<ModuleName, readonly string[]> = {
  none: [],
  pan_tilt: GIMBAL_JOINTS,
  arm: ARM_JOINTS,
};

export const SERVO_STEP = (2 * Math.PI) / 4096;
/** A servo at rest may flicker between two steps. */
export const JITTER = 1.5 * SERVO_STEP;

/** The firmware's own gripper kinematics are 1.73 mm off ours. */
const GRIPPER_TIP_TOLERANCE = 0.0019;

/** Keeps the joint angles that servos really reported. */
export class ServoWatch {
  /** From the latest frame. */
  joints: Readonly<Record<string, number>> = {};
  /** From the frame before it. */
  earlierJoints: Readonly<Record<string, number>> = {};
  reportedModule: ModuleName = 'none';
  /** Of the latest frame. */
  time = 0;
  private earlierTime = 0;
  private readonly failed = new Set<string>();
  private readonly lastMoves = new Map<string, { angle: number; time: number }>();
  private readonly waiting: (() => void)[] = [];

  constructor(readonly hasWrist: boolean) {}

  /** Between the last two frames. */
  change(joint: string): number {
    return (this.joints[joint] ?? NaN) - (this.earlierJoints[joint] ?? NaN) || 0;
  }

  speed(joint: string): number {
    return this.time > this.earlierTime ? this.change(joint) / (this.time - this.earlierTime) : 0;
  }

  movedAt(joint: string): number {
    return this.lastMoves.get(joint)?.time ?? this.time;
  }

  /** Never settles once the board is gone. */
  nextFrame(): Promise<void> {
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  noteFailure(servoId: unknown): void {
    const joint = JOINT_OF_SERVO.get(servoId);
    if (joint) this.failed.add(joint);
  }

  /** After a failed read the firmware repeats the old angle, so that is taken out of the frame. */
  vet(frame: Frame): void {
    if (frame.joints && this.failed.size > 0) {
      const answered = Object.entries(frame.joints).filter(([name]) => !this.failed.has(name));
      frame.joints = Object.fromEntries(answered);
    }
    if (this.hasWrist) undoToolPitch(frame);
    if (frame.armTip) this.reportedModule = 'arm';
    else this.reportedModule = frame.joints ? 'pan_tilt' : 'none';
    if (this.failed.size > 0) this.failed.clear();
    this.earlierJoints = this.joints;
    this.joints = frame.joints ?? {};
    this.earlierTime = this.time;
    this.time = frame.time ?? 0;
    if (frame.joints) this.noteMoves();
    while (this.waiting.length > 0) this.waiting.pop()?.();
  }

  private noteMoves(): void {
    for (const [joint, angle] of Object.entries(this.joints)) {
      const from = this.lastMoves.get(joint)?.angle ?? Infinity;
      if (Math.abs(angle - from) > JITTER) this.lastMoves.set(joint, { angle, time: this.time });
    }
  }

  health(module: ModuleName): Health {
    const silent = JOINTS_OF_MODULE[module].filter(
      (joint) => !(joint in this.joints || joint in this.earlierJoints),
    );
    if (silent.length === 0) {
      const message =
        module === 'none'
          ? 'No module is set. If one is fitted, set "module".'
          : 'All servos answer.';
      return { name: 'servos', level: 'ok', message };
    }
    return {
      name: 'servos',
      level: 'warn',
      message:
        `No answer from ${silent.join(', ')}. Check the servo cable and the battery. If nothing ` +
        'is fitted, set module:=none: each silent servo slows the board by 100 ms.',
    };
  }
}

/** A firmware that was told of the wrist (T:124) reports the tool's pitch in place of the joint. */
function undoToolPitch({ joints, armTip }: Frame): void {
  const angles = joints && armJointsOf(joints);
  if (!angles || !armTip) return;
  const asGripper = forwardKinematics(angles, 'gripper').tip;
  if (norm(subtract(asGripper, armTip)) < GRIPPER_TIP_TOLERANCE) return;
  joints.arm_hand_joint = wristJoint(angles[3], angles[1], angles[2]);
}
