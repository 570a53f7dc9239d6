import { ARM_JOINTS, armJointsOf, type ArmJoints } from '../../../robot/arm';
import { clamp } from '../../../robot/geometry';
import { Refusal } from '../../base';
import type { Arm } from '../../parts';
import { SERVO_STEP } from '../feedback/servo-watch';
import { line, type Board } from './board';
import { Hold } from './hold';

/** In steps a second. About the servo's own top speed. */
const FASTEST = 3400;
const GRIP_TORQUE = { least: 50, most: 1000 };
const HAND = 'arm_hand_joint';

/** Uses T:102 and T:106 only. The firmware's Cartesian moves block its loop or check nothing. */
export class WaveshareArm implements Arm {
  private readonly hold = new Hold({
    joints: ARM_JOINTS,
    // The firmware reads these two from a centre of 2048, and commands them from 2047.
    offsets: { arm_base_joint: -SERVO_STEP, arm_shoulder_joint: SERVO_STEP },
    // A gripper that stands short of closing would let go if told to stay there.
    grips: (joint, shortBy, { hasWrist }) => joint === HAND && shortBy > 0 && !hasWrist,
    line: (angles, pace) => jointsLine(angles, pace === 'crawl' ? SERVO_STEP : 0),
  });

  constructor(private readonly board: Board) {}

  get handTarget(): number | undefined {
    return this.hold.targetOf(HAND);
  }

  async moveJoints(joints: ArmJoints, speed: number): Promise<void> {
    const session = this.board();
    ARM_JOINTS.forEach((joint, i) => this.hold.noteTarget(session, joint, joints[i] ?? 0, speed));
    await session.outbox.post(jointsLine(joints, speed), 'arm');
  }

  async grip(handAngle: number, force: number): Promise<void> {
    const session = this.board();
    const tor = Math.round(GRIP_TORQUE.least + force * (GRIP_TORQUE.most - GRIP_TORQUE.least));
    this.hold.noteTarget(session, HAND, handAngle, 0);
    const move = line({ T: 106, cmd: rounded(handAngle), spd: 0, acc: 0 });
    await session.outbox.post(line({ T: 107, tor }) + move, 'grip');
  }

  async setTorque(on: boolean): Promise<void> {
    const { outbox } = this.board();
    if (!on) this.hold.forget();
    await outbox.post(line({ T: 210, cmd: on ? 1 : 0 }), 'torque');
  }

  async halt(): Promise<void> {
    const session = this.board();
    const { outbox, servos } = session;
    outbox.withdraw(['arm', 'grip', 'torque']);
    if (!armJointsOf({ ...servos.earlierJoints, ...servos.joints })) {
      throw new Refusal('An arm servo does not answer, so there is no pose to hold.');
    }
    await this.hold.halt(session);
  }
}

function jointsLine(joints: readonly number[], speed: number): string {
  const [base, shoulder, elbow, hand] = joints.map(rounded) as [number, number, number, number];
  const spd = speed === 0 ? 0 : clamp(Math.round(speed / SERVO_STEP), 1, FASTEST);
  return line({ T: 102, base, shoulder, elbow, hand, spd, acc: 0 });
}

/** A tenth of a servo step. */
function rounded(angle: number): number {
  return Math.round(angle * 1e4) / 1e4;
}
