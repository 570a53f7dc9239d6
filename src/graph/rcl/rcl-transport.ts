import { GraphError, type LogLevel, type NodeIdentity, type Subscription } from '../graph';
import { SEVERITY } from '../log';
import { resolveName } from '../names';
import type { Origin } from '../timeliness';
import {
  throwLater,
  type EndpointQos,
  type RawClient,
  type RawHandler,
  type RawWriter,
  type Transport,
} from '../transport';
import { RclActionServices, type OnRequest } from './action-services';
import { datedMessages } from './dated-messages';
import { humbleWarning, isHumble, withKnownVariables } from './environment';
import { loadRclnodejs, missingTypeAdvice, type RclNode, type Rclnodejs } from './rclnodejs';
import { sendReply } from './reply';

const KEEP_LAST = 1;
const RELIABILITY = { reliable: 1, bestEffort: 2 };
const DURABILITY = { latched: 1, volatile: 2 };
/** A message ends the wait at once. This is only how long a shutdown may take, against idle CPU. */
const SPIN_MILLISECONDS = 250;
/** rclnodejs has no event for a change of the graph. */
const DISCOVERY_POLL_MILLISECONDS = 250;
const REPLY_POLL_MILLISECONDS = 10;
/** We print the log and keep the parameters, for both transports alike. */
const ARGUMENTS = ['--ros-args', '--disable-stdout-logs', '--disable-external-lib-logs'];
const SERVICE_QOS = { depth: 100, latched: false, bestEffort: false };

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
    node.getLogger().setLoggerLevel(SEVERITY.debug);
    // Each endpoint that is added to a spinning node has to wait for its thread.
    setImmediate(() => this.closed || node.spin(SPIN_MILLISECONDS));
  }

  static async open(identity: NodeIdentity): Promise<RclTransport> {
    const { name, namespace } = identity;
    const words = [...ARGUMENTS, '-r', `/rosout:=${resolveName('/rosout', identity)}`];
    const rcl = loadRclnodejs();
    // Its handler would shut ROS down at a Ctrl-C, and leave the process and the wheels running.
    rcl.removeSignalHandlers();
    try {
      await withKnownVariables(process.env, () => rcl.init(undefined, words));
      const options = Object.assign(new rcl.NodeOptions(), {
        startParameterServices: false,
        startTypeDescriptionService: false,
        // rcl's own publisher, since rclnodejs cannot give one a lifespan. Humble makes it unasked.
        enableRosout: !isHumble(process.env),
      });
      return new RclTransport(rcl, new rcl.Node(name, namespace, undefined, options));
    } catch (error) {
      throw new GraphError(
        `ROS 2 cannot start (${(error as Error).message.trim()}). Check ROS_DOMAIN_ID and RMW_IMPLEMENTATION, and that \`ros2 topic list\` works.`,
      );
    }
  }

  missingType(type: string): string | undefined {
    return missingTypeAdvice(type);
  }

  createWriter(topic: string, type: string, qos: EndpointQos): RawWriter {
    const publisher = this.node.createPublisher(type, topic, { qos: this.profile(qos) });
    // For a debug line that nobody reads, rclnodejs would ask rcl for the name at every message.
    Object.defineProperty(publisher, 'topic', { value: topic });
    return {
      write: (bytes) => publisher.publish(bytes),
      hasReaders: () => publisher.subscriptionCount > 0,
    };
  }

  createReader(
    topic: string,
    type: string,
    { dated, ...wanted }: EndpointQos & { dated?: boolean },
    onSample: (bytes: Buffer, origin?: Origin) => void,
  ): Subscription {
    const qos = this.profile(wanted);
    const deliver = (bytes: Buffer, origin?: Origin): void => {
      onSample(bytes, origin);
      runPromises();
    };
    const taking = dated ? datedMessages(this.rcl, type) : undefined;
    const subscription = taking
      ? this.node.createSubscription(taking.Message, topic, { qos }, (message, info) =>
          deliver(taking.bytesOf(message), {
            writer: info.publisherGid.toString('hex'),
            writtenAt: Number(info.sourceTimestamp) / 1e9,
          }),
        )
      : this.node.createSubscription(type, topic, { qos, isRaw: true }, (bytes) => deliver(bytes));
    return { close: () => this.node.destroySubscription(subscription) };
  }

  publishedTypes(topic: string): string[] {
    return this.node.getPublishersInfoByTopic(topic).map((info) => info.topic_type);
  }

  watchDiscovery(listener: () => void): void {
    this.poll = setInterval(listener, DISCOVERY_POLL_MILLISECONDS);
  }

  serve(name: string, type: string, handler: RawHandler): void {
    const qos = this.profile(SERVICE_QOS);
    const onRequest: OnRequest = (request, response) => {
      handler(request)
        .then((answer) =>
          sendReply(() => {
            if (answer && !this.closed) response.send(answer);
          }),
        )
        .catch(throwLater);
      runPromises();
    };
    if (!this.actions.serve(name, type, onRequest)) {
      this.node.createService(type, name, { qos, enableTypedArray: false }, onRequest);
    }
  }

  createClient(name: string, type: string): RawClient {
    const options = { qos: this.profile(SERVICE_QOS), enableTypedArray: false };
    const client = this.node.createClient(type, name, options);
    return {
      hasServer: () => client.isServiceServerAvailable(),
      call(request, signal) {
        // For the reason that `runPromises` has: the reply's promise needs a timer to follow it.
        const prompt = setInterval(() => undefined, REPLY_POLL_MILLISECONDS);
        return client.sendRequestAsync(request, { signal }).finally(() => clearInterval(prompt));
      },
    };
  }

  publishLog(level: LogLevel, text: string): void {
    this.node.getLogger()[level](text);
  }

  watchNews(listener: (level: LogLevel, text: string) => void): void {
    const warning = humbleWarning(process.env);
    if (warning) listener('warn', warning);
  }

  close(): void {
    this.closed = true;
    clearInterval(this.poll);
    this.rcl.shutdown();
  }

  private profile({ depth, bestEffort, latched }: EndpointQos): unknown {
    const reliability = bestEffort ? RELIABILITY.bestEffort : RELIABILITY.reliable;
    return new this.rcl.QoS(
      KEEP_LAST,
      depth,
      reliability,
      latched ? DURABILITY.latched : DURABILITY.volatile,
    );
  }
}
