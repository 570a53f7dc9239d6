import { GraphError, type NodeIdentity } from '../../graph/graph';
import { resolveName } from '../../graph/names';
import { Inlet } from './inlet';
import { Outlet } from './outlet';
import { Refusal } from './request';

export interface Service {
  type: string;
  /** Checks a client's arguments, and answers them as the handler's request. */
  accept(args: unknown): unknown;
  /** Such a request is never turned away for load. */
  isStop(request: unknown): boolean;
  handler(request: unknown): unknown;
}

export function isActionPart(name: string): boolean {
  return name.includes('/_action/');
}

/** All that clients can reach, by fully resolved name. */
export class Directory {
  readonly outlets = new Map<string, Outlet>();
  readonly inlets = new Map<string, Inlet>();
  readonly services = new Map<string, Service>();

  constructor(readonly identity: NodeIdentity) {}

  /** An absolute name is the one that ROS shows. Any other means what it means to the node. */
  resolveForClient(name: string): string {
    try {
      return resolveName(
        name,
        name.startsWith('/') ? { ...this.identity, remaps: [] } : this.identity,
      );
    } catch (error) {
      throw error instanceof GraphError ? new Refusal(error.message) : error;
    }
  }

  outlet(name: string): Outlet {
    const outlet = this.outlets.get(name) ?? new Outlet();
    this.outlets.set(name, outlet);
    return outlet;
  }

  inlet(name: string): Inlet {
    const inlet = this.inlets.get(name) ?? new Inlet(name);
    this.inlets.set(name, inlet);
    return inlet;
  }

  /** Forgets a name that only clients had used, or they could fill the memory with names. */
  tidy(name: string): void {
    const outlet = this.outlets.get(name);
    if (!outlet?.type && !outlet?.isWanted) this.outlets.delete(name);
    if (!this.inlets.get(name)?.isInUse) this.inlets.delete(name);
  }

  actionTypes(): Map<string, string> {
    const entrances = [...this.services].filter(([name]) => name.endsWith('/_action/send_goal'));
    return new Map(
      entrances.map(([name, { type }]) => [
        name.replace(/\/_action\/\w+$/, ''),
        type.replace(/_SendGoal$/, ''),
      ]),
    );
  }
}
