import { TurnReader, type Turn } from '../../src/lidar/turns';
import type { LidarView } from '../../src/robot/lidar-view';
import { ORIGIN } from '../../src/robot/planar';
import { SimulatedLidar, type SimulatedLidarOptions } from '../../src/sim/lidar';
import { distanceToWall } from '../../src/sim/room';
import { VirtualClock } from '../../src/sim/virtual-clock';

/** A lidar on no robot at all. */
export const BARE: LidarView = {
  mounting: { ...ORIGIN, z: 0 },
  outline: { front: 0.001, rear: -0.001, halfWidth: 0.001 },
  blanked: [],
};

/** A simulated lidar at the room's origin, unless the options say otherwise. */
export function standing(options: Partial<SimulatedLidarOptions> = {}) {
  const clock = (options.clock as VirtualClock) ?? new VirtualClock();
  const device = new SimulatedLidar({ clock, pose: () => ORIGIN, distanceToWall, ...options });
  return { clock, device };
}

export function simulatedBytes(seconds: number, options: Partial<SimulatedLidarOptions> = {}) {
  const { clock, device } = standing(options);
  const chunks: Buffer[] = [];
  device.onTransmit((bytes) => chunks.push(bytes));
  clock.advance(seconds);
  return Buffer.concat(chunks);
}

/** Reads bytes in pieces, at an LD06's pace, and answers what `keep` makes of each turn. */
export function readTurns<Kept>(bytes: Uint8Array, keep: (turn: Turn) => Kept, piece = 1000) {
  const turns: Kept[] = [];
  const reader = new TurnReader((turn) => turns.push(keep(turn)));
  for (let at = 0; at < bytes.length; at += piece) {
    reader.push(bytes.subarray(at, at + piece), (at + piece) / 17800);
  }
  return { turns, packets: reader.packets.packets, strayBytes: reader.packets.strayBytes };
}

/** The packet with its checksum made right again. */
export function signed(packet: Uint8Array) {
  let crc = 0;
  for (const byte of packet.subarray(0, 46)) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x80 ? 0x4d : 0)) & 0xff;
  }
  return Buffer.from([...packet.subarray(0, 46), crc]);
}
