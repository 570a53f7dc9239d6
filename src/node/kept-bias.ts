import { readFileSync } from 'node:fs';
import { clamp, DEGREE, norm, scaled } from '../robot/geometry';
import { BIAS_WANDER, WARM_UP } from '../robot/heading-drift';
import type { ImuEstimator } from '../robot/imu-estimator';
import { LARGEST_BIAS } from '../robot/imu-monitor';
import { numbersIn } from '../robot/kept';
import type { NodeContext } from './context';

const SUBJECT = 'gyro-bias';
const FIELDS = ['x', 'y', 'z', 'variance', 'veer', 'veerVariance', 'date'] as const;
/** How far a chip that has been switched off may be from its last bias, in rad/s. */
export const POWER_CYCLE = 0.15 * DEGREE;
/** The first save comes soon, and later ones seldom, to spare the SD card. */
const SAVE_AFTER = { least: 2, most: 300 };

type Stored = Record<(typeof FIELDS)[number], number> & { boot?: unknown; warmth?: unknown };

function parse(value: unknown): Stored | undefined {
  const stored = numbersIn(value, FIELDS);
  const sound = stored && norm(stored) < LARGEST_BIAS && stored.variance > 0;
  return sound && stored.veerVariance > 0 && Math.abs(stored.veer) < 1 ? stored : undefined;
}

/** A computer without a clock of its own cannot tell by the date that the robot was off. */
function bootId(): string {
  try {
    return readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim();
  } catch {
    return '';
  }
}

/** Carries the gyro's bias from one run to the next. It is stored as the board reports it. */
export class KeptBias {
  private readonly boot = bootId();
  private wait = SAVE_AFTER.least;
  private dueAt: number;

  constructor(
    private readonly context: NodeContext,
    private readonly imu: ImuEstimator,
  ) {
    const { kept, clock } = context;
    this.dueAt = clock.now() + this.wait;
    const stored = kept.read(SUBJECT, parse);
    if (!stored) return;
    // Nobody knows what the chip did meanwhile, so it is taken to have been off.
    const away = stored.boot === this.boot ? Math.abs(clock.date() - stored.date) : Infinity;
    const doubt = Math.min(BIAS_WANDER.cold ** 2 * away, POWER_CYCLE ** 2);
    imu.bias.recall({
      bias: scaled(stored, imu.scale),
      variance: stored.variance + doubt,
      veer: { value: stored.veer, variance: stored.veerVariance },
      warmth: clamp(Number(stored.warmth) || 0, 0, 1) * Math.exp(-away / WARM_UP),
    });
  }

  /** Writing blocks, so it waits for a robot at rest. */
  update(time: number): void {
    if (time < this.dueAt || !this.imu.bias.resting || !this.save()) return;
    this.dueAt = time + this.wait;
    this.wait = Math.min(2 * this.wait, SAVE_AFTER.most);
  }

  /** False if there is nothing to keep yet. */
  save(): boolean {
    const { memory } = this.imu.bias;
    if (!memory) return false;
    const stored: Stored = {
      ...scaled(memory.bias, 1 / this.imu.scale),
      variance: memory.variance,
      veer: memory.veer.value,
      veerVariance: memory.veer.variance,
      warmth: memory.warmth,
      date: this.context.clock.date(),
      boot: this.boot,
    };
    this.context.kept.write(SUBJECT, stored);
    return true;
  }
}
