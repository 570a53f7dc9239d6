import type { NodeIdentity } from '../graph';
import type { EndpointOptions, Reach, Sample } from './addon';
import { Announcement, type GraphFormat } from './announcement';
import { Participant, type Reader, type Writer } from './participant';

/** A node's presence on the network as it is now: a participant whose endpoints ROS is told of. */
export class Membership {
  readonly participant: Participant;
  readonly guid: Buffer;
  private readonly announcement: Announcement;

  constructor(domain: number, reach: Reach, identity: NodeIdentity, format: GraphFormat) {
    this.participant = new Participant(domain, reach);
    this.guid = this.participant.guid;
    this.announcement = new Announcement(this.participant, identity, format);
  }

  createWriter(options: EndpointOptions): Writer {
    const writer = this.participant.createWriter(options);
    this.announcement.add('writers', writer.guid);
    return writer;
  }

  createReader(
    options: EndpointOptions,
    onSample: (sample: Sample) => void,
    withIdentity = false,
  ): Reader {
    const reader = this.participant.createReader(options, onSample, withIdentity);
    this.announcement.add('readers', reader.guid);
    const close = (): void => {
      reader.close();
      this.announcement.removeReader(reader.guid);
    };
    return { ...reader, close };
  }
}
