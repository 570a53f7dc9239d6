import type { CallingGraph, Graph, Subscription } from '../graph/graph';
import type { Outcome } from '../graph/services';
import type { Limits } from './limits';
import { relayPictures } from './picture-relay';
import { whileWanted } from './relay';
import type { Outlet } from './rosbridge/outlet';

const PICTURES = ['camera/image_raw/compressed', 'vision/image/compressed'];
const SET = 'rcl_interfaces/srv/SetParametersAtomically';

/** What clients reach of the camera and vision nodes. Nothing else of theirs is passed on. */
export function relayMedia(
  ros: CallingGraph,
  clients: Pick<Graph, 'serve'>,
  outletOf: (topic: string) => Outlet,
  limits: Limits,
): Subscription[] {
  const failure = (error: unknown): Outcome => ({
    success: false,
    message: (error as Error).message,
  });
  clients.serve('camera/snapshot', 'std_srvs/srv/Trigger', (request) =>
    ros.call('camera/snapshot', 'std_srvs/srv/Trigger', request).catch(failure),
  );
  clients.serve('camera/record', 'std_srvs/srv/SetBool', (request) =>
    ros.call('camera/record', 'std_srvs/srv/SetBool', request).catch(failure),
  );
  // The vision node refuses every name but its live `vision.*`.
  clients.serve('vision/set', SET, (request) =>
    ros.call('vision/set', SET, request).catch((error: unknown) => ({
      result: { successful: false, reason: failure(error).message },
    })),
  );

  function relay(
    topic: string,
    type: `std_msgs/msg/${'Bool' | 'String'}`,
    latched: boolean,
  ): Subscription {
    const outlet = outletOf(topic);
    const publisher = outlet.advertise(type, { latched });
    return whileWanted(outlet, () =>
      ros.subscribe(topic, type, (message) => publisher.publish(message), { latched: true }),
    );
  }

  return [
    ...PICTURES.map((topic) => relayPictures(ros, topic, outletOf(topic), limits)),
    relay('camera/recording', 'std_msgs/msg/Bool', true),
    // It is repeated while the node runs, and an old one would claim that it still does.
    relay('vision/status', 'std_msgs/msg/String', false),
  ];
}
