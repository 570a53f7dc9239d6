// rclnodejs's createService finds only types under srv/, so an action's three services are taken
// from an ActionServer instead. Its own state machine is never entered, and its two publishers stay
// silent beside ours: the protocol is that of actions/server.ts, as on every other graph.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** rclnodejs's classes of generated messages. */
type MessageClass = new (fields: unknown) => { serialize(): Buffer };
type Send = (server: object, header: object, response: Buffer) => void;
type Process = (header: object, request: { toPlainObject(typedArrays: boolean): unknown }) => void;

const SERVICES = {
  send_goal: ['processGoalRequest', 'SendGoalService', 'actionSendGoalResponse'],
  get_result: ['processResultRequest', 'GetResultService', 'actionSendResultResponse'],
  cancel_goal: ['processCancelRequest', 'CancelGoal', 'actionSendCancelResponse'],
} as const;
type Names = (typeof SERVICES)[keyof typeof SERVICES];

interface RclActionServer extends Record<Names[0], Process> {
  handle: object;
  typeClass: { impl: Record<Names[1], { Response: MessageClass }> };
}

export type OnRequest = (request: unknown, response: { send(response: unknown): void }) => void;

const load = createRequire(__filename);

/** The action and the part of it that a service's name stands for, if any. */
export function actionServiceOf(
  name: string,
): { action: string; part: keyof typeof SERVICES } | undefined {
  const [, action, part] = /^(.+)\/_action\/(send_goal|get_result|cancel_goal)$/.exec(name) ?? [];
  return action ? { action, part: part as keyof typeof SERVICES } : undefined;
}

/** The action servers of one node. */
export class RclActionServices {
  private readonly servers = new Map<string, RclActionServer>();

  constructor(private readonly node: object) {}

  /** False for a service that is no part of an action. `send_goal` must come first. */
  serve(name: string, type: string, onRequest: OnRequest): boolean {
    const service = actionServiceOf(name);
    if (!service) return false;
    const { action, part } = service;
    if (part === 'send_goal') this.servers.set(action, this.open(action, type));
    // Without the action's type there is no server, though CancelGoal is always installed.
    const server = this.servers.get(action);
    if (!server) return true;
    const [process, serviceClass, sender] = SERVICES[part];
    const { Response } = server.typeClass.impl[serviceClass];
    const send = addon()[sender];
    server[process] = (header, request) =>
      onRequest(request.toPlainObject(false), {
        send: (response) => send(server.handle, header, new Response(response).serialize()),
      });
    return true;
  }

  private open(action: string, sendGoalType: string): RclActionServer {
    const { ActionServer } = load('rclnodejs') as {
      ActionServer: new (node: object, type: string, name: string, run: unknown) => RclActionServer;
    };
    const type = sendGoalType.replace(/_SendGoal$/, '');
    return new ActionServer(this.node, type, action, () => undefined);
  }
}

/** Through rclnodejs's own loader, which may have chosen a prebuilt binary. */
function addon(): Record<Names[2], Send> {
  const loader = join(dirname(load.resolve('rclnodejs')), '..', 'lib', 'native_loader.js');
  return (load(loader) as { default: Record<Names[2], Send> }).default;
}
