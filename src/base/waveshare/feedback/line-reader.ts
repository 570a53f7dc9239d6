import { ReadlineParser } from '@serialport/parser-readline';

/** Several times the longest line that the firmware prints. */
export const MAX_LINE_BYTES = 2048;

const LINE_FEED = 0x0a;
const OPENING_BRACE = 0x7b;

/** Cuts the board's bytes into lines, in bounded memory. */
export class LineReader {
  // With the delimiter included, a character torn by noise cannot spill into the next line.
  private readonly parser = new ReadlineParser({ includeDelimiter: true });
  private lineBytes = 0;
  private skipping = false;

  /** Lines come without their ending. A line over the cap is cut there, and the rest is skipped. */
  constructor(private readonly onLine: (line: string) => void) {
    this.parser.on('data', (text: string) => this.deliver(text));
  }

  /** The parser's own buffer has no cap, so the cap is applied on the way in. */
  push(bytes: Buffer): void {
    let start = 0;
    while (start < bytes.length) {
      const lineFeed = bytes.indexOf(LINE_FEED, start);
      const end = lineFeed < 0 ? bytes.length : lineFeed + 1;
      if (this.skipping) {
        // A frame may follow the junk with no line end between them.
        const brace = bytes.subarray(start, end).indexOf(OPENING_BRACE);
        this.skipping = brace < 0 && lineFeed < 0;
        start = brace < 0 ? end : start + brace;
      } else if (this.lineBytes + end - start > MAX_LINE_BYTES) {
        const cut = start + MAX_LINE_BYTES - this.lineBytes;
        this.parser.write(Buffer.concat([bytes.subarray(start, cut), Buffer.of(LINE_FEED)]));
        this.lineBytes = 0;
        this.skipping = true;
        start = cut;
      } else if (this.lineBytes === 0 && lineFeed >= 0) {
        // A line that came in one piece has nothing to be joined to, and the stream is slow.
        this.deliver(bytes.toString('utf8', start, end));
        start = end;
      } else {
        this.lineBytes = lineFeed < 0 ? this.lineBytes + end - start : 0;
        this.parser.write(bytes.subarray(start, end));
        start = end;
      }
    }
  }

  private deliver(text: string): void {
    let end = text.length - 1;
    // Each edit of a stored file adds another CR to its lines.
    while (text[end - 1] === '\r') end--;
    this.onLine(text.slice(0, end));
  }
}
