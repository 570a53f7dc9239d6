// Iron replaced ROS_LOCALHOST_ONLY by ROS_AUTOMATIC_DISCOVERY_RANGE, and Kilted dropped the old one.

export function isHumble(env: NodeJS.ProcessEnv): boolean {
  return env.ROS_DISTRO === 'humble';
}

/** Runs `start` with ROS_LOCALHOST_ONLY=1 put into the words that the sourced ROS 2 knows. */
export async function withKnownVariables(
  env: NodeJS.ProcessEnv,
  start: () => Promise<void>,
): Promise<void> {
  if (isHumble(env) || env.ROS_LOCALHOST_ONLY !== '1') return start();
  // A user who set it wants to stay off the network, and so does every program that we start.
  env.ROS_AUTOMATIC_DISCOVERY_RANGE = 'LOCALHOST';
  delete env.ROS_STATIC_PEERS;
  // Jazzy would warn of it, and of the range beside it.
  delete env.ROS_LOCALHOST_ONLY;
  try {
    await start();
  } finally {
    env.ROS_LOCALHOST_ONLY = '1';
  }
}

/** The other way round nothing is translated: that would part the node from its Humble peers. */
export function humbleWarning(env: NodeJS.ProcessEnv): string | undefined {
  const range = env.ROS_AUTOMATIC_DISCOVERY_RANGE ?? '';
  const onNetwork = ['', 'SUBNET', 'SYSTEM_DEFAULT'].includes(range);
  return isHumble(env) && !onNetwork && env.ROS_LOCALHOST_ONLY !== '1'
    ? `Humble ignores ROS_AUTOMATIC_DISCOVERY_RANGE=${range}, so other computers can reach this node. To keep them out, set ROS_LOCALHOST_ONLY=1.`
    : undefined;
}
