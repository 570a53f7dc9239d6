import { chmodSync, existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, run, say } from './shell.mjs';
import { fingerprint, whenStale } from './stamp.mjs';

export const MAIN = join(ROOT, 'dist', 'cli', 'main.js');

const SCRIPT = 'scripts/build.mjs';
export const COMPILE_INPUTS = [
  'src',
  'tsconfig.json',
  'package-lock.json',
  SCRIPT,
  'scripts/node-program.js',
];

/** An installed copy comes compiled, and has no sources. */
export const HAS_SOURCES = existsSync(join(ROOT, 'src'));

export function compile() {
  if (!HAS_SOURCES) return;
  whenStale(MAIN, fingerprint(COMPILE_INPUTS), () => {
    say('compiling the driver and the dashboard');
    rmSync(join(ROOT, 'dist'), { recursive: true, force: true });
    run(process.execPath, [SCRIPT]);
    chmodSync(MAIN, 0o755);
  });
}
