// The set-up of the picture addon, which the vision node and the simulated camera need.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { meetNeeds } from './apt.mjs';
import { compileAddon } from './compile-addon.mjs';
import { findProgram, ROOT, say } from './shell.mjs';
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
    say('compiling the picture addon');
    compileAddon(SOURCES[0], ADDON, ['-O3', '-lturbojpeg', '-lapriltag']);
  });
}

export function setUpPictures() {
  meetNeeds(PICTURE_NEEDS);
  buildPictureAddon();
}
