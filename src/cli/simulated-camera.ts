import type { CameraParameters } from '../config/table/camera';
import type { Painter } from '../media/camera/simulated-capture';
import { FOCAL_PER_WIDTH } from '../sim/camera/canvas';
import { ballAt } from '../sim/camera/props';
import { drawScene } from '../sim/camera/scene';
import { loadVisionAddon } from '../vision/image/addon';
import { createImage, encodeJpeg } from '../vision/image/jpeg';

export function createPainter(parameters: CameraParameters): Painter {
  loadVisionAddon();
  const image = createImage(parameters.get('camera.width'), parameters.get('camera.height'));
  return {
    focalLength: FOCAL_PER_WIDTH * image.width,
    draw({ position, orientation }, date) {
      const ball = { moving: ballAt(date), still: ballAt(0), none: undefined };
      drawScene(
        image,
        { translation: position, rotation: orientation },
        {
          ball: ball[parameters.get('camera.scene.ball')],
          hasLine: parameters.get('camera.scene.line'),
        },
      );
      return encodeJpeg(image, parameters.get('camera.quality'));
    },
  };
}
