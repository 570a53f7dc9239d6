import { Refusal } from '../../base/base';
import { ARM_JOINTS, jointLimits } from '../../robot/arm';
import { mapJoints } from '../../robot/arm-path';
import { clamp, DEGREE } from '../../robot/geometry';
import { GIMBAL_LIMITS } from '../../robot/gimbal';
import type { Joint } from '../../robot/trajectory';
import type { Mover } from '../emergency-stop';
import type { ArmServices } from '../services/arm';
import type { GimbalServices } from '../services/gimbal';
import type { Goals } from '../services/goals';

export type Angles = Readonly<Record<string, number>>;

/** The arm or the gimbal, as a trajectory sees it. */
export interface ServoGroup {
  joints: readonly Joint[];
  /** How near to its last point a joint must end, unless the goal says otherwise. */
  tolerance: number;
  /** Its services, whose one goal and whose halts a trajectory shares. */
  mover: Mover & { goals: Goals };
  /** Where each joint is. Throws a Refusal unless all may move. */
  start(): Angles;
  /** Answers a way to send targets. A joint without one stays as it is at this call. */
  takeOver(): (targets: Angles, speed: number) => Promise<void>;
}

export function armGroup(services: ArmServices): ServoGroup {
  const limits = jointLimits(services.mode);
  return {
    joints: ([0, 1, 2, 3] as const).map((i) => ({ name: ARM_JOINTS[i], ...limits[i] })),
    // The servos have no integral gain by default, so a loaded arm sags by about this much.
    tolerance: 0.05,
    mover: services,
    start() {
      services.movableArm();
      const start = services.knownStart();
      return Object.fromEntries(ARM_JOINTS.map((name, i) => [name, start[i] ?? NaN]));
    },
    takeOver() {
      const arm = services.movableArm();
      const start = services.knownStart();
      // The gripper has goals of its own, which may come while the arm moves.
      const held = (i: 0 | 1 | 2 | 3): number => (i === 3 ? arm.handTarget : undefined) ?? start[i];
      return (targets, speed) =>
        arm.moveJoints(
          mapJoints((i) => targets[ARM_JOINTS[i]] ?? held(i)),
          speed,
        );
    },
  };
}

export function gimbalGroup(services: GimbalServices): ServoGroup {
  const joints = [
    { name: 'pan_joint', ...GIMBAL_LIMITS.pan },
    { name: 'tilt_joint', ...GIMBAL_LIMITS.tilt },
  ];
  function start(): Angles {
    services.movableGimbal();
    const angles = joints.map(({ name, min, max }): [string, number] => {
      const angle = services.goals.joints[name];
      if (angle !== undefined) return [name, clamp(angle, min, max)];
      throw new Refusal(`The servo of ${name} does not report its position. Check its cable.`);
    });
    return Object.fromEntries(angles);
  }
  return {
    joints,
    // Half a degree of rounding, and the rest for the servo.
    tolerance: 2 * DEGREE,
    mover: services,
    start,
    takeOver() {
      const held = start();
      const gimbal = services.takeOver();
      return (targets, speed) => {
        const { pan_joint: pan = 0, tilt_joint: tilt = 0 } = { ...held, ...targets };
        return gimbal.moveTo({ pan, tilt }, speed);
      };
    },
  };
}
