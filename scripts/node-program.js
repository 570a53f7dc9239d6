const { join } = require('node:path');

/**
 * esbuild's options for a program that runs on Node. As one file it starts sooner, and its calls
 * pass through no module objects, which at 20 Hz are never in the processor's cache.
 */
exports.NODE_PROGRAM = {
  absWorkingDir: join(__dirname, '..'),
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20.19',
  supported: { 'dynamic-import': false },
  logLevel: 'warning',
};
