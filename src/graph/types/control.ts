// The layouts of actions and trajectories, written as in standard.ts. They are Humble's and Jazzy's.

const HEADER = 'std_msgs/Header header';
const SINCE_START = 'builtin_interfaces/Duration time_from_start';
const TOLERANCES = 'float64 position; float64 velocity; float64 acceleration';
const GRIP = 'float64 position; float64 effort; bool stalled; bool reached_goal';
const POINT = 'trajectory_msgs/JointTrajectoryPoint';
const MULTI_DOF_POINT = 'trajectory_msgs/MultiDOFJointTrajectoryPoint';

export const CONTROL_TYPES: Readonly<Record<string, string>> = {
  'builtin_interfaces/msg/Duration': 'int32 sec; uint32 nanosec',
  'geometry_msgs/msg/PoseStamped': `${HEADER}; Pose pose`,

  'unique_identifier_msgs/msg/UUID': 'uint8[16] uuid',
  'action_msgs/msg/GoalInfo': 'unique_identifier_msgs/UUID goal_id; builtin_interfaces/Time stamp',
  'action_msgs/msg/GoalStatus': 'GoalInfo goal_info; int8 status',
  'action_msgs/msg/GoalStatusArray': 'GoalStatus[] status_list',
  'action_msgs/srv/CancelGoal':
    'GoalInfo goal_info; ---; int8 return_code; GoalInfo[] goals_canceling',

  'trajectory_msgs/msg/JointTrajectoryPoint': `float64[] positions; float64[] velocities
    float64[] accelerations; float64[] effort; ${SINCE_START}`,
  'trajectory_msgs/msg/JointTrajectory': `${HEADER}; string[] joint_names
    JointTrajectoryPoint[] points`,
  'trajectory_msgs/msg/MultiDOFJointTrajectoryPoint': `geometry_msgs/Transform[] transforms
    geometry_msgs/Twist[] velocities; geometry_msgs/Twist[] accelerations; ${SINCE_START}`,
  'trajectory_msgs/msg/MultiDOFJointTrajectory': `${HEADER}; string[] joint_names
    MultiDOFJointTrajectoryPoint[] points`,

  'control_msgs/msg/JointTolerance': `string name; ${TOLERANCES}`,
  'control_msgs/msg/JointComponentTolerance': `string joint_name; uint16 component; ${TOLERANCES}`,
  'control_msgs/msg/GripperCommand': 'float64 position; float64 max_effort',
  'control_msgs/action/GripperCommand': `GripperCommand command; ---; ${GRIP}; ---; ${GRIP}`,
  'control_msgs/action/FollowJointTrajectory': `trajectory_msgs/JointTrajectory trajectory
    trajectory_msgs/MultiDOFJointTrajectory multi_dof_trajectory
    JointTolerance[] path_tolerance; JointComponentTolerance[] component_path_tolerance
    JointTolerance[] goal_tolerance; JointComponentTolerance[] component_goal_tolerance
    builtin_interfaces/Duration goal_time_tolerance
    ---
    int32 error_code; string error_string
    ---
    ${HEADER}; string[] joint_names; ${POINT} desired; ${POINT} actual; ${POINT} error
    string[] multi_dof_joint_names; ${MULTI_DOF_POINT} multi_dof_desired
    ${MULTI_DOF_POINT} multi_dof_actual; ${MULTI_DOF_POINT} multi_dof_error`,
};
