// Publishes an Imu at 20 Hz that is stamped with the monotonic clock, which all processes share.
import { openGraph } from '../src/cli/open-graph';
import { ParameterStore } from '../src/config/store';
import { ROS_PARAMETERS } from '../src/config/table/ros';
import { STREAM } from '../src/graph/graph';
import { toStamp } from '../src/graph/messages';

const identity = { name: 'floor', namespace: '/', remaps: [], logLevel: 'info' as const };
const parameters = new ParameterStore(ROS_PARAMETERS, { transport: process.argv[2] as 'auto' });
const [zero, covariance] = [{ x: 0, y: 0, z: 0 }, new Array<number>(9).fill(0)];

void openGraph(identity, parameters).then((graph) => {
  const publisher = graph.advertise('floor', 'sensor_msgs/msg/Imu', STREAM);
  process.on('SIGINT', () => void graph.close().then(() => process.exit()));
  setInterval(() => {
    publisher.publish({
      ...{ orientation: { ...zero, w: 1 }, angular_velocity: zero, linear_acceleration: zero },
      orientation_covariance: covariance,
      angular_velocity_covariance: covariance,
      linear_acceleration_covariance: covariance,
      header: { frame_id: 'imu_link', stamp: toStamp(Number(process.hrtime.bigint()) / 1e9) },
    });
  }, 50);
});
