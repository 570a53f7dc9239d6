import { existsSync, readdirSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { join } from 'node:path';
import { findFastDds } from './fast-dds.mjs';
import { findPackage, npm } from './npm.mjs';
import { ask, ROOT, run, say, SetupError } from './shell.mjs';
import { fingerprint, whenStale } from './stamp.mjs';

const DDS_SCRIPT = 'scripts/build-dds-addon.mjs';
const BYTES_PER_COMPILER = 1e9;

export function loads(addon, env = process.env) {
  const load = 'process.dlopen({ exports: {} }, process.argv[1])';
  return existsSync(addon) && ask(process.execPath, ['-e', load, addon], { env }) !== undefined;
}

/** Builds a package's binding.gyp with npm's own node-gyp. */
export function nodeGyp(folder, env = process.env) {
  // Node's installers ship its headers, so node-gyp need not download them.
  const prefix = join(process.execPath, '..', '..');
  const headers = existsSync(join(prefix, 'include/node/node.h')) && { npm_config_nodedir: prefix };
  // rclnodejs's own script starts 16 compilers, which a Pi's memory does not hold.
  const affordable = Math.floor(totalmem() / BYTES_PER_COMPILER);
  const JOBS = String(Math.max(1, Math.min(availableParallelism(), affordable)));
  npm(['exec', '--call', 'node-gyp rebuild --loglevel=error'], {
    cwd: folder,
    env: { ...env, ...headers, JOBS, MAKEFLAGS: '' },
  });
}

export function ddsSources() {
  const names = readdirSync(join(ROOT, 'native')).filter((name) => name !== 'build');
  return names.map((name) => `native/${name}`);
}

export function buildDdsAddon() {
  const paths = [DDS_SCRIPT, ...ddsSources(), ...(findFastDds()?.versionHeaders ?? [])];
  whenStale(join(ROOT, 'native/build/dds.node'), fingerprint(paths, process.arch), () => {
    say('compiling the Fast DDS addon');
    run(process.execPath, [DDS_SCRIPT]);
  });
}

export function hasI2cBus() {
  return readdirSync('/dev').some((name) => name.startsWith('i2c-'));
}

export function buildI2cAddon() {
  const folder = findPackage('i2c-bus');
  if (!folder) throw new SetupError('npm left out the optional package i2c-bus');
  const addon = join(folder, 'build/Release/i2c.node');
  whenStale(addon, fingerprint([], process.arch, process.versions.modules), () => {
    if (loads(addon)) return;
    say("compiling i2c-bus, for the JetBot-mini's boards");
    nodeGyp(folder);
  });
}
