import { randomBytes } from 'node:crypto';
import { GOAL_STATUS, type GetResult, type GoalId } from '../../graph/actions/types';
import { throwLater } from '../../graph/transport';
import { conformArguments } from './conform';
import { toJson } from './json';
import type { Reader } from './outlet';
import type { Peer } from './peer';
import { idIn, nameIn, Refusal, typeIn, type Operation } from './request';

interface Goal {
  operation: Operation;
  /** The action's resolved name. */
  name: string;
  request: { goal_id: GoalId; goal: unknown };
  receivedAt: number;
  isSent: boolean;
}

const MUST_READ =
  'A client must go on reading its socket, and so answer pings, while it has a goal';

/** One client's `send_action_goal` and `cancel_action_goal`. Every goal gets exactly one result. */
export class Goals {
  private readonly goals = new Set<Goal>();

  constructor(private readonly peer: Peer) {}

  send(operation: Operation): void {
    const action = nameIn(operation, 'action');
    try {
      this.goals.add(this.admit(action, operation));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.fail(operation, error.message);
    }
    this.review();
  }

  cancel(operation: Operation): void {
    const name = this.peer.directory.resolveForClient(nameIn(operation, 'action'));
    const meant = [...this.goals].filter(
      (goal) => goal.name === name && idIn(goal.operation) === idIn(operation),
    );
    if (meant.length === 0) this.peer.warn(operation, `No such goal is under way on ${name}.`);
    for (const goal of meant) this.end(goal, 'The goal was cancelled before it began.');
  }

  cancelAll(): void {
    for (const goal of this.goals) this.end(goal, 'The goal was cancelled before it began.');
  }

  /**
   * A goal begins only when a pong shows that its client is still there, with no cancel on its way,
   * and goes on only while that holds: a client that is cut off could not stop it.
   */
  review(): void {
    const { connection, limits } = this.peer;
    const lag = connection.unconfirmedMs;
    for (const goal of this.goals) {
      if (!goal.isSent && lag <= limits.lateMs) this.begin(goal).catch(throwLater);
      else if (Math.min(lag, performance.now() - goal.receivedAt) > limits.goalSilenceMs) {
        this.peer.complain(`lost its goal on ${goal.name}. ${MUST_READ}.`);
        this.end(goal, `${MUST_READ}.`);
      }
    }
  }

  private admit(action: string, operation: Operation): Goal {
    const { directory, limits } = this.peer;
    this.peer.spend();
    const name = directory.resolveForClient(action);
    const type = directory.actionTypes().get(name);
    if (!type) throw new Refusal(`This node has no action ${name}.`);
    const wanted = typeIn(operation, 'action', 'action_type') ?? type;
    if (wanted !== type) throw new Refusal(`${name} is a ${type}, not a ${wanted}.`);
    if (this.goals.size >= limits.pendingCalls) {
      throw new Refusal(`${limits.pendingCalls} goals are under way already. Wait for one.`);
    }
    const goal = conformArguments(`${type}_Goal`, operation.args);
    const request = { goal_id: { uuid: randomBytes(16) }, goal };
    return { operation, name, request, receivedAt: performance.now(), isSent: false };
  }

  private async begin(goal: Goal): Promise<void> {
    const { operation, name, request } = goal;
    goal.isSent = true;
    const feedback = this.peer.directory.outlet(`${name}/_action/feedback`);
    const reader = this.feedbackReader(goal);
    if (operation.feedback) feedback.add(reader);
    await this.call(goal, 'send_goal', request);
    const { status, result } = (await this.call(goal, 'get_result', request)) as GetResult[1];
    feedback.remove(reader);
    this.goals.delete(goal);
    this.answer(operation, { op: 'action_result', values: result, status, result: true });
  }

  private feedbackReader({ operation, request }: Goal): Reader {
    return {
      wants: () => this.peer.connection.hasRoom,
      take: ({ message }) => {
        const { goal_id, feedback } = message as { goal_id: GoalId; feedback: unknown };
        if (Buffer.compare(goal_id.uuid, request.goal_id.uuid) !== 0) return;
        this.answer(operation, { op: 'action_feedback', values: feedback });
      },
    };
  }

  /** `reason` is for a goal that has not begun. Any other gets its result from the action. */
  private end(goal: Goal, reason: string): void {
    if (goal.isSent) {
      const goal_info = { goal_id: goal.request.goal_id, stamp: { sec: 0, nanosec: 0 } };
      this.call(goal, 'cancel_goal', { goal_info });
    } else {
      this.goals.delete(goal);
      this.fail(goal.operation, reason);
    }
  }

  private call({ name }: Goal, part: string, request: unknown): unknown {
    return this.peer.directory.services.get(`${name}/_action/${part}`)?.handler(request);
  }

  private fail(operation: Operation, reason: string): void {
    const status = GOAL_STATUS.unknown;
    this.answer(operation, { op: 'action_result', values: reason, status, result: false });
  }

  private answer(operation: Operation, fields: object): void {
    this.peer.connection.send(toJson({ ...fields, id: idIn(operation), action: operation.action }));
  }
}
