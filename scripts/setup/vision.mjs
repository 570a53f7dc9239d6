// The set-up of the picture addon, which the vision node and the simulated camera need.
import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { meetNeeds } from './apt.mjs';
import { findProgram, ROOT, run, say, SetupError } from './shell.mjs';
import { fingerprint, whenStale } from './stamp.mjs';

const ADDON = join(ROOT, 'native/build/vision/vision.node');
const SOURCES = ['native/vision.cpp', 'native/js.h'];

function header(name, apt, why) {
  const isMet = () => ['/usr', '/usr/local'].some((at) => existsSync(`${at}/include/${name}`));
  return { apt, why, isMet };
}

export const PICTURE_NEEDS = [
  { apt: 'g++', why: 'compiles the picture addon', isMet: () => findProgram('g++') !== undefined },
  header('turbojpeg.h', 'libturbojpeg0-dev', 'JPEG, for vision and the simulated camera'),
  header('apriltag/apriltag.h', 'libapriltag-dev', 'finds AprilTags'),
];

export function buildPictureAddon() {
  whenStale(ADDON, fingerprint([...SOURCES, '/usr/include/apriltag'], process.arch), () => {
    const headers = [join(process.execPath, '../../include/node'), '/usr/include/node'].find(
      (folder) => existsSync(join(folder, 'node_api.h')),
    );
    if (!headers) throw new SetupError("Node's headers are missing; install libnode-dev");
    say('compiling the picture addon');
    mkdirSync(dirname(ADDON), { recursive: true });
    run(process.env.CXX ?? 'g++', [
      ...['-std=c++17', '-O3', '-shared', '-fPIC', '-fvisibility=hidden', '-s'],
      ...['-DNAPI_VERSION=8', `-I${headers}`, SOURCES[0], '-o', `${ADDON}.new`],
      ...['-lturbojpeg', '-lapriltag'],
    ]);
    // A node that is running keeps the old file.
    renameSync(`${ADDON}.new`, ADDON);
  });
}

export function setUpPictures() {
  meetNeeds(PICTURE_NEEDS);
  buildPictureAddon();
}
