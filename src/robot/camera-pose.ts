import { BODIES } from './description/bodies';
import { fixedCameraLinks, gimbalLinks } from './description/camera';
import { aboveBase } from './description/chassis';
import { restingTransform, turned, type Transform } from './description/transform';
import { fromEuler, multiply, rotate, type Pose2D } from './geometry';
import type { RobotModel } from './models';

/** Radians, positive left and up. */
export interface Aim {
  pan: number;
  tilt: number;
}

export interface CameraMount {
  model: RobotModel;
  hasGimbal: boolean;
}

function compose(parent: Transform, child: Transform): Transform {
  const { x, y, z } = rotate(parent.rotation, child.translation);
  const from = parent.translation;
  return {
    translation: { x: from.x + x, y: from.y + y, z: from.z + z },
    rotation: multiply(parent.rotation, child.rotation),
  };
}

/** The optical frame of a robot that stands at `pose`. A fixed camera may be tilted too. */
export function cameraPose({ model, hasGimbal }: CameraMount, pose: Pose2D, aim: Aim): Transform {
  const links = (hasGimbal ? gimbalLinks : fixedCameraLinks)(model, BODIES[model.name]);
  const base = {
    translation: { x: pose.x, y: pose.y, z: -aboveBase(model, 0) },
    rotation: fromEuler({ roll: 0, pitch: 0, yaw: pose.yaw }),
  };
  return links.reduce<Transform>((parent, link) => {
    const resting = restingTransform(link);
    const angle = link.joint === 'pan_joint' ? aim.pan : aim.tilt;
    const axis =
      !hasGimbal && link.name === 'camera_link' ? ([0, -1, 0] as const) : link.motion?.axis;
    return compose(parent, axis ? turned(resting, axis, angle) : resting);
  }, base);
}
