import { pathOfUrl } from '../../config/file-url';
import { ConfigError } from '../../config/parameter';
import { readYamlFile, type YamlFile } from '../../config/yaml-file';
import type { Messages } from '../../graph/messages';
import { expandPath } from '../../config/path';
import type { Size } from './picture';

export type CameraInfo = Omit<Messages['sensor_msgs/msg/CameraInfo'], 'header'>;

const COEFFICIENT_COUNTS = new Map([
  ['plumb_bob', 5],
  ['rational_polynomial', 8],
  ['equidistant', 4],
]);

/** Without a file the matrices are zero, which is how CameraInfo says "not calibrated". */
export function loadCameraInfo(location: string, size: Size): CameraInfo {
  const zeros = (length: number): number[] => new Array<number>(length).fill(0);
  const uncalibrated = {
    ...size,
    distortion_model: '',
    d: [],
    k: zeros(9),
    r: zeros(9),
    p: zeros(12),
    binning_x: 0,
    binning_y: 0,
    roi: { x_offset: 0, y_offset: 0, height: 0, width: 0, do_rectify: false },
  };
  if (!location) return uncalibrated;

  const file = readYamlFile(expandPath(pathOfUrl(location)));
  checkSize(file, size);
  // Files from before the model was recorded are all plumb_bob.
  const model = field(file.data, 'distortion_model') ?? 'plumb_bob';
  const count = typeof model === 'string' ? COEFFICIENT_COUNTS.get(model) : undefined;
  if (typeof model !== 'string' || count === undefined) {
    const known = [...COEFFICIENT_COUNTS.keys()].join(', ');
    throw new ConfigError(`${file.placeOf('distortion_model')}: distortion_model must be ${known}`);
  }
  return {
    ...uncalibrated,
    distortion_model: model,
    d: readMatrix(file, 'distortion_coefficients', count),
    k: readMatrix(file, 'camera_matrix', 9),
    r: readMatrix(file, 'rectification_matrix', 9),
    p: readMatrix(file, 'projection_matrix', 12),
  };
}

/** Of a pinhole camera that looks through the middle of its picture. */
export function idealCameraInfo(size: Size, focal: number): CameraInfo {
  const [cx, cy] = [(size.width - 1) / 2, (size.height - 1) / 2];
  return {
    ...loadCameraInfo('', size),
    distortion_model: 'plumb_bob',
    d: [0, 0, 0, 0, 0],
    k: [focal, 0, cx, 0, focal, cy, 0, 0, 1],
    r: [1, 0, 0, 0, 1, 0, 0, 0, 1],
    p: [focal, 0, cx, 0, 0, focal, cy, 0, 0, 0, 1, 0],
  };
}

function field(map: unknown, key: string): unknown {
  return typeof map === 'object' && map ? (map as Record<string, unknown>)[key] : undefined;
}

function required(file: YamlFile, key: string): unknown {
  const value = field(file.data, key);
  if (value !== undefined && value !== null) return value;
  throw new ConfigError(
    `${file.placeOf(key)}: ${key} is missing; use the YAML file that camera_calibration writes (ost.yaml)`,
  );
}

/** ROS's own reader takes a number in quotes too. */
function toNumber(value: unknown): number {
  if (typeof value === 'string') return value.trim() ? Number(value) : NaN;
  return typeof value === 'number' ? value : NaN;
}

/** Scaling would be a guess, since a camera may crop its sensor differently at another size. */
function checkSize(file: YamlFile, size: Size): void {
  const [width, height] = ['image_width', 'image_height'].map((key) => {
    const pixels = toNumber(required(file, key));
    if (Number.isInteger(pixels)) return pixels;
    throw new ConfigError(`${file.placeOf(key)}: ${key} must be a whole number of pixels`);
  }) as [number, number];
  if (width === size.width && height === size.height) return;
  throw new ConfigError(
    `${file.placeOf('image_width')}: this calibration is for ${width}x${height}, but the camera is set to ${size.width}x${size.height}; change camera.width and camera.height, or calibrate at this size`,
  );
}

function readMatrix(file: YamlFile, key: string, count: number): number[] {
  const data = field(required(file, key), 'data');
  if (!Array.isArray(data) || data.length !== count) {
    const found = Array.isArray(data) ? `, not ${data.length}` : '';
    throw new ConfigError(
      `${file.placeOf(key, 'data')}: ${key} needs a list of ${count} numbers as its data${found}`,
    );
  }
  return data.map((value: unknown, index) => {
    const number = toNumber(value);
    if (Number.isFinite(number)) return number;
    throw new ConfigError(
      `${file.placeOf(key, 'data', index)}: item ${index + 1} of ${key} is not a number; write it as in 0.25`,
    );
  });
}
