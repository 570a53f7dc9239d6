import { mkdirSync, mkdtempSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { useScratchFolder } from '../support/scratch';

const scratch = useScratchFolder();

/** A folder that stands for a host's `/`. A content of `-> TARGET` is a link. */
export function fakeHost(files: Record<string, string | Buffer> = {}) {
  const root = mkdtempSync(scratch.path('host-'));
  for (const [name, content] of Object.entries(files)) {
    const path = join(root, name);
    mkdirSync(dirname(path), { recursive: true });
    const target = /^-> (.*)/.exec(String(content))?.[1];
    if (target) symlinkSync(target, path);
    else writeFileSync(path, content);
  }
  return root;
}
