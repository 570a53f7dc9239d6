import type { Counts } from './reception';

/** A lost packet now and then is usual. */
const MOST_STRAY_SHARE = 0.02;

const LEVELS = {
  searching: 'warn',
  no_port: 'error',
  unavailable: 'error',
  stopped: 'error',
  unreadable: 'error',
  damaged: 'warn',
  covered: 'warn',
  turning: 'ok',
} as const;

/** How a lidar is. The message names the cause and the cure, and holds no changing figure. */
export interface Condition {
  name: keyof typeof LEVELS;
  level: 'ok' | 'warn' | 'error';
  message: string;
}

function condition(name: Condition['name'], message: string): Condition {
  return { name, level: LEVELS[name], message };
}

const OWN_CABLE = 'The lidar needs a USB cable of its own, from the socket marked LIDAR.';

export const SEARCHING = condition('searching', 'Looking for the lidar.');
export const NO_CANDIDATE = condition('no_port', `No port is there for a lidar. ${OWN_CABLE}`);

export function missing(path: string): Condition {
  return condition('no_port', `The lidar's port ${path} does not exist. ${OWN_CABLE}`);
}

export function unavailable(reason: string): Condition {
  return condition('unavailable', `The lidar's port cannot be used: ${reason}`);
}

export function turning(path: string): Condition {
  return condition('turning', `The lidar on ${path} is turning.`);
}

export function covered(path: string): Condition {
  return condition(
    'covered',
    `The lidar on ${path} turns but sees nothing. Take its cover or film off and clean its window, unless nothing is within its range.`,
  );
}

/** Judges what came from a port in a while. */
export function judge(path: string, { bytes, strayBytes, packets, turns }: Counts): Condition {
  if (bytes === 0) {
    return condition(
      'stopped',
      `${path} is silent, as a lidar is while its rotor stands. Switch the robot on, see that the rotor can turn, and check the lidar's plug.`,
    );
  }
  if (packets === 0) {
    return condition(
      'unreadable',
      `${path} sends bytes, but no lidar's packets. It is another device, such as an RPLIDAR, or the bytes are damaged. Check "lidar.port", "lidar.baud_rate" and the cable.`,
    );
  }
  if (strayBytes > MOST_STRAY_SHARE * bytes) {
    return condition(
      'damaged',
      `Bytes from the lidar on ${path} are damaged or lost, which leaves gaps in the scan. Check its cable and power, and that no other program reads the port.`,
    );
  }
  if (turns === 0) {
    return condition(
      'stopped',
      `The lidar on ${path} sends, but its rotor has stopped or is too slow. See that it can turn, and check its power.`,
    );
  }
  return turning(path);
}
