import { Refusal } from '../../base/base';
import type { Actions, JointTolerance, JointTrajectory } from '../../graph/actions/types';
import { toSeconds } from '../../graph/messages';
import { SERVO } from '../../robot/description/urdf';
import { Trajectory, type Joint, type Knot } from '../../robot/trajectory';
import type { ServoGroup } from './servo-group';

export const FOLLOW = 'control_msgs/action/FollowJointTrajectory';
type Request = Pick<Actions[typeof FOLLOW][0], 'trajectory'> & Partial<Actions[typeof FOLLOW][0]>;

export const ERROR_CODE = {
  successful: 0,
  invalidGoal: -1,
  invalidJoints: -2,
  oldStamp: -3,
  pathTolerance: -4,
  goalTolerance: -5,
};

/** Further behind than at full speed, so that only a blocked joint breaks it. */
const DEFAULT_PATH_TOLERANCE = 0.35;
const DEFAULT_GOAL_SECONDS = 1.5;
/** A stamp this old is its sender's "now". */
const TRANSIT_SECONDS = 0.25;

export class TrajectoryFailure extends Refusal {
  constructor(
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}

/** A trajectory that has passed every check. The lists follow `names`. */
export interface Plan {
  names: string[];
  trajectory: Trajectory;
  pathTolerances: number[];
  goalTolerances: number[];
  /** How long after the last point the joints may take. */
  goalSeconds: number;
}

/** Moves nothing. Throws a Refusal that names the first fault. */
export function planOf(request: Request, group: ServoGroup, date: number): Plan {
  const { trajectory: message, multi_dof_trajectory, goal_time_tolerance } = request;
  const names = message.joint_names;
  const joints = jointsNamed(names, group);
  if (multi_dof_trajectory?.points.length) throw invalid('it has a multi_dof_trajectory');
  const points = knotsOf(message);

  const stamp = toSeconds(message.header.stamp);
  const isNow = stamp === 0 || (stamp <= date && stamp > date - TRANSIT_SECONDS);
  const delay = isNow ? 0 : stamp - date;
  if (delay < 0 && delay + (points.at(-1)?.time ?? Infinity) <= 0) {
    throw new TrajectoryFailure(
      ERROR_CODE.oldStamp,
      `By its stamp the trajectory is over already. Leave the stamp 0, or set the two computers' clocks.`,
    );
  }

  const goalSeconds = goal_time_tolerance ? toSeconds(goal_time_tolerance) : 0;
  const tolerances = {
    pathTolerances: tolerancesOf(request.path_tolerance, names, DEFAULT_PATH_TOLERANCE),
    goalTolerances: tolerancesOf(request.goal_tolerance, names, group.tolerance),
    goalSeconds: goalSeconds < 0 ? Infinity : goalSeconds || DEFAULT_GOAL_SECONDS,
  };
  const here = group.start();
  const start = names.map((name) => here[name] ?? NaN);
  const planned = Trajectory.plan(joints, start, points, { delay, topSpeed: SERVO.velocity });
  if ('problem' in planned) throw invalid(planned.problem);
  return { names, trajectory: planned.value, ...tolerances };
}

function invalid(problem: string): TrajectoryFailure {
  return new TrajectoryFailure(ERROR_CODE.invalidGoal, `The trajectory is refused: ${problem}.`);
}

function jointsNamed(names: readonly string[], { joints }: ServoGroup): Joint[] {
  const named = names.flatMap((name) => joints.filter((joint) => joint.name === name));
  if (names.length > 0 && new Set(named).size === names.length) return named;
  throw new TrajectoryFailure(
    ERROR_CODE.invalidJoints,
    `joint_names is ${JSON.stringify(names).slice(0, 200)}. Name one or more of ${joints.map(({ name }) => name).join(', ')}, each once.`,
  );
}

function knotsOf({ points, joint_names: { length } }: JointTrajectory): Knot[] {
  return points.map((point, index) => {
    for (const field of ['positions', 'velocities', 'accelerations', 'effort'] as const) {
      const values = Array.from(point[field]);
      if (values.length !== length && (values.length > 0 || field === 'positions')) {
        throw invalid(`point ${index} has ${values.length} ${field} for ${length} joints`);
      }
      if (!values.every(Number.isFinite)) {
        throw invalid(`point ${index} has NaN or infinity in its ${field}`);
      }
    }
    return {
      time: toSeconds(point.time_from_start),
      positions: Array.from(point.positions),
      velocities: point.velocities.length > 0 ? Array.from(point.velocities) : undefined,
    };
  });
}

/** 0 stands for the default, and -1 for none. */
function tolerancesOf(
  given: readonly JointTolerance[] | undefined,
  names: readonly string[],
  fallback: number,
): number[] {
  for (const { name, position } of given ?? []) {
    if (!names.includes(name)) {
      const text = `A tolerance is for ${JSON.stringify(name.slice(0, 64))}, which is not in joint_names.`;
      throw new TrajectoryFailure(ERROR_CODE.invalidJoints, text);
    }
    if (!(position >= 0 || position === -1)) {
      throw invalid(
        `the tolerance of ${name} is ${position}, and must be 0 or more, or -1 for none`,
      );
    }
  }
  return names.map((name) => {
    const position = given?.find((tolerance) => tolerance.name === name)?.position ?? 0;
    return position < 0 ? Infinity : position || fallback;
  });
}
