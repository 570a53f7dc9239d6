import type { Clock, Timer } from '../robot/clock';
import { DEGREE, wrapAngle, type Pose2D } from '../robot/geometry';
import { between } from '../robot/planar';
import { Random } from './random';

const { floor, max, min, round } = Math;

/** As recordings show them, but for the STL-27L, whose figures are its maker's. */
export const LIDAR_MODELS = {
  ld06: { baudRate: 230400, sampleRate: 4545, turnRate: 10, reach: 12, deadIntensity: 20 },
  d500: { baudRate: 230400, sampleRate: 5003, turnRate: 9.91, reach: 12, deadIntensity: 0 },
  stl27l: { baudRate: 921600, sampleRate: 21600, turnRate: 10, reach: 25, deadIntensity: 0 },
} as const;

const POINTS = 12;
const PACKET_BYTES = 47;
/** The robot's pose is read, and the packets since are sent, this often. */
const TICK = 0.01;
/** A simulator that was stopped for longer does not make up for it. */
const LONGEST_CATCH_UP = 1;
/** One deviation, in metres: 5 mm close by, and twice that across a room. */
const NOISE = { near: 0.005, perMetre: 0.002 };
const ANGLE_JITTER_DEGREES = 0.1;
const NO_ECHO_SHARE = 0.002;
/** It is not the host's clock, and runs this much faster. */
const CLOCK_ERROR = 1e-4;

export interface LidarFaults {
  /** It sends nothing then. */
  rotorStopped: boolean;
  covered: boolean;
  /** The share of packets that lose a byte. */
  damagedShare: number;
}

export interface SimulatedLidarOptions {
  clock: Clock;
  model?: keyof typeof LIDAR_MODELS;
  seed?: number;
  /** Where the lidar really is. */
  pose: () => Pose2D;
  distanceToWall: (beam: Pose2D) => number;
}

/** An LDROBOT lidar as its serial line shows it. Each point is measured from where it was then. */
export class SimulatedLidar {
  readonly model: (typeof LIDAR_MODELS)[keyof typeof LIDAR_MODELS];
  readonly faults: LidarFaults = { rotorStopped: false, covered: false, damagedShare: 0 };
  private readonly random: Random;
  private readonly listeners = new Set<(bytes: Buffer) => void>();
  private readonly timer: Timer;
  /** The host's time when the lidar's clock and rotor were at zero. */
  private readonly origin: number;
  private packetsSent: number;
  private before: { time: number; pose: Pose2D };

  constructor(private readonly options: SimulatedLidarOptions) {
    const { clock, model = 'd500', seed = 1 } = options;
    this.model = LIDAR_MODELS[model];
    this.random = new Random(seed);
    this.origin = clock.now() - 30 * this.random.uniform();
    this.packetsSent = this.packetsBy(clock.now());
    this.before = { time: clock.now(), pose: options.pose() };
    this.timer = clock.every(TICK, () => this.tick());
  }

  /** Answers how to stop listening. */
  onTransmit(listener: (bytes: Buffer) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  close(): void {
    this.timer.cancel();
  }

  private packetsBy(time: number): number {
    return floor(((time - this.origin) * this.model.sampleRate) / POINTS);
  }

  private tick(): void {
    const { before } = this;
    const time = this.options.clock.now();
    if (time === before.time) return;
    const { x, y, yaw } = this.options.pose();
    const pose = { x, y, yaw: before.pose.yaw + wrapAngle(yaw - before.pose.yaw) };
    const poseAt = (at: number): Pose2D =>
      between(before.pose, pose, (at - before.time) / (time - before.time));
    const first = max(this.packetsSent, this.packetsBy(time - LONGEST_CATCH_UP));
    this.packetsSent = this.packetsBy(time);
    this.before = { time, pose };
    if (this.faults.rotorStopped || this.listeners.size === 0) return;

    const bytes = Buffer.allocUnsafe((this.packetsSent - first) * PACKET_BYTES);
    let length = 0;
    for (let number = first; number < this.packetsSent; number++) {
      this.writePacket(bytes, length, number, poseAt);
      length += PACKET_BYTES;
      if (this.random.uniform() >= this.faults.damagedShare) continue;
      const lost = length - 1 - this.random.below(PACKET_BYTES);
      bytes.copyWithin(lost, lost + 1, length--);
    }
    if (length > 0) for (const listener of this.listeners) listener(bytes.subarray(0, length));
  }

  private writePacket(
    bytes: Buffer,
    at: number,
    number: number,
    poseAt: (time: number) => Pose2D,
  ): void {
    const { sampleRate, turnRate, deadIntensity } = this.model;
    const speed = 360 * turnRate;
    const secondsAt = (point: number): number => (number * POINTS + point) / sampleRate;
    const reportedAngle = (point: number): number =>
      round(100 * (360 + speed * secondsAt(point) + this.random.noise(ANGLE_JITTER_DEGREES))) %
      36000;
    bytes.writeUInt16BE(0x542c, at);
    bytes.writeUInt16LE(round(speed), at + 2);
    bytes.writeUInt16LE(reportedAngle(0), at + 4);
    for (let point = 0; point < POINTS; point++) {
      const beam = poseAt(this.origin + secondsAt(point));
      // The rotor turns clockwise.
      beam.yaw -= ((speed * secondsAt(point)) % 360) * DEGREE;
      const millimetres = this.measure(beam);
      bytes.writeUInt16LE(millimetres, at + 6 + 3 * point);
      bytes[at + 8 + 3 * point] = millimetres ? max(30, 230 - millimetres / 60) : deadIntensity;
    }
    bytes.writeUInt16LE(reportedAngle(POINTS - 1), at + 42);
    bytes.writeUInt16LE(floor(secondsAt(POINTS - 1) * (1 + CLOCK_ERROR) * 1000) % 30000, at + 44);
    bytes[at + 46] = checksum(bytes, at, at + 46);
  }

  /** In millimetres, and 0 for no echo. */
  private measure(beam: Pose2D): number {
    if (this.faults.covered || this.random.uniform() < NO_ECHO_SHARE) return 0;
    const distance = this.options.distanceToWall(beam);
    if (distance > this.model.reach) return 0;
    const noise = this.random.noise(NOISE.near + NOISE.perMetre * min(distance, 5));
    return max(1, round(1000 * (distance + noise)));
  }
}

/** The remainder of a division by x⁸ + x⁶ + x³ + x² + 1. */
function checksum(bytes: Buffer, from: number, to: number): number {
  let remainder = 0;
  for (let at = from; at < to; at++) {
    remainder ^= bytes[at] ?? 0;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder << 1) ^ ((remainder >> 7) * 0x14d);
  }
  return remainder;
}
