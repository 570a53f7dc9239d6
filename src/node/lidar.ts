import type { Health } from '../base/base';
import { STREAM, type Publisher, type Subscription } from '../graph/graph';
import { toStamp, type Messages } from '../graph/messages';
import type { Lidar } from '../lidar/lidar';
import { ScanMaker, type Scan } from '../lidar/scan-maker';
import type { Turn } from '../lidar/turns';
import { clamp } from '../robot/geometry';
import { ORIGIN } from '../robot/planar';
import { frameName, type NodeContext } from './context';
import type { GuardStep } from './guard';
import type { Viewpoint } from './viewpoint';

const LASER_SCAN = 'sensor_msgs/msg/LaserScan';
type LaserScan = Messages[typeof LASER_SCAN];

/** What shows the guard its surroundings. */
export interface ScanSource {
  health(): Health[];
}

export function openScan(
  context: NodeContext,
  lidar: Lidar | undefined,
  viewpoint: Viewpoint,
  guard: GuardStep,
): ScanSource {
  if (lidar) return new OwnScan(context, lidar, viewpoint, guard);
  followOthersScan(context, viewpoint, guard);
  return { health: () => [] };
}

/** `scan`, from the driver's own lidar. */
class OwnScan implements ScanSource {
  private readonly topic: Publisher<LaserScan>;
  private readonly maker: ScanMaker;
  private readonly frame: string;
  private covered = false;

  constructor(
    private readonly context: NodeContext,
    private readonly lidar: Lidar,
    private readonly viewpoint: Viewpoint,
    private readonly guard: GuardStep,
  ) {
    this.topic = context.graph.advertise('scan', LASER_SCAN, STREAM);
    this.maker = new ScanMaker(context.parameters.get('lidar.beams'));
    this.frame = frameName(context, 'lidar_link');
    lidar.start((turn) => this.onTurn(turn));
  }

  health(): Health[] {
    return [this.lidar.report(this.covered)];
  }

  private onTurn(turn: Turn): void {
    const { view, trail } = this.viewpoint;
    const scan = this.maker.make(turn, view, (time) => trail.at(time));
    this.covered = scan.covered;
    if (this.topic.hasSubscribers()) this.topic.publish(this.toMessage(scan));
    this.guard.see(scan, view);
  }

  private toMessage(scan: Scan): LaserScan {
    const { clock } = this.context;
    const { angleMin, angleStep, ranges } = scan;
    return {
      header: { stamp: toStamp(clock.date() - (clock.now() - scan.time)), frame_id: this.frame },
      angle_min: angleMin,
      angle_max: angleMin + (ranges.length - 1) * angleStep,
      angle_increment: angleStep,
      time_increment: 0,
      scan_time: scan.seconds,
      range_min: scan.rangeMin,
      range_max: scan.rangeMax,
      ranges,
      intensities: scan.intensities,
    };
  }
}

/** Another node's `scan` is read only while the guard wants it. */
function followOthersScan(context: NodeContext, viewpoint: Viewpoint, guard: GuardStep): void {
  const { graph, parameters, clock } = context;
  const bodyFrames = ['base_footprint', 'base_link'].map((link) => frameName(context, link));
  let subscription: Subscription | undefined;

  const onScan = (scan: LaserScan): void => {
    const { header, angle_min: angleMin, angle_increment: angleStep, ranges } = scan;
    if (!Number.isFinite(angleMin + 1 / angleStep + angleStep) || ranges.length === 0) return;
    const stamp = header.stamp.sec + header.stamp.nanosec / 1e9;
    // The stamp is that of the first beam. Common drivers give time_increment the wrong sign, so
    // all beams are taken to be from the middle of the sweep.
    const halfSweep = clamp((Math.abs(scan.time_increment) * ranges.length) / 2 || 0, 0, 0.1);
    const age = stamp === 0 ? 0 : Math.max(0, clock.date() - stamp - halfSweep);
    const limits = { rangeMin: scan.range_min || 0, rangeMax: scan.range_max || Infinity };
    const { view } = viewpoint;
    const mounting = bodyFrames.includes(header.frame_id) ? { ...ORIGIN, z: 0 } : view.mounting;
    const sweep = { time: clock.now() - age, angleMin, angleStep, ranges, ...limits };
    guard.see(sweep, { ...view, mounting });
  };
  const follow = (): void => {
    if (parameters.get('guard.enabled')) {
      subscription ??= graph.subscribe('scan', LASER_SCAN, onScan, { depth: 1, bestEffort: true });
    } else {
      subscription?.close();
      subscription = undefined;
    }
  };
  follow();
  parameters.onChange(follow);
}
