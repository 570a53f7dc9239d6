/** Bytes 00 01 00 00: plain CDR, little-endian. Alignment counts from the end of it. */
export const HEADER_BYTES = 4;

/** The names of frames and joints are copied faster than Buffer's encoder is called. */
const SHORT_TEXT = 32;

/** It starts four bytes into its memory, so that what CDR aligns to eight is aligned there too. */
function allocate(size: number): Buffer {
  return Buffer.from(new ArrayBuffer(8 * Math.ceil(size / 8) + 8), HEADER_BYTES);
}

/** Writes CDR into one buffer that it keeps, so that a message costs no allocation. */
export class CdrWriter {
  private buffer = allocate(1024);
  view = new DataView(this.buffer.buffer, HEADER_BYTES);
  private aligned = new Float64Array(this.buffer.buffer, 8);
  private offset = HEADER_BYTES;

  begin(): this {
    this.view.setUint32(0, 0x00010000);
    this.offset = HEADER_BYTES;
    return this;
  }

  /** Valid until the next `begin`. Padded to four bytes, as DDS requires. */
  end(): Buffer {
    const length = this.reserve(4, 0);
    return this.buffer.subarray(0, length);
  }

  /** Makes room for `count` values of `size` bytes, and answers where. It may replace `view`. */
  reserve(size: number, count: number): number {
    const start = this.offset + ((HEADER_BYTES - this.offset) & (size - 1));
    const end = start + size * count;
    if (end > this.buffer.length) this.grow(end);
    while (this.offset < start) this.buffer[this.offset++] = 0;
    this.offset = end;
    return start;
  }

  length(count: number): void {
    const at = this.reserve(4, 1);
    this.view.setUint32(at, count, true);
  }

  string(text: string): void {
    if (text.length <= SHORT_TEXT && this.ascii(text)) return;
    const size = Buffer.byteLength(text);
    this.length(size + 1);
    const at = this.reserve(1, size + 1);
    this.buffer.write(text, at);
    this.buffer[at + size] = 0;
  }

  bytes(values: ArrayLike<number>): void {
    const at = this.reserve(1, values.length);
    this.buffer.set(values, at);
  }

  /** Covariances are most of what the driver sends, so they are copied in one go. */
  doubles(values: ArrayLike<number>): void {
    const at = this.reserve(8, values.length);
    this.aligned.set(values, (at - HEADER_BYTES) / 8);
  }

  /** Writes nothing, and answers false, for a text that is not ASCII. */
  private ascii(text: string): boolean {
    const { offset } = this;
    this.length(text.length + 1);
    const at = this.reserve(1, text.length + 1);
    const { buffer } = this;
    let bits = 0;
    for (let index = 0; index < text.length; index++)
      bits |= buffer[at + index] = text.charCodeAt(index);
    buffer[at + text.length] = 0;
    if (bits > 0x7f) this.offset = offset;
    return bits <= 0x7f;
  }

  private grow(needed: number): void {
    const larger = allocate(Math.max(needed, 2 * this.buffer.length));
    this.buffer.copy(larger, 0, 0, this.offset);
    this.buffer = larger;
    this.view = new DataView(larger.buffer, HEADER_BYTES);
    this.aligned = new Float64Array(larger.buffer, 8);
  }
}
