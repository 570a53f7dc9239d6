import { SIDES } from '../../../robot/drive';
import { KeptInMemory, numbersIn, type Kept } from '../../../robot/kept';
import type { MotorPower } from './motor-power';

const SUBJECT = 'speed-control';
const FIELDS = ['left', 'right', 'leftTotal', 'rightTotal', 'slack', 'p', 'i', 'date'] as const;
/** A robot that loses its power at top speed rolls on for less than this. */
const LONGEST_COAST = 0.3;
const TOTALS_STEP = 0.015;
/** Without totals, nothing shows that another program has driven since. A restart is quicker. */
const LONGEST_UNPROVEN_SECONDS = 60;

/** The board's integrators outlast a connection and this process, so what is known of them does too. */
export class ChargeMemory {
  kept: Kept = new KeptInMemory();
  private saved = false;
  /** What a deaf board was told has charged nothing, so the estimate is worthless. */
  private misled = false;

  /**
   * Undoing a charge that is not there would be as bad as leaving one, so it takes proof that the
   * board has neither rebooted nor driven: totals that go on from the kept ones, or else `neverRebooted`.
   */
  begin({ integrators, totals }: MotorPower, neverRebooted: boolean): void {
    this.misled = false;
    const saved = this.kept.read(SUBJECT, (value) => numbersIn(value, FIELDS));
    this.saved = saved !== undefined;
    if (!saved) return;
    const goesOn = (total: number, from: number): boolean => Math.abs(total - from) < saved.slack;
    const sameBoot = totals
      ? (totals.left !== 0 || totals.right !== 0) &&
        goesOn(totals.left, saved.leftTotal) &&
        goesOn(totals.right, saved.rightTotal)
      : neverRebooted && Math.abs(Date.now() / 1000 - saved.date) < LONGEST_UNPROVEN_SECONDS;
    if (!sameBoot) return;
    for (const side of SIDES) integrators[side].restore(saved[side], saved);
  }

  /** For each frame. The charge is kept whenever the motors are off, since a crash gives no notice. */
  follow(power: MotorPower, deaf: boolean): void {
    this.misled ||= deaf;
    const steady = power.settled && !this.misled;
    if (steady !== this.saved) this.keep(steady ? power : undefined);
  }

  /** Wheels that are left rolling run their integrators down once the heartbeat has expired. */
  end(power: MotorPower): void {
    if (!this.misled && (power.off || power.standing)) this.keep(power);
  }

  private keep(power: MotorPower | undefined): void {
    this.saved = power !== undefined;
    this.kept.write(SUBJECT, power && recordOf(power));
  }
}

function recordOf({
  integrators,
  totals,
  standing,
}: MotorPower): Record<(typeof FIELDS)[number], number> {
  const { left, right } = integrators;
  const { p, i } = left.tuning;
  const [leftTotal, rightTotal] = [totals?.left ?? 0, totals?.right ?? 0];
  const slack = standing ? TOTALS_STEP : LONGEST_COAST;
  const date = Date.now() / 1000;
  return { left: left.charge, right: right.charge, leftTotal, rightTotal, slack, p, i, date };
}
