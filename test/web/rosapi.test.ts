import { parse } from '@foxglove/rosmsg';
import { MessageReader } from '@foxglove/rosmsg2-serialization';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { startUgv } from '../support/process';
import { transportEnv } from '../support/ros';
import { until } from '../support/until';
import { useWebRobot } from './rig';

const { robot, later, domain } = useWebRobot();
const load = createRequire(__filename);

async function open(library: string, url: string) {
  const roslib = load(library);
  const ros = later(new roslib.Ros({ url: url.replace('http', 'ws'), encoding: 'ascii' }));
  await once(ros, 'connection');
  const ask = (method: string, ...args: unknown[]) =>
    new Promise<any[]>((resolve, reject) =>
      ros[method](...args, (...answers) => resolve(answers), reject),
    );
  return { roslib, ros, ask };
}

test("Lichtblick's client lists the topics, and decodes each by the definition served", async () => {
  const { url } = await robot();
  later(
    startUgv(['camera', '-p', 'camera.source:=test'], { env: transportEnv('embedded', domain) }),
  );
  // Its bundle is for browsers alone.
  const { roslib, ros, ask } = await open('@lichtblick/roslibjs/src/RosLib', url);
  const [{ topics, types, typedefs_full_text }] = await ask('getTopicsAndRawTypes');
  // By this it tells ROS 2 from ROS 1.
  expect(types).toContain('rcl_interfaces/msg/Log');
  expect(await ask('getNodes')).toEqual([['/ugv_base']]);
  const [subscribing, publishing, services] = await ask('getNodeDetails', '/ugv_base');
  expect(subscribing).toContain('/cmd_vel');
  expect(services).toContain('/emergency_stop');

  const seen: Record<string, any[]> = {};
  topics.forEach((name, index) => {
    const reader = new MessageReader(parse(typedefs_full_text[index], { ros2: true }));
    new roslib.Topic({ ros, name, compression: 'cbor-raw' }).subscribe(({ bytes }) =>
      (seen[name] ??= []).push(reader.readMessage(new Uint8Array(bytes))),
    );
  });
  const steady = [
    ...['/odom', '/imu', '/imu/data_raw', '/imu/mag', '/joint_states', '/battery_state'],
    ...['/cmd_vel_applied', '/emergency_stopped', '/robot_description', '/robot_info'],
    ...['/tf', '/tf_static', '/diagnostics', '/rosout', '/camera/image_raw/compressed'],
  ];
  expect(publishing).toEqual(expect.arrayContaining(steady));
  await until('a message on every topic', () => steady.every((name) => seen[name]));
  await until('the log', () => seen['/rosout'].some(({ msg }) => /^Connected to/.test(msg)));

  const first = (name: string) => seen[name][0];
  expect(first('/odom')).toMatchObject({ child_frame_id: 'base_footprint' });
  expect(first('/imu').linear_acceleration.z).toBeCloseTo(10, -0.3);
  expect(first('/battery_state').voltage).toBeCloseTo(12, -0.3);
  expect(first('/joint_states').name).toEqual(['left_wheel_joint', 'right_wheel_joint']);
  expect(first('/robot_description').data).toMatch(/<\/robot>\s*$/);
  expect(first('/tf_static').transforms.map((t) => t.child_frame_id)).toContain('base_link');
  expect(first('/diagnostics').status.map(({ name }) => name)).toContain('ugv_base: link');
  expect([...first('/camera/image_raw/compressed').data.subarray(0, 2)]).toEqual([0xff, 0xd8]);
});

test("roslib 1.4's rosapi calls are answered, whatever type they name", async () => {
  const { ros, ask } = await open('roslib-1', (await robot()).url);
  const answer = async (method: string, ...args: unknown[]) => (await ask(method, ...args))[0];
  const { topics } = await answer('getTopics');
  expect(topics).toEqual(expect.arrayContaining(['/odom', '/cmd_vel']));
  expect(await answer('getTopicType', '/odom')).toBe('nav_msgs/msg/Odometry');
  expect(await answer('getTopicsForType', 'sensor_msgs/Imu')).toEqual(['/imu', '/imu/data_raw']);
  expect(await answer('getServices')).toContain('/odom/reset');
  expect(await answer('getServiceType', '/odom/reset')).toBe('std_srvs/srv/Trigger');
  expect(await answer('getServicesForType', 'ugv_base/SetLights')).toEqual(['/lights/set']);
  expect(await answer('getParams')).toEqual([]);
  expect(await answer('getNodes')).toEqual(['/ugv_base']);

  const vector = { x: 'float64', y: 'float64', z: 'float64' };
  expect(ros.decodeTypeDefs(await answer('getMessageDetails', 'geometry_msgs/Twist'))).toEqual({
    linear: vector,
    angular: vector,
  });
  const { typedefs } = await answer('getServiceRequestDetails', 'ugv_base/SetOled');
  expect(ros.decodeTypeDefs(typedefs)).toMatchObject({ lines: ['string'] });
  await expect(answer('getServiceResponseDetails', 'ugv_base/Nothing')).rejects.toMatch(/must be/);
});
