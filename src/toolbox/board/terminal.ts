import { EventEmitter } from 'node:events';
import type { Clock } from '../../robot/clock';
import { isBootText } from '../../base/waveshare/session/boot-mission';
import type { CheckedCommand } from '../../base/waveshare/commands/check';
import { Decoder, type Decoded } from '../../base/waveshare/feedback/decoder';
import { FEEDBACK_FRAME, type Mapping } from '../../base/waveshare/feedback/mapping';
import { LineReader } from '../../base/waveshare/feedback/line-reader';
import { receiveOnlyMessage } from '../../base/waveshare/port/link-faults';
import { SERVO_FAILURE } from '../../base/waveshare/feedback/servo-watch';
import type { Ports, Wire } from '../../serial/wire';
import { LinkError } from './errors';
import { FIRST_LINE_FOLLOWS, isListedLine, unglue } from './replies';

/** T:139 changes nothing and is always answered, so its answer ends the reply before it. */
const MARKER_TYPE = 139;
const MARKER = `{"T":${MARKER_TYPE}}`;
/** Seconds without a line of the reply. Absent servos can hold one pass of the loop for 1.5 s. */
const PATIENCE = 3;
const ECHOES_KEPT = 16;

export interface TerminalOptions {
  ports: Ports;
  baudRate: number;
  mappings: readonly Mapping[];
  clock: Clock;
  /** Its reason is thrown once, by the wait in progress, so that a tool can still tidy up. */
  signal: AbortSignal;
}

interface TerminalEvents {
  bytes: [count: number];
  /** Every line, with echoes, as it came. */
  received: [line: string];
  /** What the board itself says. */
  line: [line: string, decoded: Decoded];
  sent: [line: string];
}

/** The end of a wait, when its result is known. */
type Watcher<Result> = (line: string, decoded: Decoded) => Result | undefined;

/** A tool's conversation with the board, one step at a time. It changes no setting by itself. */
export class Terminal extends EventEmitter<TerminalEvents> {
  readonly decoder: Decoder;
  /** Written when the tool leaves, however it does: a stop, or a setting to put back. */
  readonly partingLines = new Set<string>();

  private wire: Wire | undefined;
  private readonly unechoed: string[] = [];
  private previousLine = '';
  private markersDue = 0;
  private loss: Error | undefined;
  private interrupted = false;
  private wake: (() => void) | undefined;

  constructor(
    readonly path: string,
    private readonly options: TerminalOptions,
  ) {
    super();
    this.decoder = new Decoder(options.mappings);
  }

  get clock(): Clock {
    return this.options.clock;
  }

  async open(): Promise<void> {
    const { ports, baudRate, signal } = this.options;
    const reader = new LineReader((line) => this.onLine(line));
    signal.addEventListener('abort', () => this.wake?.(), { once: true });
    this.wire = await ports.open(this.path, baudRate, {
      data: (bytes) => {
        this.emit('bytes', bytes.length);
        reader.push(bytes);
      },
      lost: (reason) => {
        this.loss = new LinkError(`Lost ${this.path} (${reason}). Check the cable.`);
        this.wake?.();
      },
    });
  }

  /** Whole lines, each with its end. */
  write(text: string): void {
    this.wire?.write(text);
    for (const line of text.split('\n').filter((part) => part !== '')) {
      if (this.unechoed.push(line) > ECHOES_KEPT) this.unechoed.shift();
      this.emit('sent', line);
    }
  }

  /** Safe in an exit handler. */
  leave(): void {
    const text = [...this.partingLines].join('');
    this.partingLines.clear();
    if (text !== '') this.write(text);
  }

  async close(): Promise<void> {
    try {
      this.leave();
    } finally {
      await this.wire?.close();
    }
  }

  /** The first thing that `watcher` makes of a line, or nothing once `seconds` have passed. */
  async waitFor<Result>(watcher: Watcher<Result>, seconds: number): Promise<Result | undefined> {
    let result: Result | undefined;
    const listener = (line: string, decoded: Decoded): void => {
      result ??= watcher(line, decoded);
      if (result !== undefined) this.wake?.();
    };
    this.throwIfEnded();
    const woken = new Promise<void>((resolve) => (this.wake = resolve));
    const timer = seconds < Infinity ? this.clock.after(seconds, () => this.wake?.()) : undefined;
    this.on('line', listener);
    await woken;
    this.off('line', listener);
    timer?.cancel();
    this.throwIfEnded();
    return result;
  }

