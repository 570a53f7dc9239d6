import { throwLater } from '../../graph/transport';
import type { Service } from './directory';
import { toJson } from './json';
import type { Peer } from './peer';
import { amountIn, idIn, nameIn, Refusal, type Operation } from './request';

const LONGEST_TIMEOUT_S = 86_400;

/** One client's `call_service`. Every call gets exactly one response. */
export class Calls {
  private pending = 0;

  constructor(private readonly peer: Peer) {}

  call(operation: Operation): void {
    const name = nameIn(operation, 'service');
    let isAnswered = false;
    const respond = (result: boolean, values: unknown): void => {
      if (isAnswered) return;
      isAnswered = true;
      const id = idIn(operation);
      this.peer.connection.send(
        toJson({ op: 'service_response', id, service: name, values, result }),
      );
    };

    let admitted;
    try {
      admitted = this.admit(name, operation);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      respond(false, error.message);
      return;
    }
    const { service, request, timeout } = admitted;
    const giveUp = (): void => respond(false, `${name} did not answer within ${timeout} s.`);
    const timer = timeout > 0 ? setTimeout(giveUp, timeout * 1000).unref() : undefined;
    this.pending++;
    Promise.resolve(service.handler(request)).then((response) => {
      this.pending--;
      clearTimeout(timer);
      respond(true, response);
    }, throwLater);
  }

  private admit(
    name: string,
    operation: Operation,
  ): { service: Service; request: unknown; timeout: number } {
    const { directory, limits } = this.peer;
    // roslib names rosapi relatively, and rosapi lives in no namespace.
    const resolved = name.startsWith('rosapi/') ? `/${name}` : directory.resolveForClient(name);
    const service = directory.services.get(resolved);
    if (!service) throw new Refusal(`This node has no service ${resolved}.`);
    // A goal made in this way would outlive its client.
    if (/_(SendGoal|GetResult)$/.test(service.type)) {
      throw new Refusal(`${resolved} is part of an action. Use send_action_goal.`);
    }
    // "type" is not read, as in rosbridge: roslib 1 sends ROS 1's names in it.
    const request = service.accept(operation.args);
    if (!service.isStop(request)) {
      this.peer.spend();
      if (this.pending >= limits.pendingCalls) {
        throw new Refusal(`${limits.pendingCalls} calls are under way already. Wait for one.`);
      }
    }
    return {
      service,
      request,
      timeout: Math.min(amountIn(operation, 'timeout'), LONGEST_TIMEOUT_S),
    };
  }
}
