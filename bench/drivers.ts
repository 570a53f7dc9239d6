import { projectFile } from '../src/project';
import { ROS_ENV, TRANSPORTS } from '../test/support/ros';

/** The `ugv` command, which has options of its own for Node. */
export const LAUNCHER = projectFile('scripts/ugv.sh');

export interface Driver {
  name: string;
  /** A shell command, which finds the board's path in $PORT. */
  command: string;
}

export const OWN_DRIVERS: Driver[] = TRANSPORTS.filter(
  (name) => ROS_ENV || name === 'embedded',
).map((name) => ({
  name,
  command: `exec "${LAUNCHER}" run -p transport:=${name} -p model:=ugv_rover -p port:="$PORT"`,
}));
