export const MODEL_NAMES = [
  'wave_rover',
  'ugv01',
  'ugv02',
  'rasp_rover',
  'ugv_rover',
  'ugv_beast',
  'jetbot_mini',
] as const;
export type ModelName = (typeof MODEL_NAMES)[number];

export const MODULE_NAMES = ['none', 'pan_tilt', 'arm'] as const;
export type ModuleName = (typeof MODULE_NAMES)[number];

/** The time constant of a motor whose power is set, or cut, in seconds. An estimate. */
export const MOTOR_LAG = 0.08;

export interface RobotModel {
  name: ModelName;
  title: string;
  board: 'waveshare' | 'jetbot';
  hasEncoders: boolean;
  wheelDiameter: number;
  /** Between the wheel centres, as the firmware has it. */
  track: number;
  /** Skidding wheels turn the robot as if the track were this many times wider. */
  trackMultiplier: number;
  /** Of a wheel at full power, m/s. Also the default linear limit. */
  topSpeed: number;
  /** The default angular limit, rad/s. */
  topTurnRate: number;
  /** The duty under which the wheels stand, where the board has no speed control. */
  deadBand: number;
  /** The time constant with which the board's speed control follows a command, s. */
  responseTime: number;
}

const WAVESHARE = {
  board: 'waveshare',
  hasEncoders: true,
  deadBand: 0.15,
  responseTime: 0.1,
} as const;
const SMALL = { ...WAVESHARE, wheelDiameter: 0.08, track: 0.125, trackMultiplier: 1.5 };
const SIX_WHEELED = { ...WAVESHARE, wheelDiameter: 0.08, track: 0.172, trackMultiplier: 2 };
const TRACKED = {
  ...WAVESHARE,
  wheelDiameter: 0.0523,
  track: 0.141,
  trackMultiplier: 1.5,
  responseTime: 0.33,
};

export const MODELS: Readonly<Record<ModelName, RobotModel>> = {
  wave_rover: {
    ...SMALL,
    name: 'wave_rover',
    title: 'WAVE ROVER',
    hasEncoders: false,
    topSpeed: 1.25,
    topTurnRate: 6,
  },
  ugv01: { ...TRACKED, name: 'ugv01', title: 'UGV01', topSpeed: 0.35, topTurnRate: 4 },
  ugv02: { ...SIX_WHEELED, name: 'ugv02', title: 'UGV02', topSpeed: 1.3, topTurnRate: 6 },
  rasp_rover: {
    ...SMALL,
    name: 'rasp_rover',
    title: 'RaspRover',
    topSpeed: 0.65,
    topTurnRate: 6,
    responseTime: 0.17,
  },
  ugv_rover: {
    ...SIX_WHEELED,
    name: 'ugv_rover',
    title: 'UGV Rover',
    topSpeed: 1.3,
    topTurnRate: 6,
  },
  ugv_beast: { ...TRACKED, name: 'ugv_beast', title: 'UGV Beast', topSpeed: 0.35, topTurnRate: 4 },
  jetbot_mini: {
    name: 'jetbot_mini',
    title: 'JetBot-mini',
    board: 'jetbot',
    hasEncoders: false,
    wheelDiameter: 0.065,
    track: 0.1,
    trackMultiplier: 1,
    topSpeed: 0.68,
    topTurnRate: 6,
    deadBand: 0.2,
    responseTime: 0.1,
  },
};

/** An owner's own measurements, which take the place of the table's. */
export type ModelOverrides = Partial<
  Pick<RobotModel, 'wheelDiameter' | 'track' | 'trackMultiplier' | 'topSpeed' | 'deadBand'>
>;
