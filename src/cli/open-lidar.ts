import { join } from 'node:path';
import type { DriverParameters } from '../config/table/driver';
import { lidarViewOf, presumedModel } from '../config/table/lidar';
import { Lidar } from '../lidar/lidar';
import { PortSharing } from '../lidar/port-sharing';
import { StandingLidar } from '../lidar/standing-lidar';
import type { Clock } from '../robot/clock';
import { HOST_ROOT, systemPorts } from '../serial';
import { BOARD_LINK, headerUarts } from '../serial/candidates';
import type { Ports } from '../serial/wire';
import { systemClock } from './system-clock';

/** The board's search takes 3 s to give up on a lidar's port. */
const GRACE_SECONDS = 6;

export interface LidarSetting {
  parameters: DriverParameters;
  clock?: Clock;
  ports?: Ports;
  /** Each in place of what the parameters name. */
  port?: string;
  boardPort?: string;
  /** No board is being searched for meanwhile. */
  alone?: boolean;
  onFound?: (path: string, baudRate: number) => void;
}

/** The lidar that `lidar.port` asks for, not yet started, and the ports that it leaves the board. */
export function openLidar(setting: LidarSetting): { lidar: Lidar; boardPorts: Ports } {
  const { parameters, clock = systemClock, ports = systemPorts } = setting;
  const { port = parameters.get('lidar.port'), boardPort = parameters.get('port') } = setting;
  const sharing = new PortSharing({
    ports,
    clock,
    named: { board: boardPort, lidar: port },
    boardsOwn: [join(HOST_ROOT, 'dev', BOARD_LINK), ...headerUarts(HOST_ROOT)],
  });
  const lidar = new Lidar({
    ports: sharing.forLidar,
    port,
    baudRate: parameters.get('lidar.baud_rate'),
    clock,
    graceSeconds: setting.alone ? 0 : GRACE_SECONDS,
    onFound(path, baudRate) {
      sharing.lidarFound();
      setting.onFound?.(path, baudRate);
    },
  });
  return { lidar, boardPorts: sharing.forBoard };
}

export function openStandingLidar(setting: LidarSetting): StandingLidar {
  const { parameters, clock = systemClock } = setting;
  const view = lidarViewOf(parameters, presumedModel(parameters.get('model')));
  return new StandingLidar(openLidar({ ...setting, alone: true }).lidar, view, clock);
}
