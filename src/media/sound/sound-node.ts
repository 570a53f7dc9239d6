import type { SoundParameters } from '../../config/table/sound';
import type { Graph } from '../../graph/graph';
import { messageOf, outcomeOf } from '../fault';
import { publishStatus } from '../../graph/status';
import { BatteryWarning } from './battery-warning';
import { renderFile, renderSpeech } from './render';
import { SoundQueue } from './sound-queue';

/** Starts the `ugv_sound` node on a graph. Answers a function that ends it. */
export function startSound(graph: Graph, parameters: SoundParameters): () => Promise<void> {
  const queue = new SoundQueue(parameters, graph);
  const say = (text: string, urgent = false): Promise<string> =>
    queue.add((signal) => renderSpeech(text, parameters, signal), { urgent });

  graph.serve('sound/say', 'ugv_base/srv/Say', ({ text }) => outcomeOf(() => say(text)));
  graph.serve('sound/play', 'ugv_base/srv/PlaySound', ({ file }) =>
    outcomeOf(() => queue.add((signal) => renderFile(file, parameters, signal))),
  );
  graph.serve('sound/stop', 'std_srvs/srv/Trigger', () =>
    outcomeOf(() => queue.stop().then(() => 'Stopped')),
  );

  const warning = new BatteryWarning();
  const battery = graph.subscribe(
    'battery_state',
    'sensor_msgs/msg/BatteryState',
    (state) => {
      if (!warning.isDue(state, parameters.get('sound.low_battery'))) return;
      const percent = String(Math.round(state.percentage * 100));
      const text = parameters.get('sound.low_battery_text').replaceAll('{percent}', percent);
      say(text, true).catch((error: unknown) => {
        graph.log('warn', `"${text}" was not spoken. ${messageOf(error)}`);
      });
    },
    { depth: 1, bestEffort: true },
  );

  const endStatus = publishStatus(graph, 'sound', () => ({
    level: queue.fault ? 'error' : 'ok',
    message: queue.fault ?? 'Ready',
    values: { queued: queue.length },
  }));
  graph.log('info', 'Sound is ready.');

  return async () => {
    endStatus();
    battery.close();
    await queue.stop();
  };
}
