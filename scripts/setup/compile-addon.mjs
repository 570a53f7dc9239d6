import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { run, SetupError } from './shell.mjs';

/** Compiles one C++ file against Node-API, which serves every release of Node. */
export function compileAddon(source, output, flags) {
  const headers = [join(process.execPath, '../../include/node'), '/usr/include/node'].find(
    (folder) => existsSync(join(folder, 'node_api.h')),
  );
  if (!headers) {
    throw new SetupError(
      "Node's headers are missing; install libnode-dev, or a Node that has them",
    );
  }
  mkdirSync(dirname(output), { recursive: true });
  run(process.env.CXX ?? 'g++', [
    ...['-std=c++17', '-shared', '-fPIC', '-fvisibility=hidden', '-s', '-DNAPI_VERSION=8'],
    ...[`-I${headers}`, source, '-o', `${output}.new`, ...flags],
  ]);
  // A node that is running keeps the old file.
  renameSync(`${output}.new`, output);
}
