/** CI sets it. Without it the longest tests are shorter or skipped, so that a run takes minutes. */
export const FULL = process.env.UGV_TEST_FULL === '1';
