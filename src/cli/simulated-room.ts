import { lidarViewOf, type LidarParameters } from '../config/table/lidar';
import { Lidar } from '../lidar/lidar';
import type { Clock } from '../robot/clock';
import type { Pose2D } from '../robot/geometry';
import type { RobotModel } from '../robot/models';
import { compose } from '../robot/planar';
import type { Esp32Board } from '../sim/esp32/board';
import { SimulatedLidar } from '../sim/lidar';
import { ROOM_WALLS, type Walls } from '../sim/room';

/** A simulated robot, as far as a room is concerned. */
export interface SimulatedBody {
  model: RobotModel;
  truePose: () => Pose2D;
  setWalls: (touches: (pose: Pose2D) => boolean) => void;
}

export function bodyOf(board: Esp32Board, model: RobotModel): SimulatedBody {
  return {
    model,
    truePose: () => board.truth.pose,
    setWalls: (touches) => board.setWalls(touches),
  };
}

export interface RoomSetting {
  parameters: LidarParameters;
  clock: Clock;
  walls?: Walls;
  seed?: number;
}

/** Puts walls round a simulated robot and a lidar on it, mounted as the parameters say. */
export function putInRoom(body: SimulatedBody, setting: RoomSetting): SimulatedLidar {
  const { parameters, clock, walls = ROOM_WALLS, seed } = setting;
  const { mounting, outline } = lidarViewOf(parameters, body.model);
  body.setWalls((pose) => walls.contact(pose, outline) !== undefined);
  return new SimulatedLidar({
    clock,
    seed,
    model: parameters.get('simulator.lidar'),
    pose: () => compose(body.truePose(), mounting),
    distanceToWall: (beam) => walls.distance(beam),
  });
}

/** The driver's end of a cable to a simulated lidar in the same process. */
export function connectTo(device: SimulatedLidar, clock: Clock): Lidar {
  return new Lidar({
    clock,
    port: 'the simulator',
    baudRate: device.model.baudRate,
    ports: {
      candidates: () => [],
      open(_path, _baudRate, listener) {
        const unplug = device.onTransmit((bytes) => listener.data(bytes));
        return Promise.resolve({
          write: () => undefined,
          close: () => Promise.resolve().then(unplug),
        });
      },
    },
  });
}
