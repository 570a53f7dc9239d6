// `node scripts/setup.mjs PLAN...` carries out the named plans, for package.json and `ugv setup`.
import { meetNeeds } from './setup/apt.mjs';
import { MEDIA_NEEDS } from './setup/needs.mjs';
import {
  buildWhatCanBeBuilt,
  setUpForColcon,
  setUpToCompile,
  setUpToRun,
  setUpToTest,
} from './setup/plans.mjs';
import { exitOnFault, ROOT } from './setup/shell.mjs';
import { setUpPictures } from './setup/vision.mjs';

const PLANS = {
  run: () => setUpToRun(),
  embedded: () => setUpToRun({ embedded: true }),
  media: () => meetNeeds(MEDIA_NEEDS),
  pictures: setUpPictures,
  test: setUpToTest,
  compile: setUpToCompile,
  colcon: setUpForColcon,
  // For a git URL npm installs into a clone first, only to pack it and throw it away.
  addons: () => ROOT.includes('/_cacache/tmp/git-clone') || buildWhatCanBeBuilt(),
};

exitOnFault(() => process.argv.slice(2).forEach((name) => PLANS[name]()));
