const MOTION = 60;

/** The periodic topics that the page always reads, each with the least milliseconds between messages. */
export const THROTTLES = {
  scan: 150,
  odom: MOTION,
  cmd_vel_applied: MOTION,
  imu: MOTION,
  joint_states: 100,
  battery_state: 500,
  '/diagnostics': 0,
};
