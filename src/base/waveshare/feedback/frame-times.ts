/** How many of the latest gaps between frames their period is averaged over. */
const PERIOD_MEMORY = 50;

/**
 * Says when frames arrived, which they do not say themselves. A busy computer reads several at
 * once, and a gyro that is summed as if they were simultaneous misses most of a turn.
 */
export class FrameTimes {
  private frameAt: number | undefined;
  private latest = -Infinity;
  private readAt = 0;
  private framesLeft = 0;
  /** Between the frames of this read, if it has several and the period is known. */
  private spacing: number | undefined;
  private period = 0;
  private gaps = 0;

  beginRead(now: number, frames: number): void {
    this.readAt = now;
    this.framesLeft = frames;
    if (frames === 0) return;
    const elapsed = now - (this.frameAt ?? now);
    const isBunch = frames > 1 && this.gaps > 0;
    // A long backlog takes several reads, so this one's frames need not reach up to the present.
    this.spacing = isBunch ? Math.min(elapsed / frames, this.period) : undefined;
    if (this.frameAt === undefined || frames > 1) return;
    this.gaps = Math.min(this.gaps + 1, PERIOD_MEMORY);
    this.period += (elapsed - this.period) / this.gaps;
  }

  /** Of the read's next feedback frame. */
  ofFrame(): number {
    const { readAt, frameAt = readAt, spacing } = this;
    this.framesLeft--;
    this.frameAt = spacing === undefined ? readAt : Math.min(frameAt + spacing, readAt);
    return (this.latest = Math.max(this.latest, this.frameAt));
  }

  /** Of a reply that came between frames. */
  ofReply(): number {
    const inBunch = this.framesLeft > 0 && this.spacing !== undefined;
    return inBunch ? this.latest : (this.latest = this.readAt);
  }
}
