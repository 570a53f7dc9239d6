import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

// Found by looking, since this file runs from src/ and from within each bundle of dist/.
let root = __dirname;
while (!existsSync(join(root, 'package.json')) && root !== dirname(root)) root = dirname(root);

/** The full path of one of the package's own files. */
export function projectFile(path: string): string {
  return join(root, path);
}
