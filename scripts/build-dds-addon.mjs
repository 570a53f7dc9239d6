// Compiles native/ to native/build/dds.node, against whichever Fast DDS the system has.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { findFastDds } from './setup/fast-dds.mjs';

const native = join(import.meta.dirname, '..', 'native');
const output = join(native, 'build', 'dds.node');
const headers = [join(process.execPath, '../../include/node'), '/usr/include/node'].find((folder) =>
  existsSync(join(folder, 'node_api.h')),
);
if (!headers) {
  console.error("Node's headers are missing. Install libnode-dev, or a Node that comes with them.");
  process.exit(1);
}

const major = findFastDds()?.major ?? 3;
const library = major === 2 ? 'fastrtps' : 'fastdds';
mkdirSync(join(native, 'build'), { recursive: true });
const { status, error } = spawnSync(
  process.env.CXX ?? 'g++',
  [
    ...['-std=c++17', '-O2', '-shared', '-fPIC', '-fvisibility=hidden', '-s'],
    ...[`-DFAST_DDS_MAJOR=${major}`, '-DNAPI_VERSION=8', `-I${headers}`],
    ...[join(native, 'addon.cpp'), '-o', `${output}.new`, `-l${library}`, '-lfastcdr'],
  ],
  { stdio: 'inherit' },
);
if (error) console.error(`The compiler did not start (${error.message}). Install g++.`);
if (status !== 0) process.exit(1);
// A driver that is running keeps the old file.
renameSync(`${output}.new`, output);
