import { STREAM, type Graph } from './graph';
import { toStamp } from './messages';

const LEVELS = { ok: 0, warn: 1, error: 2 } as const;

export interface Status {
  level: keyof typeof LEVELS;
  message: string;
  values?: Record<string, string | number>;
}

/** Publishes one diagnostic every second. Answers a function that ends it. */
export function publishStatus(graph: Graph, task: string, read: () => Status): () => void {
  const publisher = graph.advertise('/diagnostics', 'diagnostic_msgs/msg/DiagnosticArray', STREAM);
  // The topic is shared by all robots, so the namespace is part of the name.
  const node = `${graph.identity.namespace}/${graph.identity.name}`.replace(/^\/+/, '');
  const timer = setInterval(() => {
    const { level, message, values = {} } = read();
    publisher.publish({
      header: { stamp: toStamp(Date.now() / 1000), frame_id: '' },
      status: [
        {
          level: LEVELS[level],
          name: `${node}: ${task}`,
          message,
          hardware_id: task,
          values: Object.entries(values).map(([key, value]) => ({ key, value: String(value) })),
        },
      ],
    });
  }, 1000);
  return () => clearInterval(timer);
}
