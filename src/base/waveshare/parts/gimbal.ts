import { clamp, DEGREE } from '../../../robot/geometry';
import { GIMBAL_JOINTS } from '../../../robot/gimbal';
import type { Gimbal, GimbalPose } from '../../parts';
import { line, type Board } from './board';
import { Hold } from './hold';

/** In °/s. About the servo's own top speed. */
const FASTEST = 300;

export class WaveshareGimbal implements Gimbal {
  private moved = false;
  private readonly hold = new Hold({
    joints: GIMBAL_JOINTS,
    line: ([pan = 0, tilt = 0], pace) =>
      pace === 'full'
        ? moveLine({ pan, tilt }, 0)
        : line({ T: 134, ...inDegrees({ pan, tilt }), SX: 1, SY: 1 }),
  });

  constructor(private readonly board: Board) {}

  async moveTo(pose: GimbalPose, speed: number): Promise<void> {
    const session = this.board();
    this.moved = true;
    this.hold.noteTarget(session, 'pan_joint', pose.pan, speed);
    this.hold.noteTarget(session, 'tilt_joint', pose.tilt, speed);
    await session.outbox.post(moveLine(pose, speed), 'gimbal');
  }

  async halt(): Promise<void> {
    const session = this.board();
    const { outbox, servos } = session;
    outbox.withdraw(['gimbal']);
    if (GIMBAL_JOINTS.every((joint) => joint in servos.joints)) {
      await this.hold.halt(session);
    } else if (this.moved) {
      // T:135 drops the torque for a moment and stalls the loop if the servos are absent, so it is
      // kept for a gimbal that was told to move and does not say where it is.
      this.moved = false;
      await outbox.postFirst(line({ T: 135 }), 'halt');
    }
  }
}

function moveLine(pose: GimbalPose, speed: number): string {
  const SPD = speed === 0 ? 0 : clamp(Math.round(speed / DEGREE), 1, FASTEST);
  return line({ T: 133, ...inDegrees(pose), SPD, ACC: 0 });
}

/** The firmware cuts angles to whole degrees, and its pan is positive to the right. */
function inDegrees({ pan, tilt }: GimbalPose): { X: number; Y: number } {
  return { X: -Math.round(pan / DEGREE), Y: Math.round(tilt / DEGREE) };
}
