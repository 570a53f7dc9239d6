import type { Outcome, SetParametersResult } from '../../../graph/services';
import type { VisionStatus } from '../../../graph/vision-types';
import type { Bridge } from './bridge';
import { Topic } from './topic';
import { Value } from './value';

type Setting = boolean | string | string[];

/** What the page knows of the vision node, and how it changes its settings. */
export class Vision {
  readonly status = new Topic<VisionStatus>(3);
  /** Whether the node draws what it sees into the pictures. */
  readonly isLooking = new Value(false);
  /** The colour setting that the next click on the picture fills. */
  readonly picking = new Value<string | undefined>(undefined);

  constructor(private readonly bridge: Bridge) {
    bridge.subscribe('vision/status', 0, ({ data }: { data: string }) => {
      const status = JSON.parse(data) as VisionStatus;
      this.status.receive(status);
      this.isLooking.set(status.running.length > 0);
    });
    this.status.staleFor.watch((seconds) => {
      if (seconds > 0) this.isLooking.set(false);
    });
  }

  /** All or none. */
  async set(settings: Record<string, Setting>): Promise<Outcome> {
    const parameters = Object.entries(settings).map(([name, value]) => ({
      name,
      value: toMessage(value),
    }));
    const answer = (await this.bridge.call('vision/set', { parameters })) as Outcome & {
      result?: SetParametersResult;
    };
    return answer.result
      ? { success: answer.result.successful, message: answer.result.reason }
      : answer;
  }
}

/** With the numbers of rcl_interfaces/msg/ParameterType. */
function toMessage(value: Setting): object {
  if (typeof value === 'boolean') return { type: 1, bool_value: value };
  if (typeof value === 'string') return { type: 4, string_value: value };
  return { type: 9, string_array_value: value };
}
