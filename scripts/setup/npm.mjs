import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { ROOT, run, say } from './shell.mjs';

/** The development packages that compiling needs. The rest are for tests and linting. */
export const BUILD_TOOLS = ['esbuild'];

const LOCKFILE = join(ROOT, 'package-lock.json');

export function readJson(path) {
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined;
}

/** Where a dependency is. In an installed copy that may be beside this package, not inside it. */
export function findPackage(name) {
  const folders = createRequire(import.meta.url).resolve.paths(name);
  return folders
    .map((folder) => join(folder, name))
    .find((folder) => existsSync(join(folder, 'package.json')));
}

/** Runs npm here, whatever the npm that started this script was told: `-g`, `--dry-run`. */
export function npm(args, options = {}) {
  const inherited = /^npm_config_(global|location|prefix|dry_run|json|omit|include|production)$/i;
  const env = Object.entries(options.env ?? process.env).filter(([name]) => !inherited.test(name));
  run('npm', args, { ...options, env: Object.fromEntries(env) });
}

/**
 * Brings node_modules in line with the lockfile. No install script runs: rclnodejs's fails without
 * ROS, and npm would then remove the package, with any build it has.
 */
export function installPackages({ development, optional }) {
  const locked = readJson(LOCKFILE)?.packages ?? {};
  const isWanted = ([path, entry]) => {
    if (path === '' || entry.optional || entry.devOptional) return false;
    return development || !entry.dev || BUILD_TOOLS.includes(path.replace('node_modules/', ''));
  };
  const isStale = ([path, { version }]) =>
    readJson(join(ROOT, path, 'package.json'))?.version !== version;
  const isOptionalStale = (name) => {
    const entry = locked[`node_modules/${name}`];
    return entry ? isStale([`node_modules/${name}`, entry]) : !findPackage(name);
  };
  if (!Object.entries(locked).filter(isWanted).some(isStale) && !optional.some(isOptionalStale)) {
    return;
  }

  const args = ['install', '--ignore-scripts', '--no-save', '--no-audit', '--no-fund'];
  args.push('--include=optional', '--loglevel=error', '--no-update-notifier');
  // Leaving the development packages out would remove them from a developer's checkout.
  if (development || existsSync(join(ROOT, 'node_modules', 'jest'))) {
    say('installing the npm packages for running and testing');
    npm([...args, '--include=dev']);
    return;
  }
  const tools = existsSync(LOCKFILE) ? BUILD_TOOLS : [];
  const pinned = tools.map((name) => `${name}@${locked[`node_modules/${name}`].version}`);
  say('installing the npm packages for running');
  npm([...args, '--omit=dev', '--save-prod', ...pinned]);
}
