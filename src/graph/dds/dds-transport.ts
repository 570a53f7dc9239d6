import { encode } from '../cdr/codec';
import type { LogLevel, NodeIdentity, Subscription } from '../graph';
import { LOG, loggerName, SEVERITY } from '../log';
import { toStamp } from '../messages';
import { resolveName } from '../names';
import type { Origin } from '../timeliness';
import type { EndpointQos, RawClient, RawHandler, RawWriter, Transport } from '../transport';
import type { EndpointOptions, Reach, Sample } from './addon';
import type { GraphFormat } from './announcement';
import { Client } from './client';
import { fromDdsType, GUID_BYTES, rosEndpoint } from './endpoints';
import { Membership } from './membership';
import { NetworkWatch } from './network-watch';
import type { Participant, Reader, Writer } from './participant';
import { Service } from './service';
import { readSettings, type Settings } from './settings';

/** rcl_qos_profile_rosout_default. */
const ROSOUT = { qos: { bestEffort: false, latched: true, depth: 1000 }, lifespan: 10 };

/** Something of the node's that has endpoints. */
interface Member {
  join(membership: Membership): void;
}

/** A ROS 2 node on the system's Fast DDS, with no ROS installed. */
export class DdsTransport implements Transport {
  private readonly settings: Settings;
  private readonly network: NetworkWatch;
  private readonly members = new Set<Member>();
  private readonly rosout: RawWriter;
  private membership: Membership;
  private onDiscovery: () => void = () => undefined;
  private tell: (level: LogLevel, text: string) => void = () => undefined;

  constructor(
    private readonly identity: NodeIdentity,
    private readonly format: GraphFormat,
    env = process.env,
  ) {
    this.settings = readSettings(env);
    this.network = new NetworkWatch(this.settings, {
      onGain: (what) => this.rejoin(what),
      onUnknownPeer: (name) =>
        this.tell(
          'warn',
          `${name} in ROS_STATIC_PEERS has no IPv4 address yet. Check its spelling, or give the address.`,
        ),
    });
    this.membership = this.open(this.network.takeReach());
    const rosout = rosEndpoint(`rt${resolveName('/rosout', identity)}`, LOG, ROSOUT.qos);
    this.rosout = this.addWriter({ ...rosout, lifespan: ROSOUT.lifespan });
  }

  get participant(): Participant {
    return this.membership.participant;
  }

  missingType(): undefined {
    return undefined;
  }

  createWriter(topic: string, type: string, qos: EndpointQos): RawWriter {
    return this.addWriter(rosEndpoint(`rt${topic}`, type, qos));
  }

  createReader(
    topic: string,
    type: string,
    { dated = false, ...qos }: EndpointQos & { dated?: boolean },
    onSample: (bytes: Buffer, origin?: Origin) => void,
  ): Subscription {
    const options = rosEndpoint(`rt${topic}`, type, qos);
    const deliver = ({ bytes, identity, writtenAt }: Sample): void =>
      onSample(
        bytes,
        dated ? { writer: identity.toString('hex', 0, GUID_BYTES), writtenAt } : undefined,
      );
    let reader: Reader;
    const member = this.add({
      join: (membership) => void (reader = membership.createReader(options, deliver, dated)),
    });
    return {
      close: () => {
        this.members.delete(member);
        reader.close();
      },
    };
  }

  publishedTypes(topic: string): string[] {
    const writers = [...this.participant.remoteWriters.values()];
    return writers
      .filter((writer) => writer.topic === `rt${topic}`)
      .map(({ type }) => fromDdsType(type));
  }

  watchDiscovery(listener: () => void): void {
    this.onDiscovery = listener;
  }

  serve(name: string, type: string, handler: RawHandler): void {
    this.add(new Service(name, type, handler));
  }

  createClient(name: string, type: string): RawClient {
    return this.add(new Client(name, type));
  }

  publishLog(level: LogLevel, text: string): void {
    const line = { level: SEVERITY[level], name: loggerName(this.identity), msg: text };
    const place = { file: '', function: '', line: 0 };
    this.rosout.write(encode(LOG, { stamp: toStamp(Date.now() / 1000), ...line, ...place }));
  }

  watchNews(listener: (level: LogLevel, text: string) => void): void {
    this.tell = listener;
    for (const warning of this.settings.warnings) listener('warn', warning);
  }

  close(): void {
    this.network.close();
    this.participant.close();
  }

  private open(reach: Reach): Membership {
    const membership = new Membership(this.settings.domain, reach, this.identity, this.format);
    membership.participant.onDiscovery = () => this.onDiscovery();
    return membership;
  }

  /** Cyclone never takes a new address from a participant that it knows, so ours is replaced. */
  private rejoin(reason: string): void {
    // First, since closing is when Fast DDS looks at the interfaces, and it must miss none of these.
    const reach = this.network.takeReach();
    this.participant.close();
    this.membership = this.open(reach);
    for (const member of this.members) member.join(this.membership);
    this.onDiscovery();
    this.tell('info', `${reason}, so the node has joined the network again.`);
  }

  private add<Kind extends Member>(member: Kind): Kind {
    member.join(this.membership);
    this.members.add(member);
    return member;
  }

  private addWriter(options: EndpointOptions): RawWriter {
    let writer: Writer;
    // What is latched has to outlast its participant. The log, which expires, need not.
    const keeps = options.latched && options.lifespan === undefined;
    const kept: Buffer[] = [];
    this.add({
      join(membership) {
        writer = membership.createWriter(options);
        for (const bytes of kept) writer.write(bytes);
      },
    });
    return {
      write(bytes) {
        if (keeps && kept.push(Buffer.from(bytes)) > options.depth) kept.shift();
        writer.write(bytes);
      },
      hasReaders: () => writer.isMatched(),
    };
  }
}
