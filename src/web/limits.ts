const KIB = 1024;

/** What one client may cost the driver. docs/rosbridge.md states these. */
export const LIMITS = {
  clients: 16,
  frameBytes: 64 * KIB,
  /** Beyond this rate everything but a stop is refused. */
  messagesPerSecond: 200,
  /** Beyond this rate the socket is closed. Each KiB counts as one more message. */
  floodPerSecond: 2000,
  /** Of subscriptions, and of advertisements. */
  topicsPerClient: 64,
  /** Of service calls, and of goals. */
  pendingCalls: 16,
  queueLength: 10,
  /** Topics wait while a client has not confirmed this much. */
  windowBytes: 64 * KIB,
  /** A client that leaves this much unread is dropped. */
  backlogBytes: 4096 * KIB,
  pingMs: 100,
  /** A velocity that may be older than this is not obeyed. */
  lateMs: 600,
  /** What has queued up on the way during a pause arrives within this long of its end. */
  catchUpMs: 80,
  /** A client that answers no ping for this long loses its goals. */
  goalSilenceMs: 2000,
  /** And for this long, its connection. */
  silenceMs: 10_000,
  /** A client without subscriptions need answer no ping, but must say something this often. */
  idleMs: 300_000,
  picturesPerSecond: 15,
  pictureBytes: 1024 * KIB,
};

export type Limits = Readonly<typeof LIMITS>;
