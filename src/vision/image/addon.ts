import { existsSync } from 'node:fs';
import { reasonOf, VisionFault } from '../fault';
import { projectFile } from '../../project';
import type { Image } from './jpeg';

const ADDON = projectFile('native/build/vision/vision.node');
const CURE = 'Run `ugv setup --vision` (in a checkout, `npm start` does it).';

/** The functions of native/vision.cpp. */
interface Addon {
  measureJpeg(jpeg: Uint8Array): [width: number, height: number];
  decodeJpeg(into: Image, jpeg: Uint8Array): void;
  encodeJpeg(image: Image, quality: number): Buffer;
  /** Corners are x and y in turn, anticlockwise from the bottom left. */
  findTags(image: Image, decimation: number): { id: number; margin: number; corners: number[] }[];
  /** For a tag of side 1 and a focal length of 1: the rotation row by row, then the position. */
  tagPose(corners: number[], homography: number[]): number[];
}

let loaded: Addon | undefined;

export function loadVisionAddon(): Addon {
  if (loaded) return loaded;
  if (!existsSync(ADDON)) throw new VisionFault(`The picture addon is not built. ${CURE}`);
  const module = { exports: {} };
  try {
    process.dlopen(module, ADDON);
  } catch (error) {
    throw new VisionFault(`The picture addon cannot load (${reasonOf(error)}). ${CURE}`);
  }
  return (loaded = module.exports as Addon);
}
