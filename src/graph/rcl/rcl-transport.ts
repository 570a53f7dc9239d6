import { GraphError, type NodeIdentity, type Qos, type Subscription } from '../graph';
import { throwLater, type RawHandler, type RawWriter, type Transport } from '../transport';
import { RclActionServices, type OnRequest } from './action-services';
import { loadRclnodejs, missingTypeAdvice, type RclNode, type Rclnodejs } from './rclnodejs';

const KEEP_LAST = 1;
const RELIABILITY = { reliable: 1, bestEffort: 2 };
const DURABILITY = { latched: 1, volatile: 2 };
/** A message ends the wait at once. This is only how long a shutdown may take, against idle CPU. */
const SPIN_MILLISECONDS = 250;
/** rclnodejs has no event for a change of the graph. */
const DISCOVERY_POLL_MILLISECONDS = 250;
/** We keep the log and the parameters, for both transports alike. */
const ARGUMENTS = ['--ros-args', '--disable-rosout-logs', '--disable-external-lib-logs'];

/** rclnodejs calls back from outside Node's scopes, so promises would wait for the next timer. */
function runPromises(): void {
  setImmediate(() => undefined);
}

/** A ROS 2 node on rclnodejs. Topics carry encoded bytes, which is three times as quick. */
export class RclTransport implements Transport {
  private readonly actions: RclActionServices;
  private poll: NodeJS.Timeout | undefined;
  private closed = false;

  private constructor(
    private readonly rcl: Rclnodejs,
    private readonly node: RclNode,
  ) {
    this.actions = new RclActionServices(node);
    // Each endpoint that is added to a spinning node has to wait for its thread.
    setImmediate(() => this.closed || node.spin(SPIN_MILLISECONDS));
  }

  static async open({ name, namespace }: NodeIdentity): Promise<RclTransport> {
    const rcl = loadRclnodejs();
    // Its handler would shut ROS down at a Ctrl-C, and leave the process and the wheels running.
    rcl.removeSignalHandlers();
    try {
      await rcl.init(undefined, ARGUMENTS);
      const options = Object.assign(new rcl.NodeOptions(), {
        startParameterServices: false,
        startTypeDescriptionService: false,
        enableRosout: false,
      });
      return new RclTransport(rcl, new rcl.Node(name, namespace, undefined, options));
    } catch (error) {
      throw new GraphError(
        `ROS 2 cannot start (${(error as Error).message.trim()}). Check ROS_DOMAIN_ID and RMW_IMPLEMENTATION, and that \`ros2 topic list\` works.`,
      );
    }
  }

  createWriter(topic: string, type: string, qos: Required<Qos>): RawWriter {
    const publisher = this.node.createPublisher(type, topic, { qos: this.profile(qos) });
    return {
      write: (bytes) => publisher.publish(bytes),
      hasReaders: () => publisher.subscriptionCount > 0,
    };
  }

  createReader(
    topic: string,
    type: string,
    qos: Required<Qos>,
    onSample: (bytes: Buffer) => void,
  ): Subscription {
    const options = { qos: this.profile(qos), isRaw: true } as const;
    const subscription = this.node.createSubscription(type, topic, options, (bytes) => {
      onSample(bytes);
      runPromises();
    });
    return { close: () => this.node.destroySubscription(subscription) };
  }

  publishedTypes(topic: string): string[] {
    return this.node.getPublishersInfoByTopic(topic).map((info) => info.topic_type);
  }

  watchDiscovery(listener: () => void): void {
    this.poll = setInterval(listener, DISCOVERY_POLL_MILLISECONDS);
  }

  serve(name: string, type: string, handler: RawHandler): string | undefined {
    const advice = missingTypeAdvice(type);
    if (advice) return advice;
    const qos = this.profile({ depth: 100, latched: false, bestEffort: false });
    const onRequest: OnRequest = (request, response) => {
      handler(request)
        .then((answer) => {
          if (answer && !this.closed) response.send(answer);
        })
        .catch(throwLater);
      runPromises();
    };
    if (!this.actions.serve(name, type, onRequest)) {
      this.node.createService(type, name, { qos, enableTypedArray: false }, onRequest);
    }
    return undefined;
  }

  close(): void {
    this.closed = true;
    clearInterval(this.poll);
    this.rcl.shutdown();
  }

  private profile({ depth, bestEffort, latched }: Required<Qos>): unknown {
    const reliability = bestEffort ? RELIABILITY.bestEffort : RELIABILITY.reliable;
    return new this.rcl.QoS(
      KEEP_LAST,
      depth,
      reliability,
      latched ? DURABILITY.latched : DURABILITY.volatile,
    );
  }
}
