import { conformMessage, isKnownMessage } from './conform';
import type { Inlet } from './inlet';
import { isRecord } from './json';
import type { Peer } from './peer';
import { idIn, nameIn, Refusal, typeIn, type Operation } from './request';
import { isVelocityType, moves, STAMPED, standstill, TWIST, type Velocity } from './velocity';

/** One client's `advertise`, `publish` and `unadvertise`, and the stop that it owes the robot. */
export class Publications {
  private readonly advertised = new Map<string, { type: string; ids: Set<unknown> }>();
  /** Where this client's last word was a velocity that moves. */
  private readonly driving = new Set<Inlet>();
  /** The first velocity after a pause, while it waits to see whether a backlog follows. */
  private held: NodeJS.Timeout | undefined;
  private heldSince: number | undefined;

  constructor(private readonly peer: Peer) {}

  advertise(operation: Operation): void {
    const { directory, limits } = this.peer;
    const name = this.topicIn(operation);
    const type = typeIn(operation, 'msg');
    if (!type || !isKnownMessage(type)) {
      throw new Refusal(`"type" must be a message type that this node knows, such as ${TWIST}.`);
    }
    const count = [...this.advertised.values()].reduce((sum, { ids }) => sum + ids.size, 0);
    const ids = this.advertised.get(name)?.ids ?? new Set();
    if (!ids.has(idIn(operation)) && count >= limits.topicsPerClient) {
      throw new Refusal(`A client may have ${limits.topicsPerClient} advertisements. End one.`);
    }
    // Kept even if it is refused below: the node may subscribe to it later.
    this.advertised.set(name, { type, ids: ids.add(idIn(operation)) });
    directory.inlet(name).setPublisher(this, type);
    this.listeningInlet(name, type);
  }

  unadvertise(operation: Operation): void {
    const name = this.topicIn(operation);
    const id = idIn(operation);
    const ids = this.advertised.get(name)?.ids;
    ids?.delete(id);
    if (id === undefined || !ids?.size) this.end(name);
  }

  publish(operation: Operation): void {
    const name = this.topicIn(operation);
    const advertised = this.advertised.get(name)?.type;
    const { inlet, type } = this.listeningInlet(name, advertised);
    if (isVelocityType(type)) {
      this.drive(inlet, operation.msg, advertised);
      return;
    }
    this.peer.spend();
    inlet.deliver(conformMessage(type, operation.msg));
  }

  get isDriving(): boolean {
    return this.driving.size > 0;
  }

  halt(): void {
    clearTimeout(this.held);
    for (const inlet of this.driving) this.stop(inlet);
  }

  close(): void {
    this.halt();
    for (const name of this.advertised.keys()) this.end(name);
  }

  private drive(inlet: Inlet, message: unknown, advertised: string | undefined): void {
    clearTimeout(this.held);
    let velocity: Velocity;
    try {
      const type = advertised ?? (isRecord(message) && 'twist' in message ? STAMPED : TWIST);
      velocity = conformMessage(type, message) as Velocity;
    } catch (error) {
      this.stop(inlet);
      throw error instanceof Refusal
        ? new Refusal(`${error.message} The robot was stopped.`)
        : error;
    }
    const { connection, limits } = this.peer;
    const since = connection.catchingUpSince;
    const isBacklog = since !== undefined && since === this.heldSince;
    this.heldSince = since;
    if (!moves(velocity)) {
      this.deliver(inlet, velocity);
      return;
    }
    if (connection.isLate) {
      this.halt();
      throw new Refusal(
        'The command came too late to be obeyed: the connection is too slow, or the client has subscribed and does not read.',
      );
    }
    this.peer.spend();
    if (since === undefined) this.deliver(inlet, velocity);
    else if (!isBacklog)
      this.held = setTimeout(() => this.deliver(inlet, velocity), limits.catchUpMs);
  }

  private deliver(inlet: Inlet, velocity: Velocity): void {
    if (moves(velocity)) this.driving.add(inlet);
    else this.driving.delete(inlet);
    inlet.deliver(velocity);
  }

  private stop(inlet: Inlet): void {
    this.driving.delete(inlet);
    if (isVelocityType(inlet.type)) inlet.deliver(standstill());
  }

  private end(name: string): void {
    clearTimeout(this.held);
    const inlet = this.peer.directory.inlets.get(name);
    if (inlet && this.driving.has(inlet)) this.stop(inlet);
    this.advertised.delete(name);
    inlet?.setPublisher(this, undefined);
    this.peer.directory.tidy(name);
  }

  private topicIn(operation: Operation): string {
    return this.peer.directory.resolveForClient(nameIn(operation, 'topic'));
  }

  private listeningInlet(name: string, offered?: string): { inlet: Inlet; type: string } {
    const inlet = this.peer.directory.inlets.get(name);
    if (!inlet?.type) throw new Refusal(`This node does not listen to ${name}.`);
    const { type } = inlet;
    if (offered === undefined || offered === type) return { inlet, type };
    if (this.driving.has(inlet)) this.stop(inlet);
    throw new Refusal(`${name} is read as ${type}, not ${offered}.`);
  }
}
