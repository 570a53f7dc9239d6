import { fieldsOf, type Field } from '../definitions';
import type { Graph, Publisher } from '../graph';
import { toSeconds, toStamp, type Messages } from '../messages';
import { resolveName } from '../names';
import {
  GOAL_STATUS,
  type Actions,
  type ActionType,
  type CancelGoal,
  type GetResult,
  type GoalId,
  type GoalInfo,
  type SendGoal,
} from './types';

export type Ending = 'succeeded' | 'canceled' | 'aborted';

/** An accepted goal. One that cannot be done is aborted, since a rejection carries no reason. */
export interface Goal<Type extends ActionType> {
  readonly request: Actions[Type][0];
  /** To be set by whoever carries the goal out. It must lead to `end`. */
  onCancel?: () => void;
  /** To be called all the while, for the status as well as for the feedback. */
  report(feedback: Actions[Type][2]): void;
  /** Only the first call counts, and answers true. */
  end(ending: Ending, result: Actions[Type][1]): boolean;
}

interface Entry {
  info: GoalInfo;
  status: number;
  cancel(): void;
  answer: Promise<GetResult[1]>;
}

/** A client asks for its result at once, so this only has to outlast a burst of goals. */
const FINISHED_KEPT = 64;
/**
 * A client drops a status that overtakes its goal's acceptance, and `ros2 action send_goal` cancels
 * at Ctrl-C only a goal that it knows to be executing.
 */
const RESTATE_SECONDS = 0.2;
const CANCEL_CODE = { none: 0, rejected: 1, unknownGoal: 2, goalTerminated: 3 };

/** The three services and two topics of a ROS 2 action, on any graph. */
export class ActionServer<Type extends ActionType> {
  /** By goal id, oldest first. */
  private readonly entries = new Map<string, Entry>();
  private readonly feedback: Publisher<Messages[`${ActionType}_FeedbackMessage`]>;
  private readonly statuses: Publisher<Messages['action_msgs/msg/GoalStatusArray']>;
  private statedAt = 0;

  /** `date` gives the seconds since 1970. */
  constructor(
    private readonly graph: Graph,
    private readonly name: string,
    private readonly type: Type,
    private readonly start: (goal: Goal<Type>) => void,
    private readonly date: () => number,
  ) {
    const resolved = resolveName(name, graph.identity);
    const isRemapped = resolved !== resolveName(name, { ...graph.identity, remaps: [] });
    const prefix = `${isRemapped ? resolved : name}/_action`;
    const action: ActionType = type;
    graph.serve(`${prefix}/send_goal`, `${action}_SendGoal`, (request, leftOver) =>
      this.accept(request, leftOver),
    );
    graph.serve(`${prefix}/get_result`, `${action}_GetResult`, (request) => this.resultOf(request));
    graph.serve(`${prefix}/cancel_goal`, 'action_msgs/srv/CancelGoal', (request) =>
      this.cancel(request),
    );
    this.feedback = graph.advertise(`${prefix}/feedback`, `${action}_FeedbackMessage`);
    this.statuses = graph.advertise(`${prefix}/status`, 'action_msgs/msg/GoalStatusArray', {
      latched: true,
    });
  }

  private accept({ goal_id, goal: request }: SendGoal[0], leftOver = false): SendGoal[1] {
    const stamp = toStamp(this.date());
    if (leftOver) {
      const text = `A goal for ${this.name} was made before this node started, and was rejected. If that happens to new goals, set the two computers' clocks.`;
      this.graph.log('warn', text);
    }
    if (leftOver || this.entries.has(keyOf(goal_id))) return { accepted: false, stamp };

    const id = { uuid: Uint8Array.from(goal_id.uuid) };
    let settle: (answer: GetResult[1]) => void;
    const entry: Entry = {
      info: { goal_id: id, stamp },
      status: GOAL_STATUS.executing,
      cancel: () => goal.onCancel?.(),
      answer: new Promise((resolve) => (settle = resolve)),
    };
    const goal: Goal<Type> = {
      request: request as Actions[Type][0],
      report: (fields) => {
        if (isFinished(entry)) return;
        if (Math.abs(this.date() - this.statedAt) > RESTATE_SECONDS) this.publishStatuses();
        if (!this.feedback.hasSubscribers()) return;
        const feedback = { ...blank(fieldsOf(`${this.type}_Feedback`)), ...fields };
        this.feedback.publish({ goal_id: id, feedback });
      },
      end: (ending, result) => {
        if (isFinished(entry)) return false;
        entry.status = GOAL_STATUS[ending];
        settle({ status: entry.status, result });
        this.publishStatuses();
        return true;
      },
    };
    this.entries.set(keyOf(id), entry);
    this.publishStatuses();
    this.start(goal);
    return { accepted: true, stamp };
  }

  private resultOf({ goal_id }: GetResult[0]): GetResult[1] | Promise<GetResult[1]> {
    const known = this.entries.get(keyOf(goal_id))?.answer;
    return known ?? { status: GOAL_STATUS.unknown, result: blank(fieldsOf(`${this.type}_Result`)) };
  }

  /** An id names one goal, a stamp all that were accepted by then, and neither all. */
  private cancel({ goal_info: { goal_id, stamp } }: CancelGoal[0]): CancelGoal[1] {
    const hasId = goal_id.uuid.some((byte) => byte !== 0);
    const named = this.entries.get(keyOf(goal_id));
    const until = toSeconds(stamp) || (hasId ? -Infinity : Infinity);
    const chosen = [...this.entries.values()].filter(
      (entry) => !isFinished(entry) && (entry === named || toSeconds(entry.info.stamp) <= until),
    );
    if (chosen.length === 0) {
      const forId = named ? CANCEL_CODE.goalTerminated : CANCEL_CODE.unknownGoal;
      return { return_code: hasId ? forId : CANCEL_CODE.rejected, goals_canceling: [] };
    }
    for (const entry of chosen) entry.status = GOAL_STATUS.canceling;
    this.publishStatuses();
    for (const entry of chosen) entry.cancel();
    return { return_code: CANCEL_CODE.none, goals_canceling: chosen.map(({ info }) => info) };
  }

  private publishStatuses(): void {
    const finished = [...this.entries].filter(([, entry]) => isFinished(entry));
    const status_list = [...this.entries.values()].map(({ info, status }) => ({
      goal_info: info,
      status,
    }));
    this.statuses.publish({ status_list });
    this.statedAt = this.date();
    for (const [key] of finished.slice(0, -FINISHED_KEPT)) this.entries.delete(key);
  }
}

function keyOf({ uuid }: GoalId): string {
  return Buffer.from(uuid).toString('hex');
}

function isFinished({ status }: Entry): boolean {
  return status >= GOAL_STATUS.succeeded;
}

/** A message with nothing set. Results and feedback hold no fixed arrays. */
function blank(fields: readonly Field[]): Record<string, unknown> {
  const valueOf = ({ type, array, fields: inner, default: fallback = 0 }: Field): unknown => {
    if (array !== undefined) return [];
    if (inner) return blank(inner);
    if (type === 'string') return '';
    return type === 'bool' ? false : fallback;
  };
  return Object.fromEntries(fields.map((field) => [field.name, valueOf(field)]));
}
