import type { Graph } from '../src/graph/graph';
import { CLOCK_PERIOD, PACKET_BYTES, PacketReader } from '../src/lidar/packets';
import { Pty } from '../src/sim/pty';
import { WARM_UP_MS } from './round';

/** A longer step of a recording's clock is a break in it, which is not played. */
const LONGEST_STEP_MS = 200;

interface TimedPacket {
  bytes: Buffer;
  /** Milliseconds after the one before. */
  step: number;
  endsTurn: boolean;
}

export function timedPackets(stream: Buffer): TimedPacket[] {
  const packets: TimedPacket[] = [];
  let before = { milliseconds: NaN, lastAngle: 0 };
  new PacketReader(({ start, milliseconds, lastAngle }) => {
    const step = (milliseconds - before.milliseconds + CLOCK_PERIOD) % CLOCK_PERIOD;
    const bytes = stream.subarray(start, start + PACKET_BYTES);
    const endsTurn = lastAngle < before.lastAngle;
    packets.push({ bytes, step: step < LONGEST_STEP_MS ? step : 0, endsTurn });
    before = { milliseconds, lastAngle };
  }).push(stream);
  if (!packets.some(({ step }) => step > 0)) throw new Error('The recording holds no packets.');
  return packets;
}

/** Plays packets one by one at their own pace, and times each scan from the one that ended its turn. */
export async function playLidar(probe: Graph, packets: TimedPacket[]) {
  const pty = await Pty.open();
  const heard = { firstAt: 0, scanTimes: [] as number[], lengths: new Set<number>() };
  let [next, dueAt, endedAt] = [0, performance.now(), NaN];
  const timer = setInterval(() => {
    while (dueAt <= performance.now()) {
      if (packets[next].endsTurn) endedAt = performance.now();
      pty.write(packets[next].bytes);
      next = (next + 1) % packets.length;
      dueAt += packets[next].step;
    }
  }, 1);
  const reader = probe.subscribe('scan', 'sensor_msgs/msg/LaserScan', ({ ranges }) => {
    const now = performance.now();
    heard.firstAt ||= now;
    heard.lengths.add(ranges.length);
    if (now - heard.firstAt > WARM_UP_MS) heard.scanTimes.push(now - endedAt);
  });
  process.env.LIDAR = pty.path;
  const close = (): Promise<void> => (clearInterval(timer), reader.close(), pty.close());
  return { heard, close };
}
