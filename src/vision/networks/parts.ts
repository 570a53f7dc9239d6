// What the networks need that the package does not carry, and where it is kept once installed.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { Task } from '../../config/table/vision';

export type Part = 'runtime' | 'faces' | 'objects' | 'hands' | 'pose';

/** Raise a number when its part's pin or conversion changes, so that it is installed anew. */
const FOLDERS: Record<Part, string> = {
  runtime: 'runtime-1',
  faces: 'faces-1',
  objects: 'objects-1',
  hands: 'hands-1',
  pose: 'pose-1',
};

/** Outside the package, so that an upgrade or a colcon build downloads nothing again. */
export function folderOf(part: Part): string {
  const cache = process.env.XDG_CACHE_HOME || join(homedir(), '.cache');
  return join(cache, 'ugv-base', 'vision', FOLDERS[part]);
}

export function missingParts(task: Task, hasOwnModel = false): Part[] {
  if (!(task in FOLDERS)) return [];
  const parts: Part[] = task === 'objects' && hasOwnModel ? ['runtime'] : ['runtime', task as Part];
  return parts.filter((part) => !existsSync(folderOf(part)));
}
