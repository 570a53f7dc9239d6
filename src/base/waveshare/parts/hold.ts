import { clamp } from '../../../robot/geometry';
import { ignoreRefusal } from '../../base';
import type { Session } from '../session/session';
import { JITTER, SERVO_STEP, type ServoWatch } from '../feedback/servo-watch';

/** From the reading of a servo to the arrival of its frame, and a command's way back. */
const ROUND_TRIP = 0.03;
/** The servos have no integral gain by default, so a loaded one rests this far from its target. */
const SAG = 0.05;
/** A joint counts as standing once it would have made three steps, and no sooner than this. */
const SHORTEST_REST = 0.15;
/** The first frames after a command may have been taken before it. */
const SETTLING_FRAMES = { least: 3, most: 20 };

export interface HeldServos {
  joints: readonly string[];
  /** What to add to a reported angle so that, as a target, it names the same servo step. */
  offsets?: Readonly<Record<string, number>>;
  /** Whether a joint that stands this far short of its target is meant to push on. */
  grips?: (joint: string, shortBy: number, servos: ServoWatch) => boolean;
  /** The command for these angles: at the servos' lowest speed, or at their highest. */
  line: (angles: readonly number[], pace: 'crawl' | 'full') => string;
}

/**
 * Stops servos where they are. They take only targets, and the last frame's pose is up to 0.3 rad
 * old. So they are first slowed to a crawl, towards where they should be by now, and once the frames
 * show where they came to rest, that becomes their target.
 */
export class Hold {
  private readonly targets = new Map<string, { angle: number; since: number; speed: number }>();
  /** The joints that crawl. */
  private loose = new Set<string>();

  constructor(private readonly servos: HeldServos) {}

  targetOf(joint: string): number | undefined {
    return this.targets.get(joint)?.angle;
  }

  /** For every command that moves a joint. `speed` is in rad/s, and 0 is fastest. */
  noteTarget({ clock }: Session, joint: string, angle: number, speed: number): void {
    const old = this.targets.get(joint);
    const since = old?.angle === angle ? old.since : clock.now();
    this.targets.set(joint, { angle, since, speed: speed || Infinity });
    this.loose.delete(joint);
  }

  /** For servos that go limp: a target would stiffen them, and they will be moved by hand. */
  forget(): void {
    this.targets.clear();
    this.loose.clear();
  }

  /** Settles when the first command has left. Every joint must have reported of late. */
  async halt(session: Session): Promise<void> {
    const { joints, line } = this.servos;
    const loose = joints.filter((joint) => this.loose.has(joint) || !this.rests(session, joint));
    // Told its measured pose, an arm at rest would only sag once more.
    if (loose.length === 0) return;
    for (const joint of loose) this.noteTarget(session, joint, this.predict(session, joint), 0);
    const own = (this.loose = new Set(loose));
    await session.outbox.postFirst(line(this.angles(), 'crawl'), 'halt');
    this.settle(session, own).catch(ignoreRefusal);
  }

  private async settle(session: Session, loose: ReadonlySet<string>): Promise<void> {
    const { servos, outbox } = session;
    const isStill = (joint: string): boolean => Math.abs(servos.change(joint)) < JITTER;
    for (let frames = 1; frames <= SETTLING_FRAMES.most; frames++) {
      await servos.nextFrame();
      if (loose !== this.loose || loose.size === 0) return;
      if (frames >= SETTLING_FRAMES.least && [...loose].every(isStill)) break;
    }
    for (const joint of [...loose]) {
      this.noteTarget(session, joint, this.measured(servos, joint) ?? this.targetOf(joint) ?? 0, 0);
    }
    await outbox.postFirst(this.servos.line(this.angles(), 'full'), 'hold');
  }

  private rests({ servos, clock }: Session, joint: string): boolean {
    const target = this.targets.get(joint);
    const here = this.measured(servos, joint);
    if (!target || here === undefined) return false;
    const stoodFor = clock.now() - Math.max(target.since, servos.movedAt(joint));
    if (stoodFor < Math.max(SHORTEST_REST, (3 * SERVO_STEP) / target.speed)) return false;
    const shortBy = target.angle - here;
    return Math.abs(shortBy) < SAG || (this.servos.grips?.(joint, shortBy, servos) ?? false);
  }

  private predict({ servos, clock }: Session, joint: string): number {
    const here = this.measured(servos, joint) ?? 0;
    const ahead = here + servos.speed(joint) * (clock.now() - servos.time + ROUND_TRIP);
    const target = this.targetOf(joint) ?? here;
    return clamp(ahead, Math.min(here, target), Math.max(here, target));
  }

  private measured({ joints, earlierJoints }: ServoWatch, joint: string): number | undefined {
    const angle = joints[joint] ?? earlierJoints[joint];
    return angle === undefined ? undefined : angle + (this.servos.offsets?.[joint] ?? 0);
  }

  private angles(): number[] {
    return this.servos.joints.map((joint) => this.targetOf(joint) ?? 0);
  }
}
