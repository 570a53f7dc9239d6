import { randomBytes } from 'node:crypto';
import { conformArguments } from '../../src/web/rosbridge/conform';
import type { Rig } from '../node/rig';

export const STATUS = { succeeded: 4, canceled: 5, aborted: 6 };
export const NO_STAMP = { sec: 0, nanosec: 0 };

/** Sends a goal on a rig's graph as a ROS client would. What `fields` leaves out takes its default. */
export function sendGoal(rig: Rig, action: string, fields: object, leftOver = false) {
  const { graph } = rig;
  const call = (part: string, request: unknown) =>
    graph.call(`${action}/_action/${part}`, request, leftOver);
  const { type } = graph.services.get(`${action}/_action/send_goal`)!;
  const defaults = conformArguments(type.replace('_SendGoal', '_Goal'), {}) as object;
  const goal_id = { uuid: randomBytes(16) };
  const goal = {
    goal_id,
    accepted: call('send_goal', { goal_id, goal: { ...defaults, ...fields } }),
    /** The result's fields and the status, once there are any. */
    outcome: undefined as any,
    feedback: () =>
      graph
        .all(`${action}/_action/feedback`)
        .filter((message) => goal_id.uuid.equals(message.goal_id.uuid))
        .map(({ feedback }) => feedback),
    cancel: () => call('cancel_goal', { goal_info: { goal_id, stamp: NO_STAMP } }),
    /** Lets time pass until the goal has ended. */
    async ended(onStep = () => {}) {
      for (let step = 0; step < 6000 && !goal.outcome; step++) {
        await rig.run(0.02);
        onStep();
      }
      return goal.outcome;
    },
  };
  void call('get_result', { goal_id }).then(
    ({ status, result }) => (goal.outcome = { status, ...result }),
  );
  return goal;
}

/** How far the robot truly went, ahead and to the side, and how far it turned. */
export async function moved(rig: Rig, goal: ReturnType<typeof sendGoal>) {
  const from = rig.board.truth.pose;
  const outcome = await goal.ended();
  await rig.run(1);
  const { x, y, yaw } = rig.board.truth.pose;
  const [dx, dy, cos, sin] = [x - from.x, y - from.y, Math.cos(from.yaw), Math.sin(from.yaw)];
  return { outcome, ahead: dx * cos + dy * sin, aside: dy * cos - dx * sin, turn: yaw - from.yaw };
}
