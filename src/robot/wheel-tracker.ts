import { STILL, type Wheels } from './drive';
import { MOTOR_LAG } from './models';
import { SpeedEstimator } from './speed-estimator';

export type WheelSource = 'totals' | 'speeds' | 'commanded';

export interface WheelReport {
  totals?: Wheels & { resolution: number };
  speeds?: Wheels;
}

/** Of travel that is summed from speeds, or whose frames come unevenly: a deviation in metres. */
const LEAST_NOISE = 0.001;
/** A speed says nothing of what happened in a longer gap. */
const LONGEST_GAP = 0.5;
/** Frames that arrive together were still sent this far apart. */
const FRAME_SPACING = 0.1;

/** How far each side has rolled, without jumps, from the best that the board reports. */
export class WheelTracker {
  source: WheelSource = 'commanded';
  travel = STILL;
  /** The travel of the latest update. */
  step = STILL;
  /** The deviation of `travel`. */
  noise = LEAST_NOISE;
  /** The time constant with which the wheels follow the present command. */
  lag = MOTOR_LAG;
  private totals: Wheels | undefined;
  private updatedAt: number | undefined;
  private readonly estimators = { left: new SpeedEstimator(), right: new SpeedEstimator() };

  /** The next totals continue nothing: the board has rebooted or rescaled them. */
  restart(): void {
    this.totals = this.updatedAt = undefined;
    this.estimators.left.restart();
    this.estimators.right.restart();
  }

  /** `commanded` held since the last update. No wheel can be faster than `fastest`. */
  update(report: WheelReport, commanded: Wheels, time: number, fastest: number): void {
    const elapsed = time - (this.updatedAt ?? time);
    this.updatedAt = time;
    const over = ({ left, right }: Wheels): Wheels => {
      const seconds = Math.min(elapsed, LONGEST_GAP);
      return { left: left * seconds, right: right * seconds };
    };

    const { totals, speeds } = report;
    if (totals) {
      this.source = 'totals';
      const most = fastest * Math.max(elapsed, FRAME_SPACING) + 2 * totals.resolution;
      this.step = this.stepOfTotals(totals, most) ?? over(this.speeds());
    } else if (speeds) {
      this.source = 'speeds';
      // One loop pass of pulses can read several times the true speed, but a damaged line, any.
      const plausible = Math.max(Math.abs(speeds.left), Math.abs(speeds.right)) < 2 * fastest;
      this.step = over(plausible ? speeds : this.speeds());
    } else {
      this.source = 'commanded';
      this.step = over(commanded);
    }

    const left = this.travel.left + this.step.left;
    const right = this.travel.right + this.step.right;
    this.travel = { left, right };
    this.noise = Math.max(LEAST_NOISE, (totals?.resolution ?? 0) / Math.sqrt(12));
    this.estimators.left.update(time, left, this.noise, commanded.left, this.lag);
    this.estimators.right.update(time, right, this.noise, commanded.right, this.lag);
  }

  speeds(): Wheels {
    return { left: this.estimators.left.speed, right: this.estimators.right.speed };
  }

  /** Nothing for a step that no wheel could have made. */
  private stepOfTotals(totals: Wheels & { resolution: number }, most: number): Wheels | undefined {
    const before = this.totals ?? totals;
    this.totals = totals;
    const step = { left: totals.left - before.left, right: totals.right - before.right };
    const size = Math.max(Math.abs(step.left), Math.abs(step.right));
    const rebooted = totals.left === 0 && totals.right === 0 && size > 2.5 * totals.resolution;
    return size > most || rebooted ? undefined : step;
  }
}
