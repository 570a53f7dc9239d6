import type { WebSocket } from 'ws';
import type { Limits } from '../limits';
import { Rate } from './rate';

export type Frame = string | Buffer;

export interface ConnectionListener {
  /** A client that has asked for nothing may never read its socket, and then answers no ping. */
  mustRead(): boolean;
  onText(text: string): void;
  /** The client has confirmed what it was sent. */
  onRoom(): void;
  onLate(): void;
  /** Comes with each ping. */
  onTick(): void;
  /** `reason` is given where the client was dropped. */
  onClose(reason?: string): void;
}

interface Ping {
  id: string;
  sentAt: number;
  /** Of the topics and replies sent before it. */
  bytes: number;
  followsPicture: boolean;
}

const POLICY_VIOLATION = 1008;
const CLOSING_MS = 1000;
/** For a client that never reads. One that does is served by its answers to the newest. */
const PINGS_KEPT = 256;

/**
 * One client's socket, measured by pings. A pong travels in order with the client's messages, so
 * it proves two things without any shared clock: the client has read all that preceded the ping,
 * and whatever follows the pong was sent after the ping. The kernel's buffers hide both otherwise.
 * A client that only sends is measured by its pace instead: a hold-up on the way shows as a pause.
 */
export class Connection {
  private readonly unanswered: Ping[] = [];
  private readonly flood: Rate;
  private readonly pinger: NodeJS.Timeout;
  private pings = 0;
  private sentBytes = 0;
  private confirmedBytes = 0;
  private confirmedAt = performance.now();
  private slowPongAt = -Infinity;
  private heardAt = performance.now();
  /** When the client last had no need to read. */
  private excusedAt = performance.now();
  private resumedAt = -Infinity;
  private nextPictureAt = 0;
  private isOpen = true;

  constructor(
    private readonly socket: WebSocket,
    private readonly limits: Limits,
    private readonly listener: ConnectionListener,
  ) {
    this.flood = new Rate(limits.floodPerSecond);
    this.pinger = setInterval(() => this.check(), limits.pingMs);
    socket.on('message', (data: Buffer) => {
      if (!this.admits(data)) return;
      const now = performance.now();
      if (now - this.heardAt > limits.lateMs) this.resumedAt = now;
      this.heardAt = now;
      listener.onText(data.toString());
    });
    socket.on('pong', (data) => {
      if (this.admits(data)) this.confirm(data.toString());
    });
    socket.on('ping', (data) => this.admits(data));
    socket.on('error', () => this.leave());
    socket.on('close', () => this.leave());
  }

  /** The age of the newest ping that was answered. */
  get unconfirmedMs(): number {
    return performance.now() - this.confirmedAt;
  }

  /** What arrives now may have been on its way for too long. */
  get isLate(): boolean {
    const { lateMs } = this.limits;
    if (this.unconfirmedMs <= lateMs) return false;
    const now = performance.now();
    return (
      this.listener.mustRead() || now - this.slowPongAt < lateMs || now - this.heardAt > lateMs
    );
  }

  /** When a pause ended, while what arrives may be its backlog and no pong says otherwise. */
  get catchingUpSince(): number | undefined {
    const { lateMs, catchUpMs } = this.limits;
    const isRecent = performance.now() - this.resumedAt < catchUpMs;
    return isRecent && this.unconfirmedMs > lateMs ? this.resumedAt : undefined;
  }

  get hasRoom(): boolean {
    return this.sentBytes - this.confirmedBytes < this.limits.windowBytes;
  }

  get hasRoomForPicture(): boolean {
    return this.hasRoom && performance.now() >= this.nextPictureAt;
  }

  send(frame: Frame): void {
    this.write(frame);
    this.sentBytes += frame.length;
    const askedAbout = this.unanswered.at(-1)?.bytes ?? this.confirmedBytes;
    if (this.sentBytes - askedAbout > this.limits.windowBytes / 4) this.ping();
  }

  /** One picture is under way at a time, and it does not count against the other topics. */
  sendPicture(frame: Frame): void {
    this.write(frame);
    this.nextPictureAt = Infinity;
    this.ping(true);
  }

  private write(frame: Frame): void {
    if (this.isOpen) this.socket.send(frame);
  }

  private ping(followsPicture = false): void {
    if (!this.isOpen) return;
    const id = String(++this.pings);
    this.unanswered.push({ id, sentAt: performance.now(), bytes: this.sentBytes, followsPicture });
    if (this.unanswered.length > PINGS_KEPT && !this.listener.mustRead()) this.unanswered.shift();
    this.socket.ping(id);
  }

  private confirm(id: string): void {
    // A client may answer only the newest of several pings.
    const count = this.unanswered.findIndex((ping) => ping.id === id) + 1;
    const now = performance.now();
    for (const { sentAt, bytes, followsPicture } of this.unanswered.splice(0, count)) {
      this.confirmedAt = sentAt;
      this.confirmedBytes = bytes;
      this.slowPongAt = now - sentAt > this.limits.lateMs ? now : -Infinity;
      // Resting for as long as the picture took leaves half of a slow link to everything else.
      if (followsPicture) this.nextPictureAt = now + (now - sentAt);
    }
    this.listener.onRoom();
  }

  private admits(frame: Buffer): boolean {
    if (this.isOpen && !this.flood.allows(1 + Math.floor(frame.length / 1024))) {
      this.drop('Too many messages');
    }
    return this.isOpen;
  }

  private check(): void {
    // A client that is closing may keep its end open; it has left all the same.
    if (this.socket.readyState !== this.socket.OPEN) {
      this.leave();
      return;
    }
    if (this.socket.bufferedAmount > this.limits.backlogBytes) {
      this.drop('Too much unread');
      return;
    }
    if (!this.listener.mustRead()) this.excusedAt = performance.now();
    const [since, patienceMs] = this.listener.mustRead()
      ? [Math.max(this.excusedAt, this.unanswered[0]?.sentAt ?? Infinity), this.limits.silenceMs]
      : [Math.max(this.heardAt, this.confirmedAt), this.limits.idleMs];
    if (performance.now() - since > patienceMs) {
      this.drop('No answer to pings');
      return;
    }
    if (this.isLate) this.listener.onLate();
    this.listener.onTick();
    this.ping();
  }

  private drop(reason: string): void {
    this.socket.close(POLICY_VIOLATION, reason);
    this.socket.pause();
    this.leave(reason);
  }

  private leave(reason?: string): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    clearInterval(this.pinger);
    setTimeout(() => this.socket.terminate(), CLOSING_MS).unref();
    this.listener.onClose(reason);
  }
}
