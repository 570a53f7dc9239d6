import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createRoomRig } from '../../../test/lidar/room-rig';
import { code, table } from '../markdown';

/** Names, types and QoS come from the node itself. A name without a line here fails the build. */
const MEANINGS: Record<string, string> = {
  cmd_vel: 'Also as TwistStamped. `linear.x` and `angular.z` drive the robot',
  cmd_vel_teleop: 'The same, and outranks `cmd_vel` while it is fresh',
  'gimbal_controller/joint_trajectory': 'Moves the gimbal along a trajectory',
  'arm_controller/joint_trajectory': 'Moves the arm along a trajectory',
  drive_distance: 'Drives straight, by odometry',
  rotate_angle: 'Turns on the spot, by odometry',
  'gimbal_controller/follow_joint_trajectory': 'As the topic, with tolerances and a result',
  'arm_controller/follow_joint_trajectory': 'As the topic, with tolerances and a result',
  'gripper_controller/gripper_cmd': 'Moves the gripper to an angle',
  imu: 'Gyro bias removed, with an orientation whose yaw is 0 at the start',
  'imu/data_raw': 'As measured, without orientation',
  'imu/mag': "In tesla, in the gyro's axes. Not calibrated",
  odom: '`odom` to `base_footprint`, with every frame',
  joint_states: 'Wheels, and each servo that answers. `frame_id` is `commanded` without encoders',
  battery_state: 'At each change of the voltage, and at 1 Hz',
  cmd_vel_applied: 'The command after all limits, with every `odom`',
  emergency_stopped: 'Whether the emergency stop is on',
  robot_description: 'The URDF',
  robot_info:
    'JSON: `model`, `title`, `module`, `firmware`, `sim`, `features`, `limits`, `size`, `running_gear`, `lidar_mounting`',
  scan: "Published with `lidar.port` or `simulator.scan` ([lidar.md](lidar.md)). Without them, the guard reads another node's",
  'guard/state': 'JSON: `state`, `reason`, `message` ([guard.md](guard.md))',
  '/tf': 'Odometry, and the moving joints',
  '/tf_static': 'The fixed frames',
  '/diagnostics':
    '1 Hz: `link`, `servos`, `emergency_stop`, `drive`, `battery`, `imu`, `odometry`, `lidar`, `guard`',
  emergency_stop: '`true` latches, `false` releases',
  'odom/reset': 'Puts the pose back at the origin',
  'imu/calibrate': 'Measures the gyro bias. The robot must stand still for 2 s',
  'lights/set': 'Sets one light or both',
  'gimbal/set': 'Turns the gimbal',
  'gimbal/steady': 'Holds the camera at an angle to the horizon',
  'gimbal/stop': 'Holds the gimbal where it is',
  'oled/set': 'Shows text',
  'oled/reset': 'Brings the status screen back',
  'arm/solve_ik': 'Answers the joints for a target, and moves nothing',
  'arm/move_to': 'Moves the tip along a straight line',
  'arm/set_joints': 'Moves the joints',
  'arm/set_gripper': 'Opens or closes the gripper',
  'arm/home': 'Starts a move to the home pose',
  'arm/stop': 'Holds the arm where it is',
  'arm/torque': '`false` lets the arm go limp, so that it falls',
  'buzzer/set': 'JetBot-mini: sounds or silences the buzzer',
  'servo/set': 'JetBot-mini: turns a servo',
  'board/command': "Waveshare: sends one of the board's other commands",
};

const INTRODUCTION = `
# Interface

The node is \`ugv_base\`. A namespace moves every name that does not start with \`/\`, and
\`frame_prefix\` goes before every frame. Units and axes follow REP-103. Publishers are reliable. What
the hardware does not measure is marked as its message type prescribes.

[services.md](services.md) says how the services behave, [parameters.md](parameters.md) lists the
parameters, and [media.md](media.md) has the camera and sound nodes.

The joints are \`left_wheel_joint\` and \`right_wheel_joint\`; \`pan_joint\` (positive left) and
\`tilt_joint\` (positive up); and \`arm_base_joint\`, \`arm_shoulder_joint\`, \`arm_elbow_joint\` and
\`arm_hand_joint\`. Servos report no speed, so theirs is NaN.
`;

function meaningOf(name: string): string {
  if (name in MEANINGS) return MEANINGS[name];
  throw new Error(`${name} has no description. Add one to ${__filename}.`);
}

export async function render(): Promise<string> {
  const { graph } = await createRoomRig({ settle: 0 });
  const rows = (entries: Map<string, { type: string; qos?: { latched?: boolean } }>): string[][] =>
    [...entries]
      .filter(([name]) => !name.includes('/_action/'))
      .map(([name, { type, qos }]) => [
        code(name),
        code(type) + (qos?.latched ? ', latched' : ''),
        meaningOf(name),
      ]);
  const actions = new Map(
    [...graph.services]
      .filter(([name]) => name.endsWith('/_action/send_goal'))
      .map(([name, { type }]) => [
        name.split('/_action/')[0],
        { type: type.replace('_SendGoal', '') },
      ]),
  );
  const ownTypes = new Set(
    [...graph.services.values(), ...actions.values()]
      .map(({ type }) => type)
      .filter((type) => /^ugv_base\/\w+\/[^_]+$/.test(type)),
  );
  const definitions = [...ownTypes].map((type) => {
    const [, kind, name] = type.split('/');
    const source = readFileSync(join(__dirname, '../../..', kind, `${name}.${kind}`), 'utf8');
    return `### ${type}\n\n\`\`\`\n${source}\`\`\`\n`;
  });
  return [
    INTRODUCTION,
    `## Subscribed topics\n\nEach has a depth of 1. The velocity topics hear every kind of publisher ([transports.md](transports.md#velocity-topics)).\n\n${table(['Topic', 'Type', 'Meaning'], rows(graph.subscriptions))}\n`,
    `## Published topics\n\n${table(['Topic', 'Type', 'Meaning'], rows(graph.advertised))}\n`,
    `## Services\n\n${table(['Service', 'Type', 'Meaning'], rows(graph.services))}\n`,
    `## Actions\n\n[actions.md](actions.md) says how they behave.\n\n${table(['Action', 'Type', 'Meaning'], rows(actions))}\n`,
    ...definitions,
  ].join('\n');
}
