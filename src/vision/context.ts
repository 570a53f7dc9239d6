import type { ParameterStore } from '../config/store';
import type { VISION_PARAMETERS } from '../config/table/vision';
import type { CallingGraph } from '../graph/graph';
import type { Clock } from '../robot/clock';

export interface VisionContext {
  graph: CallingGraph;
  parameters: ParameterStore<typeof VISION_PARAMETERS>;
  clock: Clock;
}
