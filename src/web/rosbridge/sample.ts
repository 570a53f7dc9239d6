import { encode } from '../../graph/cdr/codec';
import { toStamp } from '../../graph/messages';
import { toJson } from './json';

/** One published message, in the forms that clients ask for. Each is made once, and on demand. */
export class Sample {
  private text: string | undefined;
  private bytes: Buffer | undefined;

  /** `message` holds only while it is being published, unless it is a copy. */
  constructor(
    private readonly type: string,
    readonly message: unknown,
  ) {}

  /** A `publish` operation in JSON. */
  asJson(topic: string): string {
    this.text ??= toJson(this.message);
    return `{"op":"publish","topic":${JSON.stringify(topic)},"msg":${this.text}}`;
  }

  /** The same for `cbor-raw`: CBOR around the message's CDR, with the time of its arrival. */
  asRawCbor(topic: string): Buffer {
    this.bytes ??= Buffer.from(encode(this.type, this.message));
    const { sec: secs, nanosec: nsecs } = toStamp(Date.now() / 1000);
    return Buffer.concat(cbor({ op: 'publish', topic, msg: { secs, nsecs, bytes: this.bytes } }));
  }
}

type Item = number | string | Buffer | { [key: string]: Item };

const MAJOR_TYPE = { unsigned: 0, bytes: 2, text: 3, map: 5 };
const FOUR_BYTES_FOLLOW = 26;

/** As much of RFC 8949 as that envelope needs. */
function cbor(item: Item): Buffer[] {
  if (typeof item === 'number') return [head(MAJOR_TYPE.unsigned, item)];
  if (typeof item === 'string') {
    return [head(MAJOR_TYPE.text, Buffer.byteLength(item)), Buffer.from(item)];
  }
  if (Buffer.isBuffer(item)) return [head(MAJOR_TYPE.bytes, item.length), item];
  const entries = Object.entries(item);
  return [head(MAJOR_TYPE.map, entries.length), ...entries.flat().flatMap(cbor)];
}

function head(majorType: number, argument: number): Buffer {
  if (argument < 24) return Buffer.of((majorType << 5) | argument);
  const bytes = Buffer.alloc(5, (majorType << 5) | FOUR_BYTES_FOLLOW);
  bytes.writeUInt32BE(argument, 1);
  return bytes;
}
