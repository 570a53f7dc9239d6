import { Refusal, type Feedback } from '../../base/base';
import { sleep } from '../../robot/clock';
import { DEGREE, scaled } from '../../robot/geometry';
import type { ImuEstimator } from '../../robot/imu-estimator';
import { RateAverage } from '../../robot/rate-average';
import type { NodeContext } from '../context';
import type { WheelMotion } from '../wheels';
import { connectedRobot, fitted, serve } from './serve';

const SECONDS = 2;
/** The body goes on turning for a moment after the wheels count as standing. */
const SETTLING_SECONDS = 0.55;
const KEEP_STILL = `Keep the robot still for ${SECONDS} s, and call again.`;

/** `imu/calibrate`. Callers that come during a measurement share it. */
export function serveCalibration(
  context: NodeContext,
  wheels: WheelMotion,
  estimator: ImuEstimator | undefined,
): void {
  const { base, clock } = context;
  const standing = (): boolean => wheels.motion(clock.now() - SETTLING_SECONDS).standing;

  async function measure(imu: ImuEstimator): Promise<string> {
    const average = new RateAverage();
    const seen = { motion: false, fault: false };
    let sampledAt = clock.now();
    const collect = ({ angularVelocity }: Feedback): void => {
      seen.motion ||= !standing();
      seen.fault ||= imu.fault !== undefined;
      if (!angularVelocity) return;
      average.add(scaled(angularVelocity, imu.scale), clock.now() - sampledAt);
      sampledAt = clock.now();
    };
    base.on('feedback', collect);
    await sleep(clock, SECONDS);
    base.off('feedback', collect);
    if (seen.fault || average.count < 3) {
      throw new Refusal('The gyro gave no usable data; /diagnostics says why.');
    }
    if (seen.motion || !average.looksStill) throw new Refusal(`The robot moved. ${KEEP_STILL}`);
    imu.bias.set(average);
    const { x, y, z } = average.mean;
    return `The gyro bias is ${[x, y, z].map((rate) => (rate / DEGREE).toFixed(2)).join(', ')} °/s.`;
  }

  let running: Promise<string> | undefined;
  serve(context, 'imu/calibrate', 'std_srvs/srv/Trigger', () => {
    const imu = fitted(estimator, 'An IMU');
    connectedRobot(context);
    if (!standing()) throw new Refusal(`The robot is moving. ${KEEP_STILL}`);
    return (running ??= measure(imu).finally(() => (running = undefined)));
  });
}
