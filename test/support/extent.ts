/** CI sets it. Without it the longest tests are shorter or skipped, so that a run takes minutes. */
export const FULL = process.env.UGV_TEST_FULL === '1';

/** For cases that differ only in the robot: all of them, or in a short run every second one. */
export function sampleOf<Case>(cases: readonly Case[]) {
  return cases.filter((_, index) => FULL || index % 2 === 0);
}
