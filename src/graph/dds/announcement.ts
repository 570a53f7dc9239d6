import { CdrWriter } from '../cdr/writer';
import type { NodeIdentity } from '../graph';
import { GUID_PREFIX_BYTES, rosEndpoint } from './endpoints';
import type { Participant, Writer } from './participant';

export type GraphFormat = 'auto' | 'humble' | 'iron';

const GID_BYTES = { humble: 24, iron: 16 };
/** Follows the message, where ROS takes it for padding. */
const FOLLOWER_MARK = Buffer.from('auto');
const ENDPOINT = rosEndpoint('ros_discovery_info', 'rmw_dds_common/msg/ParticipantEntitiesInfo', {
  bestEffort: false,
  latched: true,
  depth: 1,
});

/** Which format another participant announces itself in, if the sample tells. */
export function formatOf(sample: Buffer): 'humble' | 'iron' | undefined {
  // Without a node it is too short to tell. With one, Iron has the count of nodes in these bytes.
  if (sample.length < 32) return undefined;
  return sample.subarray(20, 28).every((byte) => byte === 0) ? 'humble' : 'iron';
}

/** Tells ROS that the participant is a node, and which endpoints are that node's. */
export class Announcement {
  private readonly endpoints = { readers: new Set<Buffer>(), writers: new Set<Buffer>() };
  private readonly writer: Writer;
  private format: 'humble' | 'iron';
  private scheduled = false;
  private following = false;

  constructor(
    private readonly participant: Participant,
    private readonly identity: NodeIdentity,
    format: GraphFormat,
  ) {
    // Iron's format breaks Humble's tools, while Humble's only hides the node from Iron's.
    this.format = format === 'iron' ? 'iron' : 'humble';
    this.writer = participant.createWriter(ENDPOINT);
    if (format === 'auto') this.followPeers();
  }

  add(kind: 'readers' | 'writers', guid: Buffer): void {
    this.endpoints[kind].add(guid);
    this.schedule();
  }

  removeReader(guid: Buffer): void {
    this.endpoints.readers.delete(guid);
    this.schedule();
  }

  private followPeers(): void {
    const own = this.participant.guid.subarray(0, GUID_PREFIX_BYTES);
    let humbleSeen = false;
    this.participant.createReader({ ...ENDPOINT, depth: 64 }, ({ bytes }) => {
      const format = formatOf(bytes);
      if (!format || bytes.subarray(4, 4 + GUID_PREFIX_BYTES).equals(own)) return;
      // Our own kind starts in Humble's format, and so is no sign that Humble is there.
      if (format === 'humble' && bytes.subarray(-FOLLOWER_MARK.length).equals(FOLLOWER_MARK))
        return;
      humbleSeen ||= format === 'humble';
      const wanted = humbleSeen ? 'humble' : 'iron';
      if (wanted !== this.format) this.schedule();
      this.format = wanted;
    });
    this.following = true;
  }

  private schedule(): void {
    if (this.scheduled) return;
    this.scheduled = true;
    setImmediate(() => {
      this.scheduled = false;
      this.writer.write(this.encode());
    });
  }

  private encode(): Buffer {
    const cdr = new CdrWriter().begin();
    const gid = (guid: Buffer): void => cdr.bytes(Buffer.concat([guid], GID_BYTES[this.format]));
    gid(this.participant.guid);
    cdr.length(1);
    cdr.string(this.identity.namespace);
    cdr.string(this.identity.name);
    for (const guids of [this.endpoints.readers, this.endpoints.writers]) {
      cdr.length(guids.size);
      guids.forEach(gid);
    }
    if (this.following) cdr.bytes(FOLLOWER_MARK);
    return cdr.end();
  }
}
