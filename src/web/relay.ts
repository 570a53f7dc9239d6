import type { Graph, Subscription } from '../graph/graph';
import type { Outlet } from './rosbridge/outlet';

/** Making a DDS reader is slow, so a client that comes and goes must not cause one each time. */
const LINGER_MS = 1000;

const LOG = 'rcl_interfaces/msg/Log';

/** Passes on /rosout. Foxglove takes a server without it for one of ROS 1, and reads nothing. */
export function relayLog(ros: Graph, outlet: Outlet): Subscription {
  const publisher = outlet.advertise(LOG);
  return whileWanted(outlet, () =>
    ros.subscribe('/rosout', LOG, (line) => publisher.publish(line), { latched: true, depth: 100 }),
  );
}

/** Holds a subscription on the ROS side only while a client wants the outlet. */
export function whileWanted(outlet: Outlet, subscribe: () => Subscription): Subscription {
  let source: Subscription | undefined;
  let lingering: NodeJS.Timeout | undefined;

  function unsubscribe(): void {
    source?.close();
    source = undefined;
  }

  outlet.onDemand = (isWanted) => {
    clearTimeout(lingering);
    if (isWanted) source ??= subscribe();
    else lingering = setTimeout(unsubscribe, LINGER_MS);
  };
  return {
    close() {
      outlet.onDemand = undefined;
      clearTimeout(lingering);
      unsubscribe();
    },
  };
}
