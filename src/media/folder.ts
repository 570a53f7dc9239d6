import { mkdir, open, rm, statfs, type FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import { expandPath } from '../config/path';
import { MediaFault, messageOf } from './fault';

export interface NewFile {
  path: string;
  handle: FileHandle;
}

/** A folder that files are added to. Names sort by time (UTC), and nothing is ever overwritten. */
export class OutputFolder {
  readonly path: string;

  /** `parameter` is the one to change when the folder will not do. */
  constructor(
    path: string,
    private readonly parameter: string,
    private readonly reserveMegabytes: () => number = () => 0,
  ) {
    this.path = expandPath(path);
  }

  async create(kind: string, extension: string): Promise<NewFile> {
    const time = new Date().toISOString().replace(/[-:]/g, '');
    try {
      await mkdir(this.path, { recursive: true });
      await this.checkSpace();
      for (let twin = 1; ; twin++) {
        const path = join(this.path, `${kind}-${time}${twin > 1 ? `_${twin}` : ''}.${extension}`);
        try {
          return { path, handle: await open(path, 'wx') };
        } catch (error) {
          if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
        }
      }
    } catch (error) {
      throw this.explain(error);
    }
  }

  /** Answers the new file's path. Leaves no part of a file that could not be written whole. */
  async save(kind: string, extension: string, bytes: Uint8Array): Promise<string> {
    const { path, handle } = await this.create(kind, extension);
    try {
      await handle.writeFile(bytes);
      return path;
    } catch (error) {
      await rm(path, { force: true });
      throw this.explain(error);
    } finally {
      await handle.close();
    }
  }

  /** The robot's system lives on the same card, and must not be starved. */
  async checkSpace(): Promise<void> {
    const { bavail, bsize } = await statfs(this.path);
    const free = Math.floor((bavail * bsize) / 1e6);
    const reserve = this.reserveMegabytes();
    if (free < reserve) throw new Error(`${free} MB are free, and ${reserve} MB are to be left`);
  }

  explain(error: unknown): MediaFault {
    return new MediaFault(
      `Cannot save in ${this.path} (${messageOf(error)}). Check its free space and permissions, or change ${this.parameter}.`,
    );
  }
}
