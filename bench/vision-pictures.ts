import { createImage, type Image } from '../src/vision/image/jpeg';
import { Crop, rgbFrom, wholeOf } from '../src/vision/networks/crop';

const [WIDTH, HEIGHT] = [640, 480];
const crop = new Crop(WIDTH, HEIGHT, rgbFrom(0, 255, 160));

/** A picture in the middle of a grey 640x480, `width` pixels wide and turned by `angle`. */
export function framed(image: Image, width = WIDTH, angle = 0): Image {
  const frame = createImage(WIDTH, HEIGHT);
  const side = (image.width * WIDTH) / width;
  crop.fill(image, { ...wholeOf(image), side, angle }).data.forEach((level, at) => {
    frame.pixels[4 * (at % (WIDTH * HEIGHT)) + Math.floor(at / (WIDTH * HEIGHT))] = level;
  });
  return frame;
}
