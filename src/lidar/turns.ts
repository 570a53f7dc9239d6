import { DEGREE } from '../robot/geometry';
import { LidarClock } from './lidar-clock';
import { PacketReader, POINTS_PER_PACKET, type Packet } from './packets';

/** An STL-27L at 5 Hz gives 4,320. */
const MOST_POINTS = 6000;
/** Three packets in a row make no turn, whatever their angles say. */
const FEWEST_POINTS = 4 * POINTS_PER_PACKET;
/** In degrees. The angles jitter, so only a longer step back is the start of a turn. */
const JITTER = 5;
/** An LD06 at its fastest spreads a packet over 13°. */
const WIDEST_PACKET = 30;
/** In degrees a second. These lidars turn at 5 to 13 Hz. */
export const SLOWEST_ROTOR = 720;

/** The points of one revolution, in the order of their measuring. */
export class Turn {
  count = 0;
  /** In radians, anticlockwise from the arrow on the cap. */
  readonly angles = new Float32Array(MOST_POINTS);
  /** In metres, and 0 for no echo. */
  readonly distances = new Float32Array(MOST_POINTS);
  readonly intensities = new Uint8Array(MOST_POINTS);
  /** When the rotor passed the arrow, by the host's clock. A point's angle tells its own time. */
  began = 0;
  seconds = 0;
  /** Points a second, which is all that tells the models apart. */
  sampleRate = 0;
  /** False if packets were lost. */
  whole = true;
}

/** From bytes to turns. Its memory is fixed: a turn is valid only until its listener returns. */
export class TurnReader {
  readonly packets = new PacketReader((packet) => this.take(packet));
  /** Of the rotor, in degrees a second. */
  speed = 0;
  private readonly clock = new LidarClock();
  private turn = new Turn();
  private finished = new Turn();
  private isFinishedDue = false;
  /** False until the rotor first passes the arrow, and again after a break. */
  private gathering = false;
  private angle = 0;
  private now = 0;

  constructor(private readonly onTurn: (turn: Turn) => void) {}

  /** How long until the packet that ends this turn is sent. */
  get secondsLeft(): number {
    return this.speed < SLOWEST_ROTOR ? Infinity : (360 - this.angle) / this.speed;
  }

  push(bytes: Uint8Array, now: number): void {
    const before = this.packets.packets;
    this.now = now;
    this.packets.push(bytes);
    if (this.packets.packets > before) this.deliver();
  }

  /** As late as possible, since the last packet of a read says most about the time. */
  private deliver(): void {
    this.clock.tie(this.now);
    if (!this.isFinishedDue) return;
    this.isFinishedDue = false;
    this.finished.began = this.clock.toHost(this.finished.began);
    this.onTurn(this.finished);
  }

  private take(packet: Packet): void {
    const { speed, firstAngle, lastAngle } = packet;
    const span = (lastAngle - firstAngle + 360) % 360;
    const swept = this.clock.advance(packet.milliseconds) * speed;
    this.speed = speed;
    if (swept > 360 - JITTER || speed < SLOWEST_ROTOR) {
      this.deliver();
      this.clock.untie();
      this.gathering = false;
      this.angle = 0;
    }
    if (speed < SLOWEST_ROTOR || span > WIDEST_PACKET) return;
    if ((firstAngle - this.angle + 360 + JITTER) % 360 > JITTER + span / 2) this.turn.whole = false;

    const step = span / (POINTS_PER_PACKET - 1);
    for (let point = 0; point < POINTS_PER_PACKET; point++) {
      const unwrapped = firstAngle + point * step;
      const angle = unwrapped >= 360 ? unwrapped - 360 : unwrapped;
      if (angle < this.angle - JITTER) {
        this.passArrow(this.clock.time - (angle + span - point * step) / speed);
      } else if (angle > this.angle + 360 - JITTER && this.gathering) continue;
      this.angle = angle;
      this.add(angle, packet.distance(point), packet.intensity(point));
    }
    if (step > 0) this.turn.sampleRate = speed / step;
  }

  private add(angle: number, distance: number, intensity: number): void {
    const { turn } = this;
    if (turn.count === MOST_POINTS) this.gathering = false;
    if (!this.gathering) return;
    turn.angles[turn.count] = -angle * DEGREE;
    turn.distances[turn.count] = distance;
    turn.intensities[turn.count++] = intensity;
  }

  /** `time` is by the lidar's clock. */
  private passArrow(time: number): void {
    const { turn } = this;
    turn.seconds = time - turn.began;
    const isLikely = turn.seconds > 0 && turn.seconds <= 360 / SLOWEST_ROTOR;
    if (this.gathering && isLikely && turn.count >= FEWEST_POINTS) {
      if (this.isFinishedDue) this.deliver();
      [this.turn, this.finished] = [this.finished, turn];
      this.isFinishedDue = true;
    }
    this.gathering = true;
    this.turn.count = 0;
    this.turn.began = time;
    this.turn.whole = true;
  }
}
