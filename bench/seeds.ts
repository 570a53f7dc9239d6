import { createRig, type Rig, type RigOptions } from '../test/node/rig';

export const SEEDS = 40;

export interface Seeds {
  seeds?: number;
}

export async function overSeeds<Result>(
  seeds: number,
  run: (seed: number) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (let seed = 1; seed <= seeds; seed++) results.push(await run(seed));
  return results;
}

export function worst<Key extends string>(runs: Record<Key, number>[], key: Key): number {
  return Math.max(...runs.map((run) => run[key]));
}

/** Publishes nothing. The seed also shifts the commands against the firmware's loop. */
export async function quietRig({ settle = 3, ...options }: RigOptions): Promise<Rig> {
  const rig = await createRig({ ...options, settle: 0 });
  rig.graph.listening = false;
  const { seed = 0 } = options.board || {};
  await rig.run(settle - ((seed * 0.0618) % 0.1));
  return rig;
}
