// ROS reads these variables and DDS does not, so they are applied here, by the rules of Jazzy's rcl.
import { GraphError } from '../graph';
import type { Reach } from './addon';

/** Above this, the ports that DDS derives from the domain do not exist. */
const HIGHEST_DOMAIN = 232;
const RANGES = ['OFF', 'LOCALHOST', 'SUBNET', 'SYSTEM_DEFAULT'] as const;

/** What configures a ROS install's middleware, and the values of it that make a difference. */
const IGNORED: Readonly<Record<string, RegExp>> = {
  CYCLONEDDS_URI: /./,
  FASTRTPS_DEFAULT_PROFILES_FILE: /./,
  FASTDDS_DEFAULT_PROFILES_FILE: /./,
  FASTDDS_BUILTIN_TRANSPORTS: /./,
  RMW_FASTRTPS_PUBLICATION_MODE: /./,
  RMW_FASTRTPS_USE_QOS_FROM_XML: /^1$/,
  ROS_SECURITY_ENABLE: /^true$/,
  RMW_IMPLEMENTATION: /^(?!rmw_(cyclonedds|fastrtps|fastdds))./,
};

export interface Settings {
  domain: number;
  range: Reach['range'];
  /** IPv4 addresses and host names. */
  peers: string[];
  warnings: string[];
}

export function readSettings(env: NodeJS.ProcessEnv): Settings {
  const warnings = Object.entries(IGNORED)
    .filter(([name, values]) => values.test(env[name] ?? ''))
    .map(
      ([name]) =>
        `The embedded transport ignores ${name}. To use it, source ROS 2 and set "transport" to rclnodejs.`,
    );
  const { range, cause } = readRange(env, warnings);
  const named = (env.ROS_STATIC_PEERS ?? '').split(';').flatMap((peer) => peer.trim() || []);
  if (cause && named.length > 0) warnings.push(`ROS_STATIC_PEERS is ignored, since ${cause}.`);
  const peers = (cause ? [] : named).filter((peer) => {
    if (/^[\w.-]+$/.test(peer)) return true;
    warnings.push(
      `"${peer}" in ROS_STATIC_PEERS is ignored. Give IPv4 addresses or host names, with ; between them.`,
    );
    return false;
  });
  return { domain: readDomain(env), range, peers, warnings };
}

function readDomain(env: NodeJS.ProcessEnv): number {
  const text = env.ROS_DOMAIN_ID?.trim() ?? '';
  if (/^\d*$/.test(text) && Number(text) <= HIGHEST_DOMAIN) return Number(text);
  throw new GraphError(
    `ROS_DOMAIN_ID is "${text}". Set it to a number from 0 to ${HIGHEST_DOMAIN}, or unset it.`,
  );
}

/** With a `cause`, static peers do not count. */
function readRange(
  env: NodeJS.ProcessEnv,
  warnings: string[],
): { range: Reach['range']; cause?: string } {
  const text = env.ROS_AUTOMATIC_DISCOVERY_RANGE ?? '';
  if (env.ROS_LOCALHOST_ONLY === '1')
    return { range: 'LOCALHOST', cause: 'ROS_LOCALHOST_ONLY is 1' };
  const cause = `ROS_AUTOMATIC_DISCOVERY_RANGE is ${text}`;
  if (text === '' || text === 'SUBNET') return { range: 'SUBNET' };
  if (text === 'SYSTEM_DEFAULT') return { range: 'SUBNET', cause };
  if (text === 'OFF') return { range: 'OFF', cause };
  if (text !== 'LOCALHOST') {
    warnings.push(
      `ROS_AUTOMATIC_DISCOVERY_RANGE is "${text}", so LOCALHOST is assumed. Set it to one of ${RANGES.join(', ')}.`,
    );
  }
  return { range: 'LOCALHOST' };
}
