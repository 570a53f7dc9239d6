import type { Graph, Subscription } from '../graph/graph';
import type { Messages } from '../graph/messages';
import type { Limits } from './limits';
import { whileWanted } from './relay';
import type { Outlet } from './rosbridge/outlet';

const TYPE = 'sensor_msgs/msg/CompressedImage';

/** Passes on another node's pictures. They enter this process only while a client wants them. */
export function relayPictures(
  ros: Graph,
  topic: string,
  outlet: Outlet,
  limits: Limits,
): Subscription {
  const publisher = outlet.advertise(TYPE);
  const periodMs = 1000 / limits.picturesPerSecond;
  let dueAt = 0;
  let hasWarned = false;

  function relay(picture: Messages[typeof TYPE]): void {
    const now = performance.now();
    if (now < dueAt) return;
    // Counted from when it was due, or a 30 Hz camera's jitter would leave every third picture.
    dueAt = Math.max(dueAt, now - periodMs / 2) + periodMs;
    if (picture.data.length <= limits.pictureBytes) {
      publisher.publish(picture);
      return;
    }
    if (hasWarned) return;
    hasWarned = true;
    const size = `over ${limits.pictureBytes / 1024} KiB`;
    ros.log('warn', `The dashboard skips pictures ${size}. Lower the camera's size or quality.`);
  }

  return whileWanted(outlet, () =>
    ros.subscribe(topic, TYPE, relay, { bestEffort: true, depth: 1 }),
  );
}