  async pause(seconds: number): Promise<void> {
    await this.waitFor(() => undefined, seconds);
  }

  /** Sends a command and answers its reply, without the feedback that streams in between. */
  async ask(command?: CheckedCommand, patience = PATIENCE): Promise<string[]> {
    const replies = await this.tryToAsk(command, { patience });
    if (replies) return replies;
    throw new LinkError(`The board on ${this.path} did not answer. Run \`ugv doctor\`.`);
  }

  /** Throws unless the board hears commands. One answer can be lost to noise. */
  async checkHearing(): Promise<void> {
    // A line end first, for whatever half line an earlier program left on the board.
    this.write('\n');
    if ((await this.tryToAsk()) ?? (await this.tryToAsk())) return;
    throw new LinkError(receiveOnlyMessage(this.path));
  }

  /** As `ask`, but answers nothing if the board does not. */
  async tryToAsk(
    command?: CheckedCommand,
    { patience = PATIENCE, throughBoot = false } = {},
  ): Promise<string[] | undefined> {
    this.throwIfEnded();
    const replies: string[] = [];
    let deadline = this.clock.now() + patience;
    let ownMarkers = command?.line === MARKER ? 1 : 0;
    const watcher: Watcher<'answered' | 'rebooted'> = (line, decoded) => {
      if (isMarkerAnswer(decoded) && ownMarkers-- <= 0) {
        return this.markersDue === 0 ? 'answered' : undefined;
      }
      if (isBackground(decoded)) return undefined;
      const isContent = isListedLine(line, replies.at(-1));
      if (isBootText(line) && !isContent && !throughBoot) return 'rebooted';
      replies.push(line);
      // A long listing takes its time, but noise must not keep a deaf board's turn open.
      if (isContent) deadline = this.clock.now() + patience;
      return undefined;
    };

    this.markersDue += 1 + ownMarkers;
    this.write(`${command ? `${command.line}\n` : ''}${MARKER}\n`);
    while (this.clock.now() < deadline) {
      const end = await this.waitFor(watcher, deadline - this.clock.now());
      if (end === 'answered') return replies;
      if (end === 'rebooted') throw this.restarted();
    }
    this.markersDue = 0;
    return undefined;
  }

  /** For a boot in the middle of a job. A parting byte would only cancel the boot mission. */
  restarted(): LinkError {
    this.partingLines.clear();
    return new LinkError('The board restarted. Check the battery, and try again.');
  }

  private throwIfEnded(): void {
    const { signal } = this.options;
    if (signal.aborted && !this.interrupted) {
      this.interrupted = true;
      throw signal.reason;
    }
    if (this.loss) throw this.loss;
  }

  private onLine(received: string): void {
    this.emit('received', received);
    // A file's first line is printed bare, and may look like anything.
    const isContent = this.previousLine === FIRST_LINE_FOLLOWS;
    this.previousLine = received;
    if (isContent) this.emit('line', received, { kind: 'text' });
    else for (const line of unglue(received)) this.take(line);
  }

  private take(line: string): void {
    const echoed = this.unechoed.indexOf(line);
    if (echoed >= 0) {
      this.unechoed.splice(0, echoed + 1);
      return;
    }
    const decoded = this.decoder.decode(line);
    if (isMarkerAnswer(decoded) && this.markersDue > 0) this.markersDue--;
    this.emit('line', line, decoded);
  }
}

function isMarkerAnswer(decoded: Decoded): boolean {
  return decoded.kind === 'json' && decoded.type === MARKER_TYPE && 'L' in decoded.json;
}

/** A T:1001, whether or not a mapping knows its dialect. */
export function isFeedback(decoded: Decoded): boolean {
  const isKnown = decoded.kind === 'frame' && decoded.type === FEEDBACK_FRAME;
  return isKnown || decoded.kind === 'unknown_dialect';
}

/** What the board sends whether or not it was asked anything. */
export function isBackground(decoded: Decoded): boolean {
  return isFeedback(decoded) || (decoded.kind === 'json' && decoded.type === SERVO_FAILURE);
}
