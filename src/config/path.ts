import { homedir } from 'node:os';
import { resolve } from 'node:path';

/** No shell has seen a path from a parameter file, so `~` is still there. */
export function expandPath(path: string): string {
  return resolve(path.replace(/^~(?=\/|$)/, homedir));
}
