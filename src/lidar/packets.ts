// The packet that the LD06, LD19, D500 and STL-27L all send, little-endian:
// 54 2C, speed, first angle, 12 x (distance, intensity), last angle, clock, CRC-8.

export const PACKET_BYTES = 47;
export const POINTS_PER_PACKET = 12;
/** The lidar's clock starts again after this many milliseconds. */
export const CLOCK_PERIOD = 30000;

const HEADER = 0x54;
const LENGTH_AND_KIND = 0x2c;
const FULL_CIRCLE = 36000;

const CRC_TABLE = Uint8Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc & 0x80 ? 0x4d : 0);
  return crc;
});

/** One object serves for every packet, so it is valid only until its listener returns. */
export class Packet {
  bytes: Uint8Array = new Uint8Array(PACKET_BYTES);
  start = 0;

  /** Of the rotor, in degrees a second. */
  get speed(): number {
    return this.word(2);
  }

  /** In degrees, clockwise from the arrow on the cap. */
  get firstAngle(): number {
    return (this.word(4) % FULL_CIRCLE) / 100;
  }

  get lastAngle(): number {
    return (this.word(42) % FULL_CIRCLE) / 100;
  }

  get milliseconds(): number {
    return this.word(44) % CLOCK_PERIOD;
  }

  /** In metres, and 0 for no echo. */
  distance(point: number): number {
    return this.word(6 + 3 * point) / 1000;
  }

  intensity(point: number): number {
    return this.bytes[this.start + 8 + 3 * point] ?? 0;
  }

  private word(offset: number): number {
    const at = this.start + offset;
    return (this.bytes[at] ?? 0) | ((this.bytes[at + 1] ?? 0) << 8);
  }
}

/** Cuts a stream into checked packets. It keeps less than one packet between calls. */
export class PacketReader {
  packets = 0;
  /** Those that belonged to no good packet. */
  strayBytes = 0;
  private rest: Uint8Array = new Uint8Array(0);
  private readonly packet = new Packet();

  constructor(private readonly onPacket: (packet: Packet) => void) {}

  push(chunk: Uint8Array): void {
    const bytes = this.rest.length > 0 ? Buffer.concat([this.rest, chunk]) : chunk;
    this.packet.bytes = bytes;
    let at = 0;
    while (at + PACKET_BYTES <= bytes.length) {
      if (isPacket(bytes, at)) {
        this.packets++;
        this.packet.start = at;
        this.onPacket(this.packet);
        at += PACKET_BYTES;
      } else {
        // The header also occurs inside packets, and a torn packet is short: the next good one
        // may begin at any byte.
        this.strayBytes++;
        at++;
      }
    }
    if (at < bytes.length || this.rest.length > 0) this.rest = new Uint8Array(bytes.subarray(at));
  }
}

function isPacket(bytes: Uint8Array, start: number): boolean {
  if (bytes[start] !== HEADER || bytes[start + 1] !== LENGTH_AND_KIND) return false;
  let crc = 0;
  for (let at = start; at < start + PACKET_BYTES; at++) {
    crc = CRC_TABLE[crc ^ (bytes[at] ?? 0)] ?? 0;
  }
  // Run over its own checksum too, a CRC comes to zero.
  return crc === 0;
}
