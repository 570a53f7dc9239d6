// What each way of starting sets up. Every step returns at once when there is nothing to do.
import { buildDdsAddon, buildI2cAddon, hasI2cBus } from './addons.mjs';
import { meetNeeds } from './apt.mjs';
import { compile } from './compile.mjs';
import { areMet, EMBEDDED_NEEDS, NODE_GYP_NEEDS, TEST_NEEDS } from './needs.mjs';
import { findPackage, installPackages } from './npm.mjs';
import { buildRclnodejs, NODE_FITS_RCLNODEJS, setUpRclnodejs } from './rclnodejs.mjs';
import { findRos, sourcedRos } from './ros.mjs';
import { attempt, say, SetupError } from './shell.mjs';
import { buildPictureAddon, PICTURE_NEEDS } from './vision.mjs';

const LATER = '`ugv setup` tries again';
const NO_I2C = 'a JetBot-mini cannot be driven until this is cured';

function optionalPackages({ ros, i2c }) {
  return [ros && NODE_FITS_RCLNODEJS && 'rclnodejs', i2c && 'i2c-bus'].filter(Boolean);
}

/** Only what running needs: one transport, unless the embedded one is asked for beside ROS 2. */
export function setUpToRun({ embedded = false } = {}) {
  const ros = sourcedRos();
  const i2c = hasI2cBus();
  installPackages({ development: false, optional: optionalPackages({ ros, i2c }) });
  compile();
  const hasRclnodejs =
    ros &&
    attempt('setting up the embedded transport in its place', () =>
      setUpRclnodejs(ros, () => meetNeeds(NODE_GYP_NEEDS)),
    );
  if (embedded || !hasRclnodejs) {
    meetNeeds(EMBEDDED_NEEDS);
    buildDdsAddon();
  }
  if (!i2c) return;
  attempt(NO_I2C, () => {
    meetNeeds(NODE_GYP_NEEDS);
    buildI2cAddon();
  });
}

export function setUpToTest() {
  const ros = findRos();
  meetNeeds([...TEST_NEEDS, ...PICTURE_NEEDS]);
  installPackages({ development: true, optional: optionalPackages({ ros, i2c: true }) });
  compile();
  buildDdsAddon();
  buildI2cAddon();
  buildPictureAddon();
  if (ros) setUpRclnodejs(ros, () => meetNeeds(NODE_GYP_NEEDS));
  else say('no ROS 2 in the environment or under /opt/ros; the tests that need it are skipped');
}

export function setUpToCompile() {
  installPackages({ development: false, optional: [] });
  compile();
}

/** For npm's install step, which must neither fail nor stop to ask for a sudo password. */
export function buildWhatCanBeBuilt() {
  const ros = sourcedRos();
  if (ros && findPackage('rclnodejs')) attempt(LATER, () => setUpRclnodejs(ros));
  if (!ros && !areMet(EMBEDDED_NEEDS)) {
    say('there is neither ROS 2 nor Fast DDS to run on; `ugv setup` installs Fast DDS');
  }
  buildOptionalAddons();
}

/** The message types come later, once colcon has installed the package's services. */
export function setUpForColcon() {
  const ros = sourcedRos();
  if (!ros) throw new SetupError('source ROS 2 first, as in `source /opt/ros/humble/setup.bash`');
  installPackages({ development: false, optional: optionalPackages({ ros, i2c: true }) });
  compile();
  buildRclnodejs(ros);
  buildOptionalAddons();
}

function buildOptionalAddons() {
  if (areMet(EMBEDDED_NEEDS)) attempt(LATER, buildDdsAddon);
  if (areMet(PICTURE_NEEDS)) attempt('`ugv setup --vision` tries again', buildPictureAddon);
  if (hasI2cBus() && areMet(NODE_GYP_NEEDS)) attempt(NO_I2C, buildI2cAddon);
}
