import { existsSync } from 'node:fs';
import { join } from 'node:path';

/** Debian's name, the name of Ubuntu's snap, and Chrome. */
export const BROWSER = ['chromium', 'chromium-browser', 'google-chrome']
  .flatMap((name) => (process.env.PATH ?? '').split(':').map((folder) => join(folder, name)))
  .find((path) => existsSync(path));

/** Runs where there is such a browser, and is reported as skipped elsewhere. */
export const testInBrowser = BROWSER ? test : test.skip;
