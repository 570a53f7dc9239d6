// Bundles each program of src/ into dist/, and the dashboard into dist/web/page.
import { build } from 'esbuild';
import { join } from 'node:path';
import { NODE_PROGRAM } from './node-program.js';
import { ROOT } from './setup/shell.mjs';

await build({
  ...NODE_PROGRAM,
  entryPoints: [
    'src/cli/main.ts',
    'src/cli/commands/*.ts',
    'src/base/jetbot/guardian-main.ts',
    'src/vision/worker/main.ts',
  ],
  outbase: 'src',
  outdir: 'dist',
});

await build({
  absWorkingDir: join(ROOT, 'src', 'web', 'page'),
  entryPoints: ['index.html', 'main.ts', 'style.css', 'icon.svg'],
  outdir: join(ROOT, 'dist', 'web', 'page'),
  loader: { '.html': 'copy', '.svg': 'copy' },
  target: ['chrome111', 'firefox115', 'safari16.4'],
  bundle: true,
  minify: true,
  logLevel: 'warning',
});
