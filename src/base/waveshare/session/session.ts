import type { Clock } from '../../../robot/clock';
import { ignoreRefusal, type Feedback } from '../../base';
import type { Listener } from '../port/open-port';
import type { Decoded } from '../feedback/decoder';
import { FEEDBACK_FRAME, type Mapping } from '../feedback/mapping';
import type { Frame } from '../feedback/quantities';
import { identify, type Identity } from './identify';
import { Outbox } from '../sending/outbox';
import { Questions } from './questions';
import { SERVO_FAILURE, ServoWatch } from '../feedback/servo-watch';
import { heartbeatLine, switchLines, type BoardSettings } from './settings';
import type { Wire } from '../../../serial/wire';

const IMU_FRAME = 1002;
const POLL_IMU = '{"T":126}\n';
const LIST_BOOT_MISSION = '{"T":602}\n';
const CHECK_SECONDS = 1;
/** Until the first motion, this many frames get a second poll: the gyro's bias is then known twice as soon. */
const SECOND_POLLS = 100;
/** One answer can be lost to noise. */
const DEAF_AFTER_MISSES = 2;
/** A torn frame can pass for another dialect's, but not several in a row. */
const FAMILY_CHANGE_FRAMES = 3;

export interface SessionEvents {
  ready(identity: Identity): void;
  /** What `ready` said no longer holds. */
  unready(): void;
  feedback(feedback: Feedback): void;
}

/** A board from its first frame until it reboots or is gone: sets it up, and keeps it so. */
export class Session implements Listener {
  readonly outbox: Outbox;
  readonly questions: Questions;
  readonly servos: ServoWatch;
  /** Present once the board is set up. */
  identity: Identity | undefined;

  private framed = false;
  private setUpDue = true;
  private settingUp = false;
  private setUpHeard = true;
  private misses = 0;
  private checkedAt = 0;
  private otherFamilyFrames = 0;
  private secondPolls = { left: SECOND_POLLS, due: false };

  constructor(
    wire: Wire,
    private dialect: Mapping,
    private readonly settings: BoardSettings,
    readonly clock: Clock,
    private readonly events: SessionEvents,
  ) {
    this.outbox = new Outbox(wire, clock, heartbeatLine(settings));
    this.questions = new Questions(this.outbox, clock);
    this.servos = new ServoWatch(settings.armMode === 'wrist');
  }

  /** Feedback arrives, but commands get no answer. */
  get deaf(): boolean {
    return this.misses >= DEAF_AFTER_MISSES;
  }

  line(line: string, decoded: Decoded): void {
    if (decoded.kind === 'frame' && decoded.type === FEEDBACK_FRAME) {
      this.onFrame(decoded.frame, decoded.mapping);
    } else if (decoded.kind === 'frame' && decoded.type === IMU_FRAME) {
      decoded.frame.imuOnly = true;
      this.events.feedback(decoded.frame);
      this.pollAgain();
    } else if (decoded.kind === 'json' && decoded.type === SERVO_FAILURE) {
      this.servos.noteFailure(decoded.json.id);
      return;
    }
    this.questions.line(line, decoded);
  }

  caughtUp(): void {
    if (!this.framed) return;
    this.framed = false;
    this.outbox.refill();
    if (this.identity && this.dialect.pollImu) {
      this.outbox.poll(POLL_IMU);
      this.secondPolls.due = true;
    }
    this.questions.checkPatience();
    if (this.settingUp) return;
    if (this.setUpDue) void this.setUp();
    else if (this.clock.now() - this.checkedAt >= CHECK_SECONDS) void this.checkHearing();
  }

  end(): void {
    this.outbox.close();
    this.questions.close();
    this.forgetIdentity();
  }

  private onFrame(frame: Frame, dialect: Mapping): void {
    this.framed = true;
    this.servos.vet(frame);
    if (this.settings.reversed) reverseWheels(frame);
    this.events.feedback(frame);

    this.otherFamilyFrames =
      dialect.family === this.dialect.family ? 0 : this.otherFamilyFrames + 1;
    if (this.otherFamilyFrames >= FAMILY_CHANGE_FRAMES) this.setUpDue = true;
    else if (this.otherFamilyFrames > 0) return;
    this.dialect = dialect;
  }

  /** Two replies a frame nearly fill the wire and hold up the board's loop, so not while it drives. */
  private pollAgain(): void {
    const { secondPolls, outbox } = this;
    if (outbox.wheelsCommanded) secondPolls.left = 0;
    if (!secondPolls.due || secondPolls.left === 0) return;
    secondPolls.due = false;
    secondPolls.left--;
    outbox.poll(POLL_IMU);
  }

  private forgetIdentity(): void {
    if (!this.identity) return;
    this.identity = undefined;
    this.events.unready();
  }

  private async setUp(): Promise<void> {
    const { settings, questions } = this;
    this.forgetIdentity();
    this.setUpDue = false;
    this.settingUp = true;
    try {
      this.outbox.clear();
      const listing = await questions.ask(switchLines(settings) + LIST_BOOT_MISSION);
      for (const line of listing ?? []) this.outbox.observe(line);
      const identity = identify(settings, {
        dialect: this.dialect,
        bootMission: listing ?? [],
        reportedModule: this.servos.reportedModule,
      });
      this.setUpHeard = listing !== undefined;
      this.misses = this.setUpHeard ? 0 : this.misses + 1;
      for (const text of identity.commands) {
        // T:900 rescales the wheel totals, so odometry must not start before it has run.
        if (this.setUpHeard) this.setUpHeard = (await questions.ask(text)) !== undefined;
        else await this.outbox.post(text);
      }
      if (this.outbox.closed) return;
      this.checkedAt = this.clock.now();
      this.identity = identity;
      this.events.ready(identity);
    } catch (error) {
      ignoreRefusal(error);
      this.setUpDue = true;
    } finally {
      this.settingUp = false;
    }
  }

  private async checkHearing(): Promise<void> {
    this.checkedAt = this.clock.now();
    if (!this.questions.idle) return;
    try {
      const answered = (await this.questions.ask('')) !== undefined;
      // A board that hears again may have missed its set-up.
      if (answered && (this.deaf || !this.setUpHeard)) this.setUpDue = true;
      this.misses = answered ? 0 : this.misses + 1;
    } catch (error) {
      ignoreRefusal(error);
    }
  }
}

function reverseWheels({ wheelSpeeds, wheelTravel }: Feedback): void {
  for (const wheels of [wheelSpeeds, wheelTravel]) {
    if (!wheels) continue;
    wheels.left = -wheels.left;
    wheels.right = -wheels.right;
  }
}
