import { fromMessage } from '../graph/parameter-messages';
import type { VisionStatus } from '../graph/vision-types';
import type { VisionContext } from './context';

const GROUP = 'vision.';

/**
 * `vision/status` and `vision/set`, for the dashboard. Unlike the parameter services they do not
 * depend on the node's name, and reach only the live `vision.*` parameters. Answers what ends them.
 */
export function offerRemoteControl(
  { graph, parameters, clock }: VisionContext,
  describe: () => Omit<VisionStatus, 'settings'>,
): () => void {
  const topic = graph.advertise('vision/status', 'std_msgs/msg/String', { latched: true });
  function publish(): void {
    const live = parameters
      .entries()
      .filter(({ name, spec }) => name.startsWith(GROUP) && spec.live);
    const settings = Object.fromEntries(live.map(({ name, value }) => [name, value]));
    topic.publish({ data: JSON.stringify({ settings, ...describe() }) });
  }

  graph.serve('vision/set', 'rcl_interfaces/srv/SetParametersAtomically', (request, leftOver) => {
    const foreign = request.parameters.find(({ name }) => !name.startsWith(GROUP));
    const changes = request.parameters.map(
      ({ name, value }) => [name, fromMessage(value)] as const,
    );
    let reason = leftOver ? 'This was asked before the node started; ask again' : undefined;
    reason ??= foreign ? `${foreign.name} is not a vision setting` : parameters.update(changes);
    return { result: { successful: reason === undefined, reason: reason ?? '' } };
  });
  parameters.onChange(publish);
  const timer = clock.every(0.5, publish);
  return () => timer.cancel();
}
