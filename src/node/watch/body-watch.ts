import type { Feedback, Robot } from '../../base/base';
import { imuMountingOf } from '../../config/table/driver';
import type { Velocity } from '../../robot/drive';
import { fromEuler, rotate, type Quaternion } from '../../robot/geometry';
import type { ImuEstimator } from '../../robot/imu-estimator';
import { Contrary } from '../../robot/watch/contrary';
import { SetOff } from '../../robot/watch/set-off';
import { Tilt } from '../../robot/watch/tilt';
import type { NodeContext } from '../context';
import type { Driving } from '../driving';
import { LONGEST_STEP, type Latch, type Trouble, type TroubleSource } from './trouble';

/** On a slow turn a UGV Rover's speed control stutters, and throws it back by half of this. */
const AGAINST_RADIANS = 0.6;
const LEAST_TURN = 0.15;
/** Unequal motors can undo a turn in which the wheels' speeds differ by less than this share. */
const LEAST_TURN_SHARE = 0.25;
/** What a gyro may read on a standing robot, in rad/s, with its bias learnt and before. */
const AT_REST = { learnt: 0.03, unlearnt: 0.2 };
const UNTURNED_AFTER = 2;
const LEAST_SPIN = 0.5;
const SPINNING_AFTER = 1;

const TURNED_AGAINST =
  'The robot turned against its command. Check the "model" and "wheels.reversed" parameters, and that the left and right motors are not exchanged. If it does turn as told, the gyro is wrong: check "imu.mounting", or set "odom.use_gyro" to false.';
const SPUN =
  "The robot spun while it was told to drive ahead. One motor's leads are swapped, or one side has no power: check the motor plugs.";
const SET_OFF_BACKWARDS =
  'The robot set off against its command. The board names no model, and the one that was assumed may run the motors the other way round: set the "model" parameter.';
const TIPPED =
  'The robot has tipped over. Stand it up. If it is upright, check "imu.mounting"; to run it on its back, set "limits.tilt" to 0.';
const UNTURNED =
  'Told to turn, but the gyro stays at rest. That is right with the wheels in the air. On the floor they are slipping or too weak: check for an obstacle and the battery, or turn faster.';

/** Holds the IMU against what the body is told. */
export class BodyWatch implements TroubleSource {
  private readonly mounting: Quaternion;
  private readonly against = new Contrary(AGAINST_RADIANS);
  private readonly setOff = new SetOff();
  private readonly tilt = new Tilt();
  private updatedAt: number | undefined;
  private unturnedSeconds = 0;
  private spunSeconds = 0;

  constructor(
    private readonly context: NodeContext,
    private readonly driving: Driving,
    private readonly estimator: ImuEstimator,
    private readonly latch: Latch,
  ) {
    this.mounting = fromEuler(imuMountingOf(context.parameters));
    context.base.on('connected', () => (this.unturnedSeconds = 0));
  }

  /** For a frame that the estimator has been given. */
  update({ angularVelocity, acceleration }: Feedback, robot: Robot, time: number): void {
    if (!angularVelocity) return;
    const seconds = Math.min(LONGEST_STEP, time - (this.updatedAt ?? time));
    this.updatedAt = time;
    if (this.estimator.fault) {
      this.unturnedSeconds = 0;
      return;
    }
    const { parameters } = this.context;
    const up = acceleration && rotate(this.mounting, acceleration);
    const rate = rotate(this.mounting, this.estimator.rate);
    if (this.tilt.update(up, rate, parameters.get('limits.tilt'), seconds)) this.latch(TIPPED);
    const { applied } = this.driving;
    if (robot.modelAssumed && up && this.setOff.update(applied, up.x, seconds)) {
      this.latch(SET_OFF_BACKWARDS);
    }
    const trusted = parameters.get('odom.use_gyro');
    this.watchTurn(trusted ? clearTurn(applied, robot) : 0, seconds);
    if (trusted && !robot.model.hasEncoders) this.watchSpin(applied, robot, seconds);
  }

  trouble(): Trouble | undefined {
    const current = this.estimator.isCurrent(this.context.clock.now());
    const unturned = current && this.unturnedSeconds > UNTURNED_AFTER;
    return unturned ? { level: 'warn', message: UNTURNED } : undefined;
  }

  /** Without encoders, only this shows a wheel that runs against its command. */
  private watchSpin({ linear, angular }: Velocity, { driveTrack }: Robot, seconds: number): void {
    const withOneSideStanding = Math.abs(linear) / driveTrack;
    const surplus = Math.abs(this.estimator.turnRate) - 2 * Math.abs(angular);
    const spins = linear !== 0 && surplus > Math.max(LEAST_SPIN, withOneSideStanding);
    this.spunSeconds = spins ? this.spunSeconds + seconds : 0;
    if (this.spunSeconds > SPINNING_AFTER) this.latch(SPUN);
  }

  private watchTurn(command: number, seconds: number): void {
    const { turnRate, bias } = this.estimator;
    const resting = Math.abs(turnRate) < (bias.known ? AT_REST.learnt : AT_REST.unlearnt);
    const strayed = this.against.update(command, resting ? 0 : turnRate * seconds, seconds);
    if (strayed && command !== 0) this.latch(TURNED_AGAINST);
    this.unturnedSeconds = resting && command !== 0 ? this.unturnedSeconds + seconds : 0;
  }
}

/** The commanded turn rate, or 0 where the robot need not show it. */
function clearTurn({ linear, angular }: Velocity, { model }: Robot): number {
  const wheelSpeed = (Math.abs(angular) * model.track) / 2;
  const clear =
    Math.abs(angular) >= LEAST_TURN && wheelSpeed >= LEAST_TURN_SHARE * Math.abs(linear);
  return clear ? angular : 0;
}
