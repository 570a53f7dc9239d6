import { cpSync, existsSync, renameSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { loads, nodeGyp } from './addons.mjs';
import { findPackage, readJson } from './npm.mjs';
import { ask, findProgram, run, say, SetupError } from './shell.mjs';
import { fingerprint, whenStale } from './stamp.mjs';

const BINARY = 'build/Release/rclnodejs.node';

/** npm leaves rclnodejs out under an older Node. */
export const NODE_FITS_RCLNODEJS =
  process.versions.node.localeCompare('20.20.2', 'en', { numeric: true }) >= 0;

/** Makes rclnodejs ready for the ROS 2 of `env`. `provideCompiler` is called if one is needed. */
export function setUpRclnodejs(env, provideCompiler) {
  buildRclnodejs(env, provideCompiler);
  generateMessages(findPackage('rclnodejs'), env);
}

export function buildRclnodejs(env, provideCompiler = () => {}) {
  const folder = findPackage('rclnodejs');
  if (!NODE_FITS_RCLNODEJS) {
    throw new SetupError(`rclnodejs needs Node 20.20.2 or later, and this is ${process.version}`);
  }
  if (!folder) throw new SetupError('npm left out the optional package rclnodejs');
  const { version } = readJson(join(folder, 'package.json'));
  const ros2 = findProgram('ros2', env);
  const rcl = ros2 ? [join(ros2, '../../share/rcl/package.xml')] : [];
  const inputs = fingerprint(rcl, version, env.ROS_DISTRO, process.arch);

  whenStale(join(folder, BINARY), inputs, ({ hadStamp }) => {
    // Without a stamp, a binary that loads is one that npm's own install script has just built.
    if (!hadStamp && loads(join(folder, BINARY), env)) return;
    const cache = env.XDG_CACHE_HOME || join(homedir(), '.cache');
    const cached = join(cache, 'ugv-base', `rclnodejs-${inputs}.node`);
    const ready = [findPrebuilt(folder, env), cached].find((path) => path && loads(path, env));
    if (ready) {
      cpSync(ready, join(folder, BINARY));
      return;
    }
    if (!ros2) throw new SetupError('building rclnodejs needs `ros2`; install ros-base');
    provideCompiler();
    say(`compiling rclnodejs for ROS 2 ${env.ROS_DISTRO}, which takes a minute or more`);
    nodeGyp(folder, env);
    keep(join(folder, BINARY), cached);
  });
}

/** Its own install script knows which of the binaries that it ships fits this system. */
function findPrebuilt(folder, env) {
  const check = "require('./scripts/install.cjs').checkPrebuiltBinary()";
  const printed = ask(process.execPath, ['-e', check], { cwd: folder, env }) ?? '';
  const name = /Found prebuilt binary: (\S+)/.exec(printed)?.[1];
  return name && join(folder, 'prebuilds', `linux-${process.arch}`, name);
}

/** Spares the next checkout or colcon workspace the same build. */
function keep(binary, cached) {
  try {
    cpSync(binary, `${cached}.${process.pid}`);
    renameSync(`${cached}.${process.pid}`, cached);
  } catch (error) {
    say(`the build is not kept for next time: ${error.message}`);
  }
}

/** rclnodejs needs JavaScript for each message type, made after the type's package was built. */
export function generateMessages(folder, env) {
  const prefixes = [...new Set(env.AMENT_PREFIX_PATH.split(delimiter))].filter(existsSync);
  const types = prefixes.flatMap((prefix) => [
    join(prefix, 'share/ament_index/resource_index/rosidl_interfaces'),
    join(prefix, 'share/ugv_base/srv'),
    join(prefix, 'share/ugv_base/action'),
  ]);
  const marker = join(folder, 'generated/generator.json');
  whenStale(marker, fingerprint(types), () => {
    say("generating rclnodejs's message types");
    // Its `generate-ros-messages` command exits with 0 when it fails.
    const generate = "require('./rosidl_gen/index.cjs').generateAll(true)";
    const AMENT_PREFIX_PATH = prefixes.join(delimiter);
    run(process.execPath, ['-e', generate], { cwd: folder, env: { ...env, AMENT_PREFIX_PATH } });
  });
}
