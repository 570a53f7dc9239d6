import { setTimeout as delay } from 'node:timers/promises';

/** What rmw_fastrtps says when it has a client's request, but has not yet matched its reader. */
const UNMATCHED = 'client will not receive response';
/** Each try can hold the event loop for 0.1 s. */
const TRIES = 4;
const PAUSE_MILLISECONDS = 300;

/** Sends a reply, and again while its client is unmatched. One that never is has gone, which is no fault. */
export async function sendReply(send: () => void): Promise<void> {
  for (let tried = 1; tried <= TRIES; tried++) {
    try {
      send();
      return;
    } catch (error) {
      if (!String(error).includes(UNMATCHED)) throw error;
    }
    await delay(PAUSE_MILLISECONDS, undefined, { ref: false });
  }
}
