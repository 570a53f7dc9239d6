import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { Kept } from '../robot/kept';

const FORMAT = 1;

/** Where this package keeps what must outlast a process. */
export function stateHome(): string {
  return join(process.env.XDG_STATE_HOME || join(homedir(), '.local', 'state'), 'ugv-base');
}

/** Each robot on a computer has a folder of its own, and a simulated one never shares a real one's. */
export function defaultStateFolder(nodePath: string, simulated: boolean): string {
  const domain = `${simulated ? 'sim-' : ''}domain-${Number(process.env.ROS_DOMAIN_ID) || 0}`;
  return join(stateHome(), domain, nodePath);
}

/** One small file a subject, so that damage to one costs no other. */
export class KeptState implements Kept {
  private warnedOfWriting = false;

  constructor(
    private readonly folder: string,
    private readonly warn: (text: string) => void,
  ) {}

  read<Value>(subject: string, parse: (value: unknown) => Value | undefined): Value | undefined {
    const path = this.pathOf(subject);
    try {
      const file = Object(JSON.parse(readFileSync(path, 'utf8'))) as Record<string, unknown>;
      if (file.format !== FORMAT) throw new Error(`it is not of format ${FORMAT}`);
      const value = parse(file.value);
      if (value === undefined) throw new Error('its content is damaged');
      return value;
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code !== 'ENOENT' && code !== 'ENOTDIR') {
        this.warn(`${path} is passed over (${message}). Delete it if this comes again.`);
      }
      return undefined;
    }
  }

  write(subject: string, value: unknown): void {
    const path = this.pathOf(subject);
    try {
      if (value === undefined) {
        rmSync(path, { force: true });
        return;
      }
      mkdirSync(this.folder, { recursive: true });
      // Renamed into place, so that a crash leaves the old file or the new, and never a part.
      writeFileSync(`${path}.new`, `${JSON.stringify({ format: FORMAT, value })}\n`);
      renameSync(`${path}.new`, path);
    } catch (error) {
      if (this.warnedOfWriting) return;
      this.warnedOfWriting = true;
      this.warn(
        `Nothing can be kept in ${this.folder} (${(error as Error).message}), so a crash would release the emergency stop. Make it writable, or set "state_folder".`,
      );
    }
  }

  private pathOf(subject: string): string {
    return join(this.folder, `${subject}.json`);
  }
}
