/** The T that sets the gains of the wheels' speed control. */
export const SET_GAINS = 2;
export const FACTORY_GAINS = '{"T":2,"P":20,"I":2000,"D":0}\n';

/**
 * The heartbeat only asks for a speed of zero, and the power then falls as the integrator runs down:
 * never at I 0, and for over 6 s at I 200. Within these bounds it is gone in 3 s on every model.
 * They are the range that was measured; far higher gains make the wheels hunt.
 */
const SAFE_GAINS = {
  P: { min: 0, max: 200 },
  I: { min: 1000, max: 4000 },
  D: { min: 0, max: 10 },
} as const;

/** For a T:2 as the firmware reads it, where what is missing or no number counts as 0. */
export function gainsProblem(command: Readonly<Record<string, unknown>>): string | undefined {
  for (const [key, { min, max }] of Object.entries(SAFE_GAINS)) {
    const gain = Number(command[key]) || 0;
    if (gain < min || gain > max) {
      return `${key} is ${gain}, with which the board's heartbeat may not stop the wheels; it must be from ${min} to ${max}.`;
    }
  }
  return undefined;
}
