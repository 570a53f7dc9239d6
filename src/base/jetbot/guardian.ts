import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { projectFile } from '../../project';
import type { I2cPlace } from './i2c';

/** What stops the motors when the driver cannot. */
export interface Guardian {
  /** On duty, and able to reach the motor board. */
  readonly ready: boolean;
  /** Why it is not, unless it is merely starting for the first time. */
  readonly fault: string | undefined;
  /** Gives a sign of life, every tick. Starts a guardian when there is none. */
  beat(): void;
  close(): Promise<void>;
}

// Patience is counted in beats, not seconds, so that the driver's own freeze is not held against
// the guardian.
const BEATS_TO_ANSWER = 10;
const BEATS_TO_START = 400;
const BEATS_BETWEEN_STARTS = 20;
const CLOSE_LIMIT_MS = 3000;
/** Only flags that Node documents: V8's own come and go, and an unknown one keeps it from starting. */
const LIGHT_NODE = ['--max-semi-space-size=1', '--v8-pool-size=1'];

export class GuardianProcess implements Guardian {
  ready = false;
  fault: string | undefined;
  private child: ChildProcessWithoutNullStreams | undefined;
  private unanswered = 0;
  private beatsSinceStart = Infinity;

  constructor(
    private readonly board: I2cPlace,
    private readonly timeout: number,
  ) {}

  beat(): void {
    this.beatsSinceStart++;
    if (!this.child) {
      if (this.beatsSinceStart >= BEATS_BETWEEN_STARTS) this.start();
    } else if (++this.unanswered > (this.ready ? BEATS_TO_ANSWER : BEATS_TO_START)) {
      this.dismiss(this.child, 'it stopped answering');
    } else if (this.ready) {
      this.child.stdin.write('.');
    }
  }

  async close(): Promise<void> {
    const { child } = this;
    this.child = undefined;
    this.ready = false;
    if (!child) return;
    const limit = setTimeout(() => child.kill('SIGKILL'), CLOSE_LIMIT_MS);
    await new Promise((resolve) => child.once('close', resolve).stdin.end());
    clearTimeout(limit);
  }

  private start(): void {
    this.beatsSinceStart = 0;
    this.unanswered = 0;
    const settings = [this.board.bus, this.board.address, this.timeout].map(String);
    const script = projectFile('dist/base/jetbot/guardian-main.js');
    try {
      // In a session of its own, it is out of reach of signals to the driver's process group.
      this.child = spawn(process.execPath, [...LIGHT_NODE, script, ...settings], {
        detached: true,
        env: { ...process.env, NODE_OPTIONS: '' },
      });
      this.follow(this.child);
    } catch (error) {
      this.dismiss(this.child, (error as Error).message);
    }
  }

  private follow(child: ChildProcessWithoutNullStreams): void {
    let complaint = '';
    child.on('error', (error) => this.dismiss(child, error.message));
    child.on('close', (code, signal) => {
      this.dismiss(child, signal ? `it was ended by ${signal}` : complaint || `exit ${code ?? 0}`);
    });
    child.stdin.on('error', () => child.kill('SIGKILL'));
    child.stderr.on('data', (text: Buffer) => (complaint += text.toString()));
    child.stdout.on('data', () => {
      if (child !== this.child) return;
      this.unanswered = 0;
      this.ready = true;
      this.fault = undefined;
    });
  }

  private dismiss(child: ChildProcessWithoutNullStreams | undefined, reason: string): void {
    if (child !== this.child) return;
    child?.kill('SIGKILL');
    this.child = undefined;
    this.ready = false;
    this.fault = `The guardian process is down (${reason.trim()}). The robot stands until a new one is ready.`;
  }
}
