import { lidarViewOf } from '../config/table/lidar';
import { BODIES, size } from '../robot/description/bodies';
import type { NodeContext } from './context';
import type { Driving } from './driving';

/** `robot_info`: what is fitted and how fast it may go, as JSON, for user interfaces. */
export function publishRobotInfo({ base, graph, parameters }: NodeContext, driving: Driving): void {
  const publisher = graph.advertise('robot_info', 'std_msgs/msg/String', { latched: true });
  let published = '';

  const publish = (): void => {
    const { robot } = base;
    const { limits } = driving;
    if (!robot || !limits) return;
    const features = {
      lights: base.lights,
      gimbal: robot.module === 'pan_tilt',
      arm: robot.module === 'arm',
      oled: base.display,
      buzzer: base.buzzer,
      servos: base.servos,
      imu: base.hasImu,
    };
    const data = JSON.stringify({
      model: robot.model.name,
      title: robot.model.title,
      module: robot.module,
      firmware: robot.firmware,
      sim: parameters.get('sim'),
      features: Object.entries(features).flatMap(([name, fitted]) => (fitted ? [name] : [])),
      limits: { linear: limits.linear.speed, angular: limits.angular.speed },
      size: size(robot.model),
      lidar_mounting: lidarViewOf(parameters, robot.model).mounting,
      running_gear: BODIES[robot.model.name].runningGear,
    });
    if (data !== published) publisher.publish({ data });
    published = data;
  };
  base.on('connected', publish);
  parameters.onChange(publish);
}
