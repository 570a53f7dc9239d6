// Metres from the ground under the point that the robot turns about. The figures of the RaspRover,
// UGV Rover and UGV Beast are the vendor's. Each bare chassis borrows those of the kit built on it,
// less the upper deck, and the JetBot-mini's are estimates within its stated overall size.
import type { Pose2D } from '../geometry';
import type { ModelName, RobotModel } from '../models';
import type { Outline } from '../planar';
import type { Colour } from './link';

export interface Body {
  runningGear: 'wheels' | 'tracks' | 'caster';
  /** The ends of the whole robot, wheels included. */
  front: number;
  rear: number;
  /** Where the axles lie. The first carries the wheel joints. */
  axles: readonly [number, ...number[]];
  tyreWidth: number;
  clearance: number;
  hullTop: number;
  /** What the lidar and the module stand on. */
  deckTop: number;
  colour: Colour;
  hubColour: Colour;
  /** The pan axis, or the arm's base axis. */
  module: { x: number; panHeight: number };
  /** The camera of a robot without a gimbal. */
  camera: { x: number; z: number };
  lidarX: number;
  /** The kits have a seat for a lidar, which faces left in it. */
  hasLidarSeat: boolean;
}

const WAVESHARE = { colour: 'black', hubColour: 'grey', hasLidarSeat: true } as const;

const RASP_ROVER: Body = {
  ...WAVESHARE,
  runningGear: 'wheels',
  front: 0.0925,
  rear: -0.0925,
  axles: [0.0485, -0.0485],
  tyreWidth: 0.042,
  clearance: 0.033,
  hullTop: 0.09,
  deckTop: 0.131,
  module: { x: -0.0359, panHeight: 0.0383 },
  camera: { x: 0.06, z: 0.11 },
  lidarX: 0.0317,
};

const UGV_ROVER: Body = {
  ...WAVESHARE,
  runningGear: 'wheels',
  front: 0.1255,
  rear: -0.1255,
  axles: [0.0855, 0, -0.0855],
  // The tyres are 43 mm wide, and the hubs bring the robot to 230 mm.
  tyreWidth: 0.058,
  clearance: 0.025,
  hullTop: 0.085,
  deckTop: 0.121,
  module: { x: -0.0087, panHeight: 0.048 },
  camera: { x: 0.0653, z: 0.103 },
  lidarX: 0.0398,
};

const UGV_BEAST: Body = {
  ...WAVESHARE,
  runningGear: 'tracks',
  front: 0.1155,
  rear: -0.1155,
  axles: [0.0832, -0.0832],
  tyreWidth: 0.056,
  clearance: 0.026,
  hullTop: 0.082,
  deckTop: 0.118,
  module: { x: -0.0041, panHeight: 0.048 },
  camera: { x: 0.0699, z: 0.1 },
  lidarX: 0.0444,
};

/** The height of the rails that a bare chassis carries its load on. */
export const RAIL_HEIGHT = 0.01;

function bareChassis(kit: Body): Body {
  return {
    ...kit,
    deckTop: kit.hullTop + RAIL_HEIGHT,
    camera: { x: kit.camera.x + 0.015, z: kit.hullTop + 0.012 },
    hasLidarSeat: false,
  };
}

export const BODIES: Readonly<Record<ModelName, Body>> = {
  wave_rover: bareChassis(RASP_ROVER),
  ugv01: bareChassis(UGV_BEAST),
  ugv02: bareChassis(UGV_ROVER),
  rasp_rover: RASP_ROVER,
  ugv_rover: UGV_ROVER,
  ugv_beast: UGV_BEAST,
  jetbot_mini: {
    runningGear: 'caster',
    front: 0.05,
    rear: -0.1205,
    axles: [0],
    tyreWidth: 0.0265,
    clearance: 0.02,
    hullTop: 0.068,
    deckTop: 0.11,
    colour: 'green',
    hubColour: 'yellow',
    module: { x: -0.06, panHeight: 0.04 },
    camera: { x: 0.045, z: 0.134 },
    lidarX: -0.04,
    hasLidarSeat: false,
  },
};

/** The overall size seen from above, without a module. */
export function size(model: RobotModel): { length: number; width: number } {
  const { front, rear, tyreWidth } = BODIES[model.name];
  const toTenthMillimetre = (metres: number): number => Math.round(metres * 1e4) / 1e4;
  return {
    length: toTenthMillimetre(front - rear),
    width: toTenthMillimetre(model.track + tyreWidth),
  };
}

/** The corners of that outline in `base_footprint`, anticlockwise from the front left. */
export function footprint(model: RobotModel): [number, number][] {
  const { front, rear } = BODIES[model.name];
  const side = size(model).width / 2;
  return [
    [front, side],
    [rear, side],
    [rear, -side],
    [front, -side],
  ];
}

export function outlineOf(model: RobotModel): Outline {
  const { front, rear } = BODIES[model.name];
  return { front, rear, halfWidth: size(model).width / 2 };
}

/** `lidar_link` in `base_footprint`. */
export interface LidarMounting extends Pose2D {
  z: number;
}

/** How far a lidar's beam is above what it stands on. */
export const BEAM_HEIGHT = 0.026;

export function lidarMounting({ lidarX, deckTop, hasLidarSeat }: Body): LidarMounting {
  return { x: lidarX, y: 0, z: deckTop + BEAM_HEIGHT, yaw: hasLidarSeat ? Math.PI / 2 : 0 };
}
