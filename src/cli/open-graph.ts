import type { Parameters } from '../config/parameter';
import type { ROS_PARAMETERS } from '../config/table/ros';
import { addonProblem } from '../graph/dds/addon';
import { GraphError, type CallingGraph, type NodeIdentity } from '../graph/graph';
import { resolveName } from '../graph/names';
import { isRosSourced, rclnodejsProblem } from '../graph/rcl/rclnodejs';

type RosParameters = Parameters<typeof ROS_PARAMETERS>;

export interface TransportChoice {
  name: 'rclnodejs' | 'embedded';
  /** Why it cannot run, with the cure. */
  problem: string | undefined;
}

/** Which transport would run. Loads neither. */
export function chooseTransport(parameters: RosParameters): TransportChoice {
  const wanted = parameters.get('transport');
  return wanted === 'rclnodejs' || (wanted === 'auto' && isRosSourced())
    ? { name: 'rclnodejs', problem: rclnodejsProblem() }
    : { name: 'embedded', problem: addonProblem() };
}

export async function openGraph(
  identity: NodeIdentity,
  parameters: RosParameters,
): Promise<CallingGraph> {
  const { name, problem } = chooseTransport(parameters);
  if (problem) throw new GraphError(problem);
  // A bad remapping is found here, and not halfway through the node's start.
  for (const { to } of identity.remaps) resolveName(to, identity);

  const { RosGraph } = await import('../graph/ros-graph');
  if (name === 'rclnodejs') {
    const { RclTransport } = await import('../graph/rcl/rcl-transport');
    return new RosGraph(identity, await RclTransport.open(identity));
  }
  const { DdsTransport } = await import('../graph/dds/dds-transport');
  return new RosGraph(
    identity,
    new DdsTransport(identity, parameters.get('embedded.graph_format')),
  );
}
