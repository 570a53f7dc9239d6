import { ignoreRefusal, Refusal } from '../../base/base';
import type { Gimbal } from '../../base/parts';
import { DEGREE, toEuler } from '../../robot/geometry';
import { GIMBAL_LIMITS, steadyTilt } from '../../robot/gimbal';
import type { ImuEstimator } from '../../robot/imu-estimator';
import type { NodeContext } from '../context';
import type { Driving } from '../driving';
import { refuseIfStopped, type Mover } from '../emergency-stop';
import { arrivalAt, Goals } from './goals';
import { checkSpeed, connectedRobot, fitted, serve, within } from './serve';

/** Half a degree of rounding, and the rest for the servo. */
const TOLERANCE = 2 * DEGREE;
const SLOWEST = 0.01;
/** Targets are whole degrees. More than half of one keeps noise from shaking the camera. */
const STEADY_DEAD_BAND = 0.7 * DEGREE;

/** `gimbal/set`, `gimbal/steady` and `gimbal/stop`. */
export class GimbalServices implements Mover {
  readonly goals: Goals;
  private steady: { elevation: number; pan: number; sentTilt: number } | undefined;

  constructor(
    private readonly context: NodeContext,
    private readonly driving: Driving,
    private readonly imu: ImuEstimator | undefined,
  ) {
    this.goals = new Goals(context, () => void this.halt('').catch(ignoreRefusal));
    context.base.on('feedback', () => this.keepSteady());
    context.base.on('disconnected', () => (this.steady = undefined));

    serve(context, 'gimbal/set', 'ugv_base/srv/SetGimbal', async (request) => {
      const gimbal = this.gimbal();
      refuseIfStopped(driving);
      const { min, max } = GIMBAL_LIMITS.pan;
      const pose = {
        pan: within('pan', request.pan, min, max, 'rad'),
        tilt: checkTilt(request.tilt),
      };
      const speed = checkSpeed(request.speed, SLOWEST, 'rad/s');
      const note = this.steady ? ' Steadying is now off.' : '';
      this.steady = undefined;
      this.goals.replace();
      const sent = gimbal.moveTo(pose, speed);
      const target = { pan_joint: pose.pan, tilt_joint: pose.tilt };
      await Promise.all([sent, request.wait && this.goals.pursue(arrivalAt(target, TOLERANCE))]);
      return (request.wait ? 'Reached.' : 'Moving.') + note;
    });

    serve(context, 'gimbal/steady', 'ugv_base/srv/SetGimbalSteady', ({ enabled, tilt }) => {
      this.gimbal();
      if (!enabled) {
        this.steady = undefined;
        return 'Steadying is off.';
      }
      refuseIfStopped(driving);
      const elevation = checkTilt(tilt);
      if (!imu?.levelled || !imu.isCurrent(context.clock.now())) {
        throw new Refusal('Steadying needs a working IMU; /diagnostics says what is wrong.');
      }
      this.goals.replace();
      const pan = this.steady?.pan ?? this.goals.joints.pan_joint ?? 0;
      this.steady = { elevation, pan, sentTilt: Infinity };
      this.keepSteady();
      return 'Steadying.';
    });

    serve(context, 'gimbal/stop', 'std_srvs/srv/Trigger', async () => {
      this.gimbal();
      await this.halt('gimbal/stop was called.');
      return 'Stopped.';
    });
  }

  async halt(reason: string): Promise<void> {
    const { base } = this.context;
    this.steady = undefined;
    this.goals.cancel(reason);
    if (base.robot?.module === 'pan_tilt') await base.gimbal?.halt();
  }

  /** For whoever moves the gimbal by other means than the services. */
  takeOver(): Gimbal {
    const gimbal = this.movableGimbal();
    this.steady = undefined;
    return gimbal;
  }

  movableGimbal(): Gimbal {
    const gimbal = this.gimbal();
    refuseIfStopped(this.driving);
    return gimbal;
  }

  private gimbal(): Gimbal {
    const gimbal = fitted(this.context.base.gimbal, 'A gimbal');
    if (connectedRobot(this.context).module === 'pan_tilt') return gimbal;
    throw new Refusal('A gimbal is not fitted. If there is one, start with module:=pan_tilt.');
  }

  /** The firmware's own T:137 does nothing on current boards, whose pitch is always 0. */
  private keepSteady(): void {
    const { steady, imu, context } = this;
    if (!steady || !imu?.isCurrent(context.clock.now())) return;
    const tilt = steadyTilt(steady.elevation, steady.pan, toEuler(imu.bodyOrientation));
    if (Math.abs(tilt - steady.sentTilt) < STEADY_DEAD_BAND) return;
    steady.sentTilt = Math.round(tilt / DEGREE) * DEGREE;
    context.base.gimbal?.moveTo({ pan: steady.pan, tilt }, 0).catch(ignoreRefusal);
  }
}

function checkTilt(tilt: number): number {
  return within('tilt', tilt, GIMBAL_LIMITS.tilt.min, GIMBAL_LIMITS.tilt.max, 'rad');
}
