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
 * Turns for 1.5 s and `seconds` more. Answers the true rate as a share of the command, over all of
 * the latter and over its first 4 s, and the deviation of the rate in its last 5 s, in rad/s.
 */
export async function steadyTurn(rig: Rig, rate: number, seconds = 10, linear = 0) {
  await rig.drive(linear, rate, 1.5);
  const rates: number[] = [];
  for (let step = 0; step < seconds * 4; step++) {
    const before = rig.board.truth.pose.yaw;
    await rig.drive(linear, rate, 0.25);
    rates.push((rig.board.truth.pose.yaw - before) * 4);
  }
  const late = rates.slice(-20);
  return {
    share: mean(rates) / rate,
    earlyShare: mean(rates.slice(0, 16)) / rate,
    scatter: rms(late.map((value) => value - mean(late))),
  };
}

/** Answers the true heading after 3 m, and the largest on the way, in degrees. */
export async function straightRun(rig: Rig, speed: number) {
  const { truth } = rig.board;
  let largest = 0;
  for (let covered = 0; covered < 3; covered += Math.abs(truth.velocity.linear) * 0.05) {
    if (rig.clock.now() > 60) throw new Error('The robot does not get there.');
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
