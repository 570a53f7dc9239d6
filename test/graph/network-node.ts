// A node for the tests that cross a network. Its arguments are its name and the roles that it plays.
import { createInterface } from 'node:readline';
import { openGraph } from '../../src/cli/open-graph';
import { ParameterStore } from '../../src/config/store';
import { ROS_PARAMETERS } from '../../src/config/table/ros';
import type { CallingGraph } from '../../src/graph/graph';

const [name, ...roles] = process.argv.slice(2);
const [STRING, IMAGE] = ['std_msgs/msg/String', 'sensor_msgs/msg/Image'] as const;
const TWIST = 'geometry_msgs/msg/Twist';
const PIXELS = Buffer.alloc(640 * 480 * 3, 'pixels!');

const ROLES: Record<string, (graph: CallingGraph) => void> = {
  /** Says its name, once for good and over and over, and tells whose names it hears. */
  beacon(graph) {
    graph.advertise('latched', STRING, { latched: true }).publish({ data: name });
    const pulse = graph.advertise('pulse', STRING);
    setInterval(() => pulse.publish({ data: name }), 50);
    graph.subscribe('latched', STRING, ({ data }) => console.log(`Latched: ${data}`), {
      latched: true,
      depth: 10,
    });
    graph.subscribe('pulse', STRING, ({ data }) => data === name || console.log(`Pulse: ${data}`));
    graph.serve(`${name}/name`, 'std_srvs/srv/Trigger', () => ({ success: true, message: name }));
  },
  caller(graph) {
    const call = () =>
      graph
        .call('robot/name', 'std_srvs/srv/Trigger', {})
        .then(({ message }) => console.log(`Answered: ${message}`), call);
    void call();
  },
  camera(graph) {
    const pictures = graph.advertise('picture', IMAGE);
    const header = { stamp: { sec: 0, nanosec: 0 }, frame_id: '' };
    const size = { height: 480, width: 640, step: 640 * 3 };
    const picture = { header, ...size, encoding: 'rgb8', is_bigendian: 0, data: PIXELS };
    setInterval(() => pictures.publish(picture), 200);
  },
  viewer(graph) {
    let whole = 0;
    const count = ({ data }) => PIXELS.equals(data) && console.log(`Picture ${++whole}.`);
    graph.subscribe('picture', IMAGE, count, { bestEffort: true });
  },
  /** Publishes each line of its input as a speed. */
  pilot(graph) {
    const commands = graph.advertise('cmd_vel', TWIST, { bestEffort: name === 'best_effort' });
    createInterface(process.stdin).on('line', (x) => {
      commands.publish({ linear: { x: Number(x), y: 0, z: 0 }, angular: { x: 0, y: 0, z: 0 } });
      console.log(`Sent ${x}.`);
    });
  },
  wheels(graph) {
    const show = ({ linear }, late) => console.log(`${late ? 'Late' : 'Obeyed'} ${linear.x}.`);
    graph.subscribe('cmd_vel', TWIST, show, { commands: true });
  },
};

const identity = { name, namespace: '/', remaps: [], logLevel: 'info' as const };
void openGraph(identity, new ParameterStore(ROS_PARAMETERS)).then((graph) => {
  process.on('SIGINT', () => void graph.close().then(() => process.exit(0)));
  for (const role of roles) ROLES[role](graph);
  console.log('Ready.');
});
