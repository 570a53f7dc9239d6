import type { ArmMode } from '../arm';
import type { Euler } from '../geometry';
import type { ModuleName, RobotModel } from '../models';
import { armLinks } from './arm-links';
import { BODIES, lidarMounting, type LidarMounting } from './bodies';
import { fixedCameraLinks, gimbalLinks } from './camera';
import { chassisLinks } from './chassis';
import { link, type Description } from './link';

/** How one robot is put together. */
export interface Build {
  model: RobotModel;
  module: ModuleName;
  armMode: ArmMode;
  imuMounting: Euler;
  /** By default the model's. */
  lidarMounting?: LidarMounting;
  /**
   * Goes into the link names themselves, so that viewers need no setting of their own for it. Joint
   * names stay as they are in `joint_states`, which a namespace keeps apart.
   */
  framePrefix: string;
}

export function describeRobot(build: Build): Description {
  const { model, module, framePrefix } = build;
  const body = BODIES[model.name];
  const links = [
    ...chassisLinks(model, body, build.lidarMounting ?? lidarMounting(body)),
    link('imu_link', 'base_link', build.imuMounting),
    ...(module === 'pan_tilt' ? gimbalLinks(model, body) : fixedCameraLinks(model, body)),
    ...(module === 'arm' ? armLinks(model, body, build.armMode) : []),
  ];
  return {
    name: model.name,
    root: `${framePrefix}base_footprint`,
    links: links.map((each) => ({
      ...each,
      name: framePrefix + each.name,
      parent: framePrefix + each.parent,
    })),
  };
}
