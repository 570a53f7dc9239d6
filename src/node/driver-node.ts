import { ignoreRefusal, type Feedback, type Health } from '../base/base';
import { STREAM, type Graph, type Publisher } from '../graph/graph';
import { toStamp, type Messages } from '../graph/messages';
import { serveControllers } from './actions/controllers';
import { MotionActions } from './actions/motion';
import { BatteryTopic } from './battery';
import { frameName, type NodeContext } from './context';
import { publishDescription } from './description';
import { Diagnostics } from './diagnostics';
import { driveHealth } from './drive-health';
import { Driving, INPUTS } from './driving';
import { EmergencyStop, type Mover } from './emergency-stop';
import { GuardStep } from './guard';
import { ImuTopics } from './imu';
import { JointStates } from './joint-states';
import { openScan, type ScanSource } from './lidar';
import { OdometryTopics, toTwist } from './odometry';
import { publishRobotInfo } from './robot-info';
import { serveAccessories } from './services/accessories';
import { ArmServices } from './services/arm';
import { serveCalibration } from './services/calibrate';
import { GimbalServices } from './services/gimbal';
import { serveOled } from './services/oled';
import { serve } from './services/serve';
import { Turning } from './turning';
import { VelocityInput } from './velocity-input';
import { Viewpoint } from './viewpoint';
import type { TroubleSource } from './watch/trouble';
import { Watches } from './watch/watches';
import { WheelMotion } from './wheels';

/** Joins a base to a graph. */
export class DriverNode {
  readonly driving: Driving;
  readonly odometry: OdometryTopics;
  readonly battery: BatteryTopic;
  readonly diagnostics: Diagnostics;
  readonly emergencyStop: EmergencyStop;
  readonly gimbal: GimbalServices;
  /** For /diagnostics, from the parts that are attached later. */
  readonly reports: (() => Health)[] = [];
  readonly guard: GuardStep;
  private readonly viewpoint: Viewpoint;
  private readonly scan: ScanSource;
  private readonly watches: Watches;
  private readonly troubles: TroubleSource[];
  private readonly wheels: WheelMotion;
  private readonly imu: ImuTopics | undefined;
  private readonly turning: Turning | undefined;
  private readonly joints: JointStates;
  private readonly applied: Publisher<Messages['geometry_msgs/msg/TwistStamped']>;
  private readonly movers: Mover[];
  private readonly motionActions: MotionActions;

  /** `sources` are the graphs that `context.graph` combines. Each follows its own `cmd_vel` type. */
  constructor(
    private readonly context: NodeContext,
    sources: readonly Graph[],
  ) {
    const { base, graph } = context;
    const driving = (this.driving = new Driving(context));
    const inputs = sources.flatMap((source) =>
      INPUTS.map((topic) => new VelocityInput(context, source, topic, driving)),
    );

    this.wheels = new WheelMotion(driving, context);
    this.imu = base.hasImu ? new ImuTopics(context) : undefined;
    const estimator = this.imu?.estimator;
    this.turning = estimator && new Turning(context, driving, estimator);
    const transforms = graph.advertise('/tf', 'tf2_msgs/msg/TFMessage', { ...STREAM, depth: 100 });
    this.odometry = new OdometryTopics(context, transforms, this.wheels, estimator);
    this.viewpoint = new Viewpoint(context, this.odometry.odometry);
    this.guard = new GuardStep(context, driving, this.viewpoint);
    this.scan = openScan(context, context.lidar, this.viewpoint, this.guard);
    this.joints = new JointStates(context, this.wheels, publishDescription(context));
    this.battery = new BatteryTopic(context);
    this.applied = graph.advertise('cmd_vel_applied', 'geometry_msgs/msg/TwistStamped', STREAM);
    this.diagnostics = new Diagnostics(context, () => [
      ...this.health(),
      ...this.reports.map((report) => report()),
    ]);
    publishRobotInfo(context, driving);
    base.on('connected', () => this.wheels.tracker.restart());
    base.on('feedback', (feedback) => this.onFeedback(feedback));

    const gimbal = (this.gimbal = new GimbalServices(context, driving, estimator));
    const arm = new ArmServices(context, driving);
    this.movers = [gimbal, arm];
    serveControllers(context, gimbal, arm);
    this.motionActions = new MotionActions(
      context,
      driving,
      this.odometry,
      () => this.guard.holding,
    );
    const stop = (this.emergencyStop = new EmergencyStop(context, driving, this.movers));
    this.watches = new Watches(context, driving, this.wheels, estimator, (text) => stop.trip(text));
    this.troubles = [stop, ...this.watches.sources, ...inputs];
    driving.interlocks.push(() => this.battery.refusal());
    serveCalibration(context, this.wheels, estimator);
    serveAccessories(context, driving);
    serveOled(context);
    serve(context, 'odom/reset', 'std_srvs/srv/Trigger', () => {
      this.motionActions.abort('The odometry was reset.');
      this.odometry.odometry.reset();
      return 'The pose is back at the origin.';
    });
  }

  /** Stops everything that moves, for good. The base and the graph stay open. */
  close({ onPurpose } = { onPurpose: true }): void {
    this.driving.close();
    for (const mover of this.movers) mover.halt('The driver is stopping.').catch(ignoreRefusal);
    this.diagnostics.close();
    this.imu?.keptBias.save();
    this.emergencyStop.close({ onPurpose });
  }

  private onFeedback(feedback: Feedback): void {
    const { base, clock } = this.context;
    const now = clock.now();
    const { time = now } = feedback;
    const stamp = toStamp(clock.date() - (now - time));
    // The IMU goes first: an estimator downstream is waiting for it.
    this.imu?.update(feedback, this.wheels.motion(time), time, stamp);
    this.turning?.update(time);
    if (feedback.voltage !== undefined) this.battery.update(feedback.voltage, time, stamp);

    const { robot } = base;
    if (!robot) return;
    if (!feedback.imuOnly) this.wheels.update(feedback, robot, time);
    this.watches.update(feedback, robot, time);
    if (feedback.imuOnly) return;
    this.viewpoint.follow(time, () => this.odometry.update(robot, time, stamp));
    this.motionActions.update();
    this.joints.update(feedback, robot, stamp);
    if (this.applied.hasSubscribers()) {
      const header = { stamp, frame_id: frameName(this.context, 'base_footprint') };
      this.applied.publish({ header, twist: toTwist(this.driving.applied) });
    }
  }

  private health(): Health[] {
    const always = [
      this.emergencyStop.health(),
      driveHealth(this.driving, this.troubles),
      ...this.scan.health(),
      ...this.guard.health(),
    ];
    // Without a board, whatever else could be said is old or follows from that.
    if (!this.context.base.robot) return always;
    const imu = [this.imu, this.turning].flatMap((part) => part?.health() ?? []);
    return [...always, this.battery.health(), ...imu, this.odometry.health()];
  }
}
