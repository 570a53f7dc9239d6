import type { Clock, Timer } from '../../../robot/clock';
import { FirstContact } from './first-contact';
import { isBootText } from '../session/boot-mission';
import { Decoder, type Decoded } from '../feedback/decoder';
import { FEEDBACK_FRAME, type Mapping } from '../feedback/mapping';
import { FrameTimes } from '../feedback/frame-times';
import { LineReader } from '../feedback/line-reader';
import type { LinkFault } from './link-faults';
import type { Wire, WireListener } from '../../../serial/wire';

const TICK = 0.1;
/** Counted in ticks, not read off the clock, so that a stall of this process is not taken for it. */
const SILENT_TICKS = 10;

/** What listens to a board for as long as its frames keep coming. */
export interface Listener {
  line(line: string, decoded: Decoded): void;
  /** The lines of one read have all been delivered. */
  caughtUp(): void;
  /** The board rebooted or is gone. The wire takes a last write. */
  end(): void;
}

export interface LineCounts {
  frames: number;
  /** Boot text, listings, replies and echoes. */
  other: number;
  bad: number;
}

export interface OpenPortOptions {
  clock: Clock;
  mappings: readonly Mapping[];
  counts: LineCounts;
  /** Sent to a quiet board. It must turn the board's feedback on. */
  greeting: string;
  quietSeconds: number;
  listenSeconds: number;
  /** At the first frame, and at the first after each reboot. */
  onAlive: (wire: Wire, dialect: Mapping) => Listener;
  onBoot: () => void;
  /** Something was written before the first frame. */
  onGreeted: () => void;
  warn: (text: string) => void;
  /** Comes at every tick for as long as it holds. The owner decides when to close. */
  onFault: (fault: LinkFault) => void;
}

function isFeedback(decoded: Decoded): boolean {
  return decoded.kind === 'frame' && decoded.type === FEEDBACK_FRAME;
}

/** One opening of a port. Open is not alive: only frames show that a board is there. */
export class OpenPort implements WireListener {
  private readonly decoder: Decoder;
  private readonly reader = new LineReader((line) =>
    this.unread.push({ line, decoded: this.decoder.decode(line) }),
  );
  private readonly times = new FrameTimes();
  private unread: { line: string; decoded: Decoded }[] = [];
  private wire: Wire | undefined;
  private timer: Timer | undefined;
  private firstContact: FirstContact;
  private listener: Listener | undefined;
  private ticks = 0;

  constructor(private readonly options: OpenPortOptions) {
    this.decoder = new Decoder(options.mappings);
    this.firstContact = this.newArrival();
  }

  begin(wire: Wire): void {
    this.wire = wire;
    this.timer = this.options.clock.every(TICK, () => this.tick());
  }

  data(bytes: Buffer): void {
    if (!this.listener) this.firstContact.noteBytes(bytes.length, this.ticks * TICK);
    const now = this.options.clock.now();
    this.reader.push(bytes);
    const lines = this.unread;
    this.unread = [];
    let frames = 0;
    for (const { decoded } of lines) if (isFeedback(decoded)) frames++;
    this.times.beginRead(now, frames);
    for (const { line, decoded } of lines) this.onLine(line, decoded);
    this.listener?.caughtUp();
  }

  lost(reason: string): void {
    this.options.onFault({ kind: 'lost', detail: reason });
  }

  async close(): Promise<void> {
    const { wire } = this;
    this.wire = undefined;
    this.timer?.cancel();
    this.endListener();
    await wire?.close();
  }

  private onLine(line: string, decoded: Decoded): void {
    const { wire, options } = this;
    if (!wire) return;
    if (decoded.kind === 'frame' && isFeedback(decoded)) {
      decoded.frame.time = this.times.ofFrame();
      options.counts.frames++;
      if (!this.listener && !this.firstContact.noteFrame(this.ticks * TICK)) return;
      this.ticks = 0;
      this.listener ??= options.onAlive(wire, decoded.mapping);
    } else if (decoded.kind === 'frame') {
      decoded.frame.time = this.times.ofReply();
    } else if (decoded.kind === 'broken' || decoded.kind === 'unknown_dialect') {
      options.counts.bad++;
    } else options.counts.other++;

    if (decoded.kind !== 'frame' && isBootText(line)) this.onBootText();
    if (this.listener) this.listener.line(line, decoded);
    else this.firstContact.noteLine(line, decoded, this.ticks * TICK);
  }

  private onBootText(): void {
    if (this.firstContact.booting && !this.listener) return;
    this.endListener();
    this.firstContact = this.newArrival();
    this.ticks = 0;
    this.options.onBoot();
  }

  private newArrival(): FirstContact {
    const { greeting, quietSeconds, listenSeconds, warn, onGreeted } = this.options;
    const write = (text: string): void => {
      onGreeted();
      this.wire?.write(text);
    };
    return new FirstContact({ greeting, quietSeconds, listenSeconds, warn, write });
  }

  private endListener(): void {
    const { listener } = this;
    this.listener = undefined;
    listener?.end();
  }

  private tick(): void {
    this.ticks++;
    if (this.listener) {
      if (this.ticks > SILENT_TICKS) this.options.onFault({ kind: 'went_silent' });
      return;
    }
    const waited = this.ticks * TICK;
    this.firstContact.greetIfDue(waited);
    const fault = this.firstContact.verdict(waited);
    if (fault) this.options.onFault(fault);
  }
}
