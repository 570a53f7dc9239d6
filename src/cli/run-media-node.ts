import type { ParameterStore } from '../config/store';
import type { ROS_PARAMETERS } from '../config/table/ros';
import type { CallingGraph } from '../graph/graph';
import { serveParameters } from '../graph/parameter-services';
import { openGraph } from './open-graph';
import type { NodeOptions } from './options';

/** Runs the camera, sound or vision node until a signal ends it. `start` answers what ends the node. */
export async function runMediaNode<Table extends typeof ROS_PARAMETERS>(
  { parameters, identity }: NodeOptions<Table>,
  start: (graph: CallingGraph, parameters: ParameterStore<Table>) => () => Promise<void>,
): Promise<void> {
  // The handlers stay, so that a second Ctrl-C cannot cut the finishing of a recording short.
  const signalled = new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, resolve);
  });
  // After a hang-up the terminal is gone, and a write to it must not do so either.
  process.stderr.on('error', () => undefined);
  const graph = await openGraph(identity, parameters);
  process.on('exit', () => void graph.close());
  const end = start(graph, parameters);
  serveParameters(graph, parameters);
  await signalled;
  await end();
  await graph.close();
  process.exit(0);
}
