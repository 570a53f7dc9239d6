import type { Health } from '../base/base';
import { STREAM } from '../graph/graph';
import { toStamp } from '../graph/messages';
import type { Timer } from '../robot/clock';
import type { NodeContext } from './context';

const LEVELS = { ok: 0, warn: 1, error: 2 } as const;
/** A trouble that comes and goes is logged this seldom. */
const LOG_AGAIN_AFTER = 30;

/** /diagnostics once a second. The node's own troubles are logged too; a base logs its own. */
export class Diagnostics {
  latest: Health[] = [];
  private readonly timer: Timer;
  private readonly lastSeen = new Map<string, number>();

  constructor(
    private readonly context: NodeContext,
    ownHealth: () => Health[],
  ) {
    const { graph, base, clock } = context;
    const publisher = graph.advertise(
      '/diagnostics',
      'diagnostic_msgs/msg/DiagnosticArray',
      STREAM,
    );
    // The topic is shared by all robots, so the namespace is part of each name.
    const { namespace, name: nodeName } = graph.identity;
    const node = `${namespace}/${nodeName}`.replace(/^\/+/, '');
    this.timer = clock.every(1, () => {
      const own = ownHealth();
      this.logTroubles(own);
      this.latest = [...base.health(), ...own];
      if (!publisher.hasSubscribers()) return;
      publisher.publish({
        header: { stamp: toStamp(clock.date()), frame_id: '' },
        status: this.latest.map(({ name, level, message, values = {} }) => ({
          level: LEVELS[level],
          name: `${node}: ${name}`,
          message,
          hardware_id: base.robot?.model.name ?? 'not connected',
          values: Object.entries(values).map(([key, value]) => ({ key, value: String(value) })),
        })),
      });
    });
  }

  close(): void {
    this.timer.cancel();
  }

  private logTroubles(reports: Health[]): void {
    const now = this.context.clock.now();
    for (const [message, time] of this.lastSeen) {
      if (now - time > LOG_AGAIN_AFTER) this.lastSeen.delete(message);
    }
    for (const { level, message } of reports) {
      if (level === 'ok') continue;
      if (!this.lastSeen.has(message)) this.context.graph.log(level, message);
      this.lastSeen.set(message, now);
    }
  }
}
