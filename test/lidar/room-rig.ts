import { bodyOf, connectTo, putInRoom } from '../../src/cli/simulated-room';
import { lidarViewOf } from '../../src/config/table/lidar';
import type { Pose2D } from '../../src/robot/geometry';
import { MODELS, type ModelName } from '../../src/robot/models';
import { compose } from '../../src/robot/planar';
import type { SimulatedLidar } from '../../src/sim/lidar';
import { ROOM_WALLS, type Walls } from '../../src/sim/room';
import { createRig, type RigOptions } from '../node/rig';

export interface RoomOptions extends RigOptions {
  model?: ModelName;
  walls?: Walls;
  seed?: number;
}

/** The whole driver with a simulated lidar, by way of its bytes, among walls that stop the robot. */
export async function createRoomRig(options: RoomOptions = {}) {
  const { model = 'ugv_rover', walls = ROOM_WALLS, seed = 1 } = options;
  let device!: SimulatedLidar;
  const rig = await createRig({
    ...options,
    parameters: { model, ...options.parameters },
    board: { model, seed, ...options.board },
    lidar({ board, parameters, clock }) {
      device = putInRoom(bodyOf(board, MODELS[model]), { parameters, clock, walls, seed });
      return connectTo(device, clock);
    },
  });
  const view = lidarViewOf(rig.parameters, MODELS[model]);
  /** Where the robot has touched a wall, in its own frame. */
  const contacts: (readonly [number, number])[] = [];
  rig.board.setWalls((pose) => {
    const contact = walls.contact(pose, view.outline);
    if (contact) contacts.push(contact);
    return contact !== undefined;
  });
  return {
    ...rig,
    ...{ device, view, contacts },
    guardState: () => JSON.parse(rig.graph.last('guard/state').data),
    /** How far each echo of a scan lies from where the wall is, for a robot at `pose`. */
    errorsOf({ ranges, angle_min, angle_increment }, pose: Pose2D): number[] {
      const lidar = compose(pose, view.mounting);
      return Array.from<number>(ranges).flatMap((range, beam) => {
        const yaw = lidar.yaw + angle_min + beam * angle_increment;
        return Number.isFinite(range) ? [Math.abs(range - walls.distance({ ...lidar, yaw }))] : [];
      });
    },
  };
}

export type RoomRig = Awaited<ReturnType<typeof createRoomRig>>;
