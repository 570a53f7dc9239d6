import type { Health } from '../../base/base';

export type Trouble = Pick<Health, 'level' | 'message'>;

/** What adds to the `drive` diagnostic. */
export interface TroubleSource {
  trouble(): Trouble | undefined;
}

/** Latches the emergency stop. The text names the cause and the cure. */
export type Latch = (fault: string) => void;

/** Across a longer gap between frames nobody knows what was commanded when. */
export const LONGEST_STEP = 0.25;
