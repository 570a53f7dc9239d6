import type { Parameters, ParameterTable } from '../parameter';
import { ROS_PARAMETERS } from './ros';

const PIXELS = {
  type: 'integer',
  min: 16,
  max: 8192,
  unit: 'px',
  check: (pixels: number) => (pixels % 2 === 0 ? undefined : 'use an even number'),
} as const;

/** The one table of the `ugv_camera` node. */
export const CAMERA_PARAMETERS = {
  'camera.enabled': {
    type: 'bool',
    default: false,
    description:
      '`ugv up`, the service and the launch file start this node. Unless it is given, they do so for vision.',
  },
  'camera.source': {
    type: 'string',
    default: 'auto',
    choices: ['auto', 'argus', 'libcamera', 'v4l2', 'test', 'simulator'],
    description:
      'Jetson CSI, Raspberry Pi CSI, USB, a test pattern, or the room of `ugv run --sim`. `auto` takes a CSI camera, else a USB one.',
  },
  'camera.device': {
    type: 'string',
    default: '',
    check: (device: string) =>
      /["\\\p{Cc}]/u.test(device) ? 'leave out quotes, backslashes and line breaks' : undefined,
    description: "A `v4l2` device's path, or a `libcamera` camera's name. Empty is the first one.",
  },
  'camera.sensor_id': {
    type: 'integer',
    default: 0,
    min: 0,
    max: 255,
    description: 'Which CSI camera `argus` takes.',
  },
  'camera.sensor_mode': {
    type: 'integer',
    default: -1,
    min: -1,
    max: 255,
    description: 'The sensor mode of `argus`, which sets the field of view. -1 lets it choose.',
  },
  'camera.width': { ...PIXELS, default: 640, description: "The picture's width." },
  'camera.height': { ...PIXELS, default: 480, description: "The picture's height." },
  'camera.rate': {
    type: 'integer',
    default: 30,
    min: 1,
    max: 120,
    unit: 'Hz',
    live: true,
    description: 'Pictures per second.',
  },
  'camera.quality': {
    type: 'integer',
    default: 80,
    min: 1,
    max: 100,
    live: true,
    description: "JPEG quality. A USB camera's own JPEG is passed on as it is, unless flipped.",
  },
  'camera.flip': {
    type: 'string',
    default: 'none',
    choices: ['none', 'horizontal', 'vertical', 'rotate_180'],
    live: true,
    description: '`rotate_180` is for a camera mounted upside down.',
  },
  'camera.calibration_file': {
    type: 'string',
    default: '',
    description:
      'The YAML file from `camera_calibration`, as a path, or a file:// or package:// URL.',
  },
  'camera.folder': {
    type: 'string',
    default: '~/ugv/camera',
    check: (folder: string) => (folder ? undefined : 'name a folder'),
    description: 'Where snapshots, recordings and time-lapse pictures go.',
  },
  'camera.min_free_space': {
    type: 'integer',
    default: 200,
    min: 0,
    max: 1_000_000_000,
    unit: 'MB',
    live: true,
    description: "Nothing is saved, and a recording ends, when the folder's disk has less left.",
  },
  'camera.timelapse_interval': {
    type: 'double',
    default: 0,
    min: 0,
    max: 86400,
    unit: 's',
    live: true,
    description: 'Save a picture this often. 0 is off.',
  },
  'camera.scene.ball': {
    type: 'string',
    default: 'moving',
    choices: ['moving', 'still', 'none'],
    live: true,
    description: "The blue ball in the simulator's room.",
  },
  'camera.scene.line': {
    type: 'bool',
    default: true,
    live: true,
    description: "The yellow line on the simulator's floor.",
  },
  ...ROS_PARAMETERS,
} as const satisfies ParameterTable;

export type CameraParameters = Parameters<typeof CAMERA_PARAMETERS>;
