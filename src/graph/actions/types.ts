// ROS actions as plain objects, and the services and messages that carry them.
import type { Header, Numbers, Quaternion, Time, Vector3 } from '../messages';

export interface JointTrajectoryPoint {
  positions: Numbers;
  velocities: Numbers;
  accelerations: Numbers;
  effort: Numbers;
  time_from_start: Time;
}

export interface JointTrajectory {
  header: Header;
  joint_names: string[];
  points: JointTrajectoryPoint[];
}

export interface JointTolerance {
  name: string;
  position: number;
  velocity: number;
  acceleration: number;
}

export interface MotionResult {
  success: boolean;
  message: string;
  estimated: boolean;
  pose: { header: Header; pose: { position: Vector3; orientation: Quaternion } };
}

export interface GripperState {
  position: number;
  effort: number;
  stalled: boolean;
  reached_goal: boolean;
}

/** Each action type's goal, result and feedback. Fields that we leave alone are left out. */
export interface Actions {
  'ugv_base/action/DriveDistance': [
    { distance: number; max_translation_speed: number },
    MotionResult & { distance: number },
    { remaining_travel_distance: number },
  ];
  'ugv_base/action/RotateAngle': [
    { angle: number; max_rotation_speed: number },
    MotionResult & { angle: number },
    { remaining_angle_travel: number },
  ];
  'control_msgs/action/FollowJointTrajectory': [
    {
      trajectory: JointTrajectory;
      multi_dof_trajectory: { points: unknown[] };
      path_tolerance: JointTolerance[];
      goal_tolerance: JointTolerance[];
      goal_time_tolerance: Time;
    },
    { error_code: number; error_string: string },
    { header: Header; joint_names: string[] } & Record<
      'desired' | 'actual' | 'error',
      JointTrajectoryPoint
    >,
  ];
  'control_msgs/action/GripperCommand': [
    { command: { position: number; max_effort: number } },
    GripperState,
    GripperState,
  ];
}

export type ActionType = keyof Actions;

export const GOAL_STATUS = {
  unknown: 0,
  executing: 2,
  canceling: 3,
  succeeded: 4,
  canceled: 5,
  aborted: 6,
} as const;

export interface GoalId {
  uuid: Uint8Array;
}

export interface GoalInfo {
  goal_id: GoalId;
  stamp: Time;
}

export interface ActionMessages extends Record<
  `${ActionType}_FeedbackMessage`,
  { goal_id: GoalId; feedback: unknown }
> {
  'action_msgs/msg/GoalStatusArray': { status_list: { goal_info: GoalInfo; status: number }[] };
  'trajectory_msgs/msg/JointTrajectory': JointTrajectory;
}

export type SendGoal = [{ goal_id: GoalId; goal: unknown }, { accepted: boolean; stamp: Time }];
export type GetResult = [{ goal_id: GoalId }, { status: number; result: unknown }];
export type CancelGoal = [
  { goal_info: GoalInfo },
  { return_code: number; goals_canceling: GoalInfo[] },
];

export type ActionServices = Record<`${ActionType}_SendGoal`, SendGoal> &
  Record<`${ActionType}_GetResult`, GetResult> &
  Record<'action_msgs/srv/CancelGoal', CancelGoal>;
