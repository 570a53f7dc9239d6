// What the benchmark measures over many seeds, and the tests over a few.
import { DEGREE } from '../../src/robot/geometry';
import type { Rig } from './rig';

export const GYRO_MODELS = [
  'wave_rover',
  'ugv01',
  'ugv02',
  'rasp_rover',
  'ugv_rover',
  'ugv_beast',
] as const;
export const FOLLOW_GYRO = { 'wheels.follow_gyro': true };

const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;
const rms = (values: number[]) => Math.sqrt(mean(values.map((value) => value ** 2)));

/**
 * Turns for 1.5 s and `seconds` more. Answers the true rate over the latter as a share of the
 * command, and how far the heading swings about that steady turn in its last half (RMS, degrees).
 */
export async function steadyTurn(rig: Rig, rate: number, seconds = 10, linear = 0) {
  await rig.drive(linear, rate, 1.5);
  const headings = [rig.board.truth.pose.yaw];
  for (let step = 0; step < seconds * 20; step++) {
    await rig.drive(linear, rate, 0.05);
    headings.push(rig.board.truth.pose.yaw);
  }
  const errors = headings.map((heading, step) => heading - (rate * step) / 20).slice(seconds * 10);
  const centre = mean(errors);
  return {
    share: (headings.at(-1)! - headings[0]) / seconds / rate,
    swing: rms(errors.map((error) => error - centre)) / DEGREE,
  };
}

/** Answers the true heading after 3 m, and the largest on the way, in degrees. */
export async function straightRun(rig: Rig, speed: number) {
  const { truth } = rig.board;
  let largest = 0;
  for (let covered = 0; covered < 3; covered += Math.abs(truth.velocity.linear) * 0.05) {
    await rig.drive(speed, 0, 0.05);
    largest = Math.max(largest, Math.abs(truth.pose.yaw) / DEGREE);
  }
  return { final: Math.abs(truth.pose.yaw) / DEGREE, largest };
}

export const SPEED_PROFILES: Record<string, (time: number) => number> = {
  steps: (time) => [0.3, 0, 0.2, 0.1, 0.3, 0][Math.floor(time / 2)],
  ramps: (time) => Math.min(0.3, Math.max(0, 0.5 * (1.2 - Math.abs((time % 3) - 1.2)))),
  cruise: () => 0.27,
};

/**
 * Drives a profile for 12 s. The lag is the delay of the true speed that fits `odom`'s best, and
 * the noise is the RMS error from the second second on, with no delay allowed for.
 */
export async function speedTracking(rig: Rig, profile: (time: number) => number) {
  const truths: number[] = [];
  const reports: { step: number; speed: number }[] = [];
  let last = rig.graph.last('odom');
  for (let step = 0; step < 1200; step++) {
    if (step % 5 === 0) rig.command(profile(step / 100));
    await rig.run(0.01);
    truths.push(rig.board.truth.velocity.linear);
    if (rig.graph.last('odom') === last) continue;
    last = rig.graph.last('odom');
    reports.push({ step, speed: last.twist.twist.linear.x });
  }
  const errors = (delay: number) =>
    reports.map(({ step, speed }) => speed - (truths[step - delay] ?? 0));
  const fits = Array.from({ length: 40 }, (_, delay) => rms(errors(delay)));
  return { lag: fits.indexOf(Math.min(...fits)) / 100, noise: rms(errors(0).slice(40)) };
}
