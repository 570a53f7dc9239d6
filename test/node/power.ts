import { SHIPPED } from '../../src/sim/esp32/catalogue';
import { FULL, sampleOf } from '../support/extent';
import type { Rig } from './rig';

export const WAVESHARE = Object.keys(SHIPPED) as (keyof typeof SHIPPED)[];

/** Each model on both firmware families, or in a short run on the one that it ships with. */
export const BUILDS = WAVESHARE.flatMap((model) =>
  (['ros', 'general'] as const).map((firmware) => ({ model, firmware })),
).filter(({ model, firmware }) => FULL || firmware === SHIPPED[model].family);

/** Those whose board holds the speed. */
export const REGULATED = sampleOf([
  { model: 'rasp_rover', firmware: 'ros' },
  { model: 'ugv_rover', firmware: 'ros' },
  { model: 'ugv_beast', firmware: 'ros' },
  { model: 'ugv01', firmware: 'general' },
] as const);

/** Lets time pass, and answers for how much of its start a motor still had power. */
export async function poweredFor(rig: Rig, seconds: number, each?: (step: number) => void) {
  let until = 0;
  for (let step = 1; step <= Math.round(seconds * 100); step++) {
    each?.(step);
    await rig.run(0.01);
    if (rig.board.truth.driven) until = step / 100;
  }
  return until;
}

/** Publishes at 20 Hz, and answers the extremes of the robot's travel from here, and its top speed. */
export async function travelUnder(rig: Rig, linear: number, seconds: number) {
  const { truth } = rig.board;
  const seen = { wrongWay: 0, rightWay: 0, fastest: 0 };
  let travel = 0;
  await poweredFor(rig, seconds, (step) => {
    if (step % 5 === 1) rig.command(linear);
    const speed = Math.sign(linear) * truth.velocity.linear;
    travel += speed * 0.01;
    seen.wrongWay = Math.max(seen.wrongWay, -travel);
    seen.rightWay = Math.max(seen.rightWay, travel);
    seen.fastest = Math.max(seen.fastest, speed);
  });
  return seen;
}
