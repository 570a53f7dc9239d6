import { createImage, type Image } from '../../../src/vision/image/jpeg';

export type Rgb = readonly number[];
export const BLUE = [20, 100, 220];
export const YELLOW = [235, 205, 40];

/** Paints each pixel for which `colourAt` answers a colour. */
export function paint(image: Image, colourAt: (x: number, y: number) => Rgb | false) {
  for (let y = 0, at = 0; y < image.height; y++) {
    for (let x = 0; x < image.width; x++, at += 4) {
      const colour = colourAt(x + 0.5, y + 0.5);
      if (colour) [image.pixels[at], image.pixels[at + 1], image.pixels[at + 2]] = colour;
    }
  }
  return image;
}

export function picture(level = 128, width = 640, height = 480) {
  const image = createImage(width, height);
  image.pixels.fill(level);
  return image;
}

export function disc(image: Image, cx: number, cy: number, radius: number, colour: Rgb, tall = 1) {
  return paint(image, (x, y) => (x - cx) ** 2 + ((y - cy) / tall) ** 2 < radius ** 2 && colour);
}

/** The same bytes under a header that claims 60000x60000. */
export function hugeJpeg(jpeg: Buffer) {
  const huge = Buffer.from(jpeg);
  const frame = huge.indexOf(Buffer.of(0xff, 0xc0));
  for (const offset of [5, 7]) huge.writeUInt16BE(60_000, frame + offset);
  return huge;
}

/** Face enough for the network, 120 px wide about (400, 200). */
export function drawnFace() {
  const image = disc(picture(200), 400, 180, 66, [50, 35, 25], 1.1);
  disc(image, 400, 205, 58, [222, 170, 140], 1.3);
  for (const x of [376, 424]) {
    disc(image, x, 174, 14, [70, 45, 30], 0.2);
    disc(image, x, 188, 12, [240, 240, 240], 0.5);
    disc(image, x, 188, 6, [40, 30, 25]);
  }
  disc(image, 400, 220, 10, [180, 120, 100], 0.5);
  return disc(image, 400, 244, 20, [160, 70, 70], 0.3);
}
