import { readSync, writeSync } from 'node:fs';
import type { Descriptor } from './descriptor';
import type { Wire, WireListener } from './wire';

/** The most that a terminal holds. */
const READ_SIZE = 4096;
const UV_READABLE = 1;
const UNPLUGGED = 'the device was unplugged';
const JAMMED = 'the device takes no more data';

/**
 * Reads and writes on the event loop's own thread. serialport would send both through the thread
 * pool, which is slower, is no use in an exit handler, and can keep a closed port locked. Its stream
 * would also queue writes, and send them after a reopening.
 */
export class SerialWire implements Wire {
  private readonly buffer = Buffer.allocUnsafe(READ_SIZE);
  /** Null once the wire has ended. */
  private fd: number | null;
  private released?: Promise<void>;
  private closedByOwner = false;
  private paused = false;

  constructor(
    private readonly port: Descriptor,
    private readonly listener: WireListener,
  ) {
    this.fd = port.fd;
    port.poller.on('readable', (error: Error | null) => {
      if (error) this.lose(UNPLUGGED);
      else this.read();
      // serialport calls from outside a callback scope. Node 26 then leaves promises and ticks waiting
      // until some other callback has run, which may be a timer that is seconds away.
      setImmediate(() => undefined).unref();
    });
    port.poller.poll(UV_READABLE);
  }

  write(text: string): void {
    if (this.fd === null) return;
    try {
      if (writeSync(this.fd, text) < Buffer.byteLength(text)) this.lose(JAMMED);
    } catch (error) {
      this.lose(wouldBlock(error) ? JAMMED : UNPLUGGED);
    }
  }

  pause(): void {
    this.paused = true;
  }

  resume(): void {
    this.paused = false;
    this.awaitBytes();
  }

  close(): Promise<void> {
    this.closedByOwner = true;
    return (this.released ??= this.release({ discardOutput: false }));
  }

  private read(): void {
    if (this.fd === null || this.paused) return;
    let length = 0;
    try {
      length = readSync(this.fd, this.buffer, 0, READ_SIZE, null);
      if (length === 0) {
        this.lose(UNPLUGGED);
        return;
      }
    } catch (error) {
      // With nothing to read, a second reader was quicker.
      if (!wouldBlock(error)) {
        this.lose(UNPLUGGED);
        return;
      }
    }
    try {
      if (length > 0) this.listener.data(Buffer.from(this.buffer.subarray(0, length)));
    } catch (error) {
      // Thrown into the poller's native code, it would abort the process before any exit handler
      // could stop the wheels.
      process.nextTick(() => {
        throw error;
      });
    }
    this.awaitBytes();
  }

  private awaitBytes(): void {
    if (!this.released && !this.paused) this.port.poller.poll(UV_READABLE);
  }

  private lose(reason: string): void {
    if (this.released) return;
    // Commands still in the kernel are stale by the time a jammed device takes them.
    this.released = this.release({ discardOutput: true });
    void this.released.then(() => {
      if (!this.closedByOwner) this.listener.lost(reason);
    });
  }

  private async release({ discardOutput }: { discardOutput: boolean }): Promise<void> {
    this.fd = null;
    this.port.poller.removeAllListeners().stop();
    // Both fail on a device that is gone, and the descriptor is freed all the same.
    if (discardOutput) await this.port.flush().catch(() => undefined);
    await this.port.close().catch(() => undefined);
  }
}

function wouldBlock(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).code === 'EAGAIN';
}
