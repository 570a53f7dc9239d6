import { sleep, type Clock } from '../robot/clock';
import type { LidarView } from '../robot/lidar-view';
import { compose, ORIGIN } from '../robot/planar';
import type { Lidar, Report } from './lidar';
import { ScanMaker, type Scan } from './scan-maker';
import type { Point } from './scan-match';

const POLL = 0.05;
/** A lidar says nothing until its rotor is steady. */
const SPIN_UP_SECONDS = 3.5;
/** A lidar's bytes are judged once a second. */
const JUDGED_AFTER = 1.3;
const LONGEST_SCAN = 2;
const BEAMS = 360;

/** A lidar on a robot that stands, as the toolbox uses it. It starts the lidar. */
export class StandingLidar {
  private readonly maker = new ScanMaker(BEAMS);
  private scan: Scan | undefined;

  constructor(
    private readonly lidar: Lidar,
    private readonly view: LidarView,
    private readonly clock: Clock,
  ) {
    lidar.start((turn) => (this.scan = this.maker.make(turn, view, () => ORIGIN)));
  }

  get report(): Report {
    return this.lidar.report(this.scan?.covered ?? false);
  }

  /** Listens until it is clear how the lidar is. */
  async examine(patience = SPIN_UP_SECONDS): Promise<Report> {
    const { clock } = this;
    const end = clock.now() + patience;
    while (!('port' in this.report.values)) {
      const { condition } = this.report.values;
      const mayImprove =
        condition === 'searching' || (condition === 'stopped' && clock.now() < end);
      if (!mayImprove) return this.report;
      await sleep(clock, POLL);
    }
    await sleep(clock, JUDGED_AFTER);
    return this.report;
  }

  /** The echoes of a turn that begins after now, in the robot's frame. None if no turn comes. */
  async look(): Promise<Point[]> {
    const { clock, view } = this;
    const askedAt = clock.now();
    while (!this.scan || this.scan.time - this.scan.seconds / 2 < askedAt) {
      if (clock.now() - askedAt > LONGEST_SCAN) return [];
      await sleep(clock, POLL);
    }
    const { ranges, angleMin, angleStep } = this.scan;
    return [...ranges].flatMap((range, beam) => {
      const direction = compose(view.mounting, { ...ORIGIN, yaw: angleMin + beam * angleStep });
      return Number.isFinite(range) ? [compose(direction, { ...ORIGIN, x: range })] : [];
    });
  }

  close(): Promise<void> {
    return this.lidar.close();
  }
}
