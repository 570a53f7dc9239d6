import { clamp } from './geometry';
import { Lag } from './lag';

/** The speed is fitted over the long window, and held against those of the short ones. */
const WINDOWS = { long: 0.49, short: [0.24, 0.14, 0.09] };
/** How many deviations of a short fit the result may lie from it. */
const TOLERANCE = 2;
/** Frames that arrive together were still sent this far apart. */
const LEAST_SPAN = 0.1;

interface Sample {
  time: number;
  travel: number;
  /** The travel of a wheel that does as it is told. */
  told: number;
}

/**
 * One side's speed from its coarse travel. A long fit is smooth, and late. What the commands have
 * changed meanwhile is therefore added, as far as shorter fits bear that out.
 */
export class SpeedEstimator {
  speed = 0;
  private readonly recent: Sample[] = [];
  private obedient: { lag: Lag; seconds: number } | undefined;

  restart(): void {
    this.recent.length = 0;
    this.speed = 0;
  }

  /** `commanded` held since the last update. `noise` is the deviation of `travel`. */
  update(time: number, travel: number, noise: number, commanded: number, lag: number): void {
    const { recent } = this;
    if (this.obedient?.seconds !== lag) this.obedient = { lag: new Lag(lag), seconds: lag };
    const last = recent.at(-1) ?? { time, told: 0 };
    const seconds = time - last.time;
    const told = last.told + this.obedient.lag.follow(commanded, seconds) * seconds;
    recent.push({ time, travel, told });
    // One sample from before the window is kept, so that slow frames still give a speed.
    while ((recent[1]?.time ?? time) <= time - WINDOWS.long) recent.shift();

    const first = recent[0];
    if (!first || time - first.time < LEAST_SPAN || recent.every((old) => old.travel === travel)) {
      this.speed = 0;
      return;
    }
    const long = fit(recent);
    const now = this.obedient.lag.value;
    let speed = long.travel + now - long.told;
    let short = long;
    for (const window of WINDOWS.short) {
      const from = recent.findLastIndex((old) => old.time <= time - window);
      short = fit(recent.slice(Math.max(0, from)));
      const margin = (TOLERANCE * noise) / Math.sqrt(short.spread);
      const ahead = now - short.told;
      const least = short.travel - margin + Math.min(0, ahead);
      speed = clamp(speed, least, short.travel + margin + Math.max(0, ahead));
    }
    // Braking that is told and not quite done must not read as reversing.
    this.speed = speed * long.travel < 0 && speed * short.travel <= 0 ? 0 : speed;
  }
}

/** The slopes of the best straight lines, and the sum of squares of the times. */
function fit(samples: readonly Sample[]): { travel: number; told: number; spread: number } {
  let meanTime = 0;
  for (const { time } of samples) meanTime += time / samples.length;
  let [travel, told, spread] = [0, 0, 0];
  const [origin = { travel: 0, told: 0 }] = samples;
  for (const sample of samples) {
    const offset = sample.time - meanTime;
    travel += offset * (sample.travel - origin.travel);
    told += offset * (sample.told - origin.told);
    spread += offset * offset;
  }
  return { travel: travel / spread, told: told / spread, spread };
}
