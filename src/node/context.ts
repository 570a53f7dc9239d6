import type { Base } from '../base/base';
import type { DriverParameters } from '../config/table/driver';
import type { Graph } from '../graph/graph';
import type { Lidar } from '../lidar/lidar';
import type { Clock } from '../robot/clock';
import type { Kept } from '../robot/kept';

/** What every part of the node works with. */
export interface NodeContext {
  base: Base;
  /** The driver's own, where it has one. */
  lidar?: Lidar;
  graph: Graph;
  parameters: DriverParameters;
  clock: Clock;
  kept: Kept;
}

export function frameName({ parameters }: NodeContext, link: string): string {
  return parameters.get('frame_prefix') + link;
}
