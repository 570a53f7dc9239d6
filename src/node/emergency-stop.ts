import { ignoreRefusal, Refusal, type Health } from '../base/base';
import type { Publisher } from '../graph/graph';
import type { Messages } from '../graph/messages';
import type { NodeContext } from './context';
import type { Driving } from './driving';
import { serve } from './services/serve';
import type { Trouble, TroubleSource } from './watch/trouble';

/** Something besides the wheels that moves. */
export interface Mover {
  /** Ends its goal with `reason`, and holds it where it is. Does nothing if it is not fitted. */
  halt(reason: string): Promise<void>;
}

const SUBJECT = 'emergency-stop';
const PRESSED = 'The emergency stop was pressed.';
const STOPPED = 'The emergency stop is on. Release it by calling emergency_stop with data: false.';
const FROM_BEFORE = 'The emergency stop was on when the driver last ended, so it still is.';

/** `fault` is what latched it, unless a caller did. */
interface Latched {
  fault?: string;
}

function parseLatched(value: unknown): Latched {
  const { fault } = Object(value) as Record<string, unknown>;
  return typeof fault === 'string' ? { fault } : {};
}

export function refuseIfStopped(driving: Driving): void {
  if (driving.emergencyStopped) throw new Refusal(STOPPED);
}

/** The `emergency_stop` service and the `emergency_stopped` topic. The latch outlasts a crash. */
export class EmergencyStop implements TroubleSource {
  private readonly state: Publisher<Messages['std_msgs/msg/Bool']>;
  private latched: Latched | undefined;
  private closed = false;

  constructor(
    private readonly context: NodeContext,
    private readonly driving: Driving,
    private readonly movers: readonly Mover[],
  ) {
    const { graph, base, kept } = context;
    this.latched = kept.read(SUBJECT, parseLatched);
    if (this.latched) {
      driving.setEmergencyStop(true);
      graph.log('warn', FROM_BEFORE);
    }
    this.state = graph.advertise('emergency_stopped', 'std_msgs/msg/Bool', { latched: true });
    this.state.publish({ data: this.latched !== undefined });
    serve(context, 'emergency_stop', 'std_srvs/srv/SetBool', ({ data }) => this.set(data), {
      neverTooLate: ({ data }) => data,
    });
    // A slow move may have gone on while the link was down.
    base.on('connected', () => {
      if (this.latched) this.haltMovers(PRESSED);
    });
  }

  /** For a fault that the driver has seen for itself. The first one is the one to mend. */
  trip(fault: string): void {
    if (this.latched?.fault !== undefined || this.closed) return;
    this.latch({ fault });
  }

  /** Ending the driver on purpose releases the latch for its next start. A crash does not. */
  close({ onPurpose }: { onPurpose: boolean }): void {
    if (onPurpose && this.latched) this.context.kept.write(SUBJECT, undefined);
    this.closed = true;
  }

  health(): Health {
    const name = 'emergency_stop';
    if (!this.latched) return { name, level: 'ok', message: 'Released.' };
    return { name, ...(this.trouble() ?? { level: 'warn', message: STOPPED }) };
  }

  trouble(): Trouble | undefined {
    const fault = this.latched?.fault;
    return fault === undefined ? undefined : { level: 'error', message: `${fault} ${STOPPED}` };
  }

  /** What the service does. Answers its message. */
  set(stopped: boolean): string {
    if (this.closed) {
      if (stopped) return 'Stopped.';
      throw new Refusal('The driver is stopping.');
    }
    if (stopped) {
      this.latch(this.latched ?? {});
      return this.context.base.robot ? 'Stopped.' : 'Latched. The board is not connected.';
    }
    this.driving.setEmergencyStop(false);
    this.change(undefined);
    return 'Released. The robot waits for a new command.';
  }

  private latch(latched: Latched): void {
    const reason = latched.fault ?? PRESSED;
    this.driving.setEmergencyStop(true, reason);
    this.haltMovers(reason);
    this.change(latched);
  }

  /** The file is written last, so that a slow card delays no stop. */
  private change(latched: Latched | undefined): void {
    const before = this.latched;
    if (latched === before) return;
    this.latched = latched;
    if (!before || !latched) this.state.publish({ data: latched !== undefined });
    this.context.kept.write(SUBJECT, latched);
  }

  private haltMovers(reason: string): void {
    for (const mover of this.movers) mover.halt(reason).catch(ignoreRefusal);
  }
}
