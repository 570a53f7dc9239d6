import { reasonOf, VisionFault } from '../fault';
import { loadVisionAddon } from './addon';

export interface Size {
  width: number;
  height: number;
}

/** Four bytes to a pixel: red, green, blue and one that is not used. */
export interface Image extends Size {
  pixels: Buffer;
}

/** A header of a few bytes can ask for 17 GB. */
const MOST_PIXELS = 25e6;

export function createImage(width: number, height: number): Image {
  return { width, height, pixels: Buffer.alloc(width * height * 4) };
}

/** `spare` is written over if it has the right size, which spares the collector 1 MB a picture. */
export function decodeJpeg(jpeg: Uint8Array, spare?: Image): Image {
  const addon = loadVisionAddon();
  if (jpeg[0] !== 0xff || jpeg[1] !== 0xd8) {
    throw new VisionFault('The picture is not a JPEG. Convert it, or set its source to JPEG.');
  }
  const [width, height] = explainDamage(() => addon.measureJpeg(jpeg));
  if (width * height > MOST_PIXELS) {
    throw new VisionFault(
      `The picture is ${width}x${height}, over the limit of ${MOST_PIXELS / 1e6} megapixels. Use a smaller size; 640x480 is enough.`,
    );
  }
  const fits = spare?.width === width && spare.height === height;
  const image = fits ? spare : createImage(width, height);
  explainDamage(() => addon.decodeJpeg(image, jpeg));
  return image;
}

export function encodeJpeg(image: Image, quality: number): Buffer {
  return loadVisionAddon().encodeJpeg(image, quality);
}

function explainDamage<Result>(step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    throw new VisionFault(
      `The JPEG is damaged (${reasonOf(error)}). Check the file, or the camera's cable.`,
    );
  }
}
