import { buildSync } from 'esbuild';
import { mkdirSync, renameSync } from 'node:fs';
import { basename, join } from 'node:path';
import { NODE_PROGRAM } from '../../scripts/node-program';
import { PROJECT } from './process';

// Inside the project, so that a bundle finds the packages and the project's own files.
const FOLDER = join(PROJECT, 'node_modules', '.cache', 'ugv-base');
const made = new Map<string, string>();

/** Builds a file of the repository as the driver is built, and answers the bundle's path. */
export function bundled(entry: string) {
  if (made.has(entry)) return made.get(entry)!;
  const path = join(FOLDER, `${basename(entry)}.js`);
  const outfile = `${path}.${process.pid}`;
  mkdirSync(FOLDER, { recursive: true });
  buildSync({ ...NODE_PROGRAM, entryPoints: [entry], outfile } as any);
  // Another test file may be running the last one.
  renameSync(outfile, path);
  made.set(entry, path);
  return path;
}
