import { existsSync } from 'node:fs';
import { userInfo } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { listFolder, readText } from '../../serial/host';
import { ConfigError, type ParameterTable } from '../../config/parameter';
import { DRIVER_PARAMETERS } from '../../config/table/driver';
import { note } from '../output';
import { projectFile } from '../../project';
import type { UnitPlan } from './systemd-unit';
import { SERIAL_GROUP } from './udev-rule';

const LAUNCHER = projectFile('scripts/ugv.sh');

/** What decides which other nodes the driver can see. */
const DDS_VARIABLES = [
  ...['ROS_DOMAIN_ID', 'ROS_LOCALHOST_ONLY', 'ROS_AUTOMATIC_DISCOVERY_RANGE', 'ROS_STATIC_PEERS'],
  ...['ROS_DISCOVERY_SERVER', 'RMW_IMPLEMENTATION', 'FASTRTPS_DEFAULT_PROFILES_FILE'],
  ...['FASTDDS_DEFAULT_PROFILES_FILE', 'CYCLONEDDS_URI'],
];

export interface ServiceWishes {
  user?: string;
  rosSetup?: string[];
  transport: string;
  /** The words after `ugv up`. */
  runWords: readonly string[];
}

/** The driver as it would run in this shell, in terms that hold at boot. */
export function planUnit({ user, rosSetup, transport, runWords }: ServiceWishes): UnitPlan {
  refuseSecrets(runWords);
  const variables = DDS_VARIABLES.flatMap((name): [string, string][] => {
    const value = process.env[name];
    return value ? [[name, value]] : [];
  });
  const groups = readText('/etc/group');
  return {
    user: checkUser(user ?? process.env.SUDO_USER ?? userInfo().username),
    groups: [SERIAL_GROUP, 'i2c'].filter((group) => `\n${groups}`.includes(`\n${group}:`)),
    folder: process.cwd(),
    // A service's PATH lacks a Node that came from nvm.
    environment: { ...Object.fromEntries(variables), UGV_NODE: process.execPath },
    rosSetups: rosSetup?.map(checkSetup) ?? sourcedSetups(transport),
    command: ['/bin/sh', LAUNCHER, 'up', ...runWords],
  };
}

function refuseSecrets(words: readonly string[]): void {
  const table: ParameterTable = DRIVER_PARAMETERS;
  for (const [name, { secret }] of Object.entries(table)) {
    if (!secret || !words.some((word) => word.includes(`${name}:=`))) continue;
    throw new ConfigError(
      `Every user can read a unit, so ${name} does not belong in it. Put it in a file that only ` +
        'the driver can read, and name that with --params-file.',
    );
  }
}

function checkUser(name: string): string {
  if (/^\w[\w.-]*$/.test(name)) return name;
  throw new ConfigError(`"${name}" cannot be a user's name. Give one with --user.`);
}

function checkSetup(file: string): string {
  if (existsSync(file)) return resolve(file);
  throw new ConfigError(`${file} does not exist. --ros-setup takes a workspace's setup.bash.`);
}

/** The workspaces that this shell has sourced, the lowest first. */
function sourcedSetups(transport: string): string[] {
  if (transport === 'embedded') return [];
  // A package of an isolated workspace has its own prefix, one level under the setup file.
  const setups = (process.env.AMENT_PREFIX_PATH ?? '')
    .split(':')
    .filter((prefix) => prefix !== '')
    .flatMap((prefix) => {
      return [prefix, dirname(prefix)].map((at) => join(at, 'setup.bash')).find(existsSync) ?? [];
    });
  if (setups.length > 0) return [...new Set(setups.reverse())];

  const [distribution] = listFolder('/opt/ros').filter((name) => /^[a-z]+$/.test(name));
  const option = `--ros-setup /opt/ros/${distribution ?? 'DISTRIBUTION'}/setup.bash`;
  if (transport === 'rclnodejs') {
    throw new ConfigError(
      `rclnodejs needs ROS 2, which is not sourced (sudo hides it). Add ${option}.`,
    );
  }
  if (distribution) {
    note(
      `ROS 2 is not sourced (sudo hides it), so the service runs without. To use it, add ${option}.`,
    );
  }
  return [];
}
