// The node that the contract suite talks to. Its argument is the graph to run on.
import { openGraph } from '../../src/cli/open-graph';
import { openWeb } from '../../src/cli/open-web';
import { ParameterStore } from '../../src/config/store';
import { DRIVER_PARAMETERS } from '../../src/config/table/driver';

const STRING = 'std_msgs/msg/String';
const [TWIST, STAMPED] = ['geometry_msgs/msg/Twist', 'geometry_msgs/msg/TwistStamped'] as const;

async function main(kind: string) {
  const parameters = new ParameterStore(DRIVER_PARAMETERS, { 'web.port': 0 });
  const identity = {
    name: 'contract',
    namespace: '/ns',
    remaps: [{ from: 'old', to: 'new' }],
    logLevel: 'info' as const,
  };
  const ros = await openGraph(identity, parameters);
  const graph = kind === 'web' ? await openWeb(parameters, ros) : ros;
  process.on('exit', () => {
    console.log('The exit hook ran.');
    void ros.close();
  });
  process.on('SIGINT', () => void graph.close().then(() => process.exit(0)));

  graph.advertise('~/latched', STRING, { latched: true }).publish({ data: '25 °C ünï 🙂' });
  const echo = graph.advertise('old', STRING);
  graph.subscribe('/say', STRING, ({ data }) => {
    if (data === 'throw') throw new Error('Thrown by a handler.');
    echo.publish({ data });
  });
  graph.serve('heard', 'std_srvs/srv/Trigger', () => ({
    success: echo.hasSubscribers(),
    message: '',
  }));
  graph.serve('slow', 'std_srvs/srv/SetBool', async ({ data }) => {
    await new Promise((resolve) => setTimeout(resolve, 50));
    return { success: data, message: 'später' };
  });

  graph.serve('relay', 'std_srvs/srv/SetBool', (request) =>
    ros
      .call('far', 'std_srvs/srv/SetBool', request)
      .catch(({ message }) => ({ success: false, message })),
  );

  const bulk = graph.advertise('bulk', STRING);
  let published = 0;
  setInterval(() => {
    if (!bulk.hasSubscribers()) return;
    bulk.publish({ data: 'x'.repeat(20_000) });
    if (++published % 100 === 0) console.log(`Published ${published}.`);
  }, 5);

  const listen = (type: any) =>
    graph.subscribe('velocity', type, (message) => console.log(JSON.stringify(message)), {
      commands: true,
    });
  let heard: string = TWIST;
  let subscription = listen(heard);
  graph.watchPublishers('velocity', (types) => {
    console.log(`Publishers: [${types}]`);
    const wanted = types.includes(STAMPED) ? STAMPED : TWIST;
    if (wanted === heard) return;
    subscription.close();
    subscription = listen((heard = wanted));
  });
  // A type that no ROS has, as control_msgs and vision_msgs are on some.
  if (process.env.ABSENT_TYPE) {
    const absent: any = process.env.ABSENT_TYPE;
    graph.advertise('absent', absent).publish({} as never);
    graph.subscribe('absent', absent, () => {}).close();
    graph.serve('absent', absent.replace('/msg/', '/srv/'), () => ({}) as never);
  }
  graph.log('debug', 'Too quiet to show.');
  graph.log('warn', 'Ready.');
  process.on('SIGUSR2', () => graph.log('warn', 'Signalled.'));
}

void main(process.argv[2]);
