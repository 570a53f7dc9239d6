import type { Health, Robot } from '../base/base';
import type { Velocity } from '../robot/drive';
import type { ImuEstimator } from '../robot/imu-estimator';
import { TurnController, type GyroStep } from '../robot/turn-controller';
import type { CommandStep } from './command-step';
import type { NodeContext } from './context';
import type { Driving } from './driving';

const FALLBACK = 'so turns use the fixed multiplier.';
const TROUBLES = {
  no_gyro: `There is no usable gyro, ${FALLBACK} The imu diagnostic says why.`,
  no_turn: `The gyro shows no turn, ${FALLBACK} Check whether the robot is blocked or lifted.`,
  wrong_way: `The gyro turns against the wheels, ${FALLBACK} Check for a blocked wheel, the motor plugs, "wheels.reversed" and "imu.mounting".`,
};
const SLOW_TURNS =
  'The robot turns far more slowly than it is told, as skidding wheels do. Set "wheels.follow_gyro" to true.';
/** A trouble is still shown this long after its end, so that a short one is seen. */
const SHOWN_FOR = 3;
/** Turns are judged from this rate on, once they have lasted this long, and over this angle. */
const JUDGED = { rate: 0.15, after: 0.7, radians: 1 };
const FAR_UNDER = 0.8;

/** Turn control as a step on a command's way, and the `turning` diagnostic. */
export class Turning implements CommandStep {
  private controller: TurnController | undefined;
  private last: { heading: number; time: number; stretch: number } | undefined;
  private shown = { message: '', until: -Infinity };
  private turn = { direction: 0, seconds: 0 };
  private tally = { told: 0, done: 0 };
  /** Of the latest turns, how much was done. */
  private share = NaN;

  constructor(
    private readonly context: NodeContext,
    private readonly driving: Driving,
    private readonly imu: ImuEstimator,
  ) {
    const { base, parameters } = context;
    let following = parameters.get('wheels.follow_gyro');
    const restart = (robot: Robot | undefined): void => {
      const wanted = robot && following;
      this.controller = wanted ? new TurnController(robot.model, !!robot.openLoop) : undefined;
      this.shown.until = -Infinity;
    };
    base.on('connected', restart);
    parameters.onChange(() => {
      if (following === parameters.get('wheels.follow_gyro')) return;
      following = !following;
      restart(base.robot);
      driving.refresh();
    });
    restart(base.robot);
    driving.turnControl = this;
  }

  adjust(velocity: Velocity, now: number): Velocity {
    const { controller } = this;
    const { robot } = this.context.base;
    if (!controller || !robot) return velocity;
    if (!this.imu.isCurrent(now)) controller.observe(undefined);
    const { linear, angular } = controller.steer(velocity);
    const { track, trackMultiplier } = robot.model;
    return { linear, angular: (angular * track * trackMultiplier) / robot.driveTrack };
  }

  rest(): void {
    this.controller?.rest();
  }

  /** After each report of the board. */
  update(time: number): void {
    const { controller, imu } = this;
    // Between two samples of a polled gyro there is no news.
    if (imu.isCurrent(time) && imu.usedAt === this.last?.time) return;
    const step = this.gyroStep(time);
    if (step) this.judge(step);
    controller?.observe(step);
    const { applied } = this.driving;
    if (controller?.trouble && (applied.linear !== 0 || applied.angular !== 0)) {
      this.shown = { message: TROUBLES[controller.trouble], until: time + SHOWN_FOR };
    }
  }

  health(): Health {
    const { controller, share, shown } = this;
    const values: Health['values'] = {};
    if (!Number.isNaN(share)) values.percent_of_command = Math.round(100 * share);
    if (controller) values.track_multiplier = controller.response.multiplier.toFixed(2);
    const say = (level: Health['level'], message: string): Health => {
      return { name: 'turning', level, message, values };
    };
    if (this.context.clock.now() < shown.until) return say('warn', shown.message);
    if (controller?.trouble === 'wrong_way') return say('warn', TROUBLES.wrong_way);
    return say('ok', controller ? 'Following the gyro.' : 'Not following the gyro.');
  }

  private gyroStep(time: number): GyroStep | undefined {
    const { imu, last } = this;
    const { heading, stretch, usedAt } = imu;
    this.last = imu.isCurrent(time) ? { heading, stretch, time: usedAt } : undefined;
    if (!this.last) return undefined;
    if (last?.stretch !== stretch) return { turn: 0, seconds: 0 };
    return { turn: heading - last.heading, seconds: usedAt - last.time };
  }

  private judge({ turn, seconds }: GyroStep): void {
    const { angular } = this.driving.applied;
    const direction = Math.abs(angular) < JUDGED.rate ? 0 : Math.sign(angular);
    if (direction !== this.turn.direction) this.turn = { direction, seconds: 0 };
    this.turn.seconds += seconds;
    if (direction === 0 || this.turn.seconds < JUDGED.after) return;
    this.tally.told += Math.abs(angular) * seconds;
    this.tally.done += direction * turn;
    if (this.tally.told < JUDGED.radians) return;
    this.share = this.tally.done / this.tally.told;
    this.tally = { told: 0, done: 0 };
    // No turn at all is a blocked or lifted robot, which no control would cure.
    if (!this.controller && this.share > 0.05 && this.share < FAR_UNDER) {
      this.shown = { message: SLOW_TURNS, until: this.context.clock.now() + 10 };
    }
  }
}
