import type { Clock } from '../../../robot/clock';
import { notConnected } from '../../base';
import type { Decoded } from '../feedback/decoder';
import { FEEDBACK_FRAME } from '../feedback/mapping';
import { tooBusy, type Outbox } from '../sending/outbox';

/** T:139 changes nothing and is answered by every firmware, so its answer ends any other reply. */
const MARKER_TYPE = 139;
const MARKER = `{"T":${MARKER_TYPE}}\n`;

/** Frames, because a slow loop answers late; seconds, because frames may be very frequent. */
const PATIENCE = { frames: 5, seconds: 0.3 };
const MOST_WAITING = 8;
const MOST_REPLY_LINES = 200;

interface Question {
  text: string;
  /** The T of a frame that belongs to the reply. Other frames are just the stream. */
  frameType: number | undefined;
  markersDue: number;
  replies: string[];
  sentAt?: number;
  frames: number;
  resolve: (replies: string[] | undefined) => void;
  reject: (error: unknown) => void;
}

/** Pairs commands with replies, one at a time, on a protocol that has no acknowledgements. */
export class Questions {
  private readonly waiting: Question[] = [];

  constructor(
    private readonly outbox: Outbox,
    private readonly clock: Clock,
  ) {}

  get idle(): boolean {
    return this.waiting.length === 0;
  }

  /** Answers the lines that the board printed, or nothing if it did not hear. */
  ask(text: string, frameType?: number): Promise<string[] | undefined> {
    if (this.waiting.length >= MOST_WAITING) return Promise.reject(tooBusy());
    return new Promise((resolve, reject) => {
      const markersDue = text === MARKER ? 2 : 1;
      this.waiting.push({ text, frameType, markersDue, replies: [], frames: 0, resolve, reject });
      if (this.waiting.length === 1) this.sendNext();
    });
  }

  line(line: string, decoded: Decoded): void {
    const question = this.waiting[0];
    if (question?.sentAt === undefined) return;
    if (decoded.kind === 'json' && decoded.type === MARKER_TYPE) {
      // An echo of the marker has no rates in it.
      if (!('L' in decoded.json)) return;
      if (--question.markersDue === 0) {
        this.finish(question.replies);
        return;
      }
    }
    if (decoded.kind === 'frame' && decoded.type === question.frameType) {
      question.frameType = undefined;
    } else if (decoded.kind === 'frame') {
      if (decoded.type === FEEDBACK_FRAME) question.frames++;
      return;
    }
    if (line && question.replies.length < MOST_REPLY_LINES) question.replies.push(line);
  }

  /** Call once a read's lines are all in, since the answer may be among them. */
  checkPatience(): void {
    const question = this.waiting[0];
    if (question?.sentAt === undefined || question.frames < PATIENCE.frames) return;
    if (this.clock.now() - question.sentAt >= PATIENCE.seconds) this.finish(undefined);
  }

  close(): void {
    for (const question of this.waiting.splice(0)) question.reject(notConnected());
  }

  private finish(replies: string[] | undefined): void {
    this.waiting.shift()?.resolve(replies);
    this.sendNext();
  }

  private sendNext(): void {
    const question = this.waiting[0];
    if (!question) return;
    this.outbox.post(question.text + MARKER).then(
      () => (question.sentAt = this.clock.now()),
      (error: unknown) => {
        question.reject(error);
        if (this.waiting[0] === question) this.finish(undefined);
      },
    );
  }
}
