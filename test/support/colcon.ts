import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { PROJECT, run } from './process';
import { ROS_ENV, sourced } from './ros';

export const COLCON_BUILD_MS = 900_000;

const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'ugv-base');
const WORKSPACE = join(
  CACHE,
  `test-workspace-${createHash('sha1').update(PROJECT).digest('hex').slice(0, 8)}-${ROS_ENV?.ROS_DISTRO}`,
);
const FOLDERS = 'src srv action launch config msg_mappings scripts native'.split(' ');
const FILES = ['CMakeLists.txt', 'package.xml', 'package.json', 'package-lock.json'];

function sourceState() {
  const inFolders = FOLDERS.filter((folder) => existsSync(join(PROJECT, folder))).flatMap(
    (folder) =>
      readdirSync(join(PROJECT, folder), { recursive: true }).map((name) =>
        join(folder, String(name)),
      ),
  );
  const paths = [...FILES, ...inFolders].filter((path) => !/native.build|__pycache__/.test(path));
  return paths.map((path) => `${path} ${statSync(join(PROJECT, path)).mtimeMs}`).join('\n');
}

/** All builds share one build folder, since compiling the types takes most of their time. */
export async function colconBuild(args: string[], env: NodeJS.ProcessEnv | undefined) {
  const link = join(WORKSPACE, 'src', 'ugv_base');
  mkdirSync(join(WORKSPACE, 'src'), { recursive: true });
  if (!existsSync(link)) symlinkSync(PROJECT, link);
  const words = ['build', '--cmake-force-configure', ...args];
  const { code, output } = await run('colcon', words, { cwd: WORKSPACE, env });
  if (code !== 0) throw new Error(`colcon build failed:\n${output}`);
}

/** The environment of a plain `colcon build` of this checkout, made again only when it changes. */
export async function colconEnvironment() {
  const stamp = join(WORKSPACE, 'built-from');
  const state = sourceState();
  if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== state) {
    await colconBuild([], ROS_ENV);
    writeFileSync(stamp, state);
  }
  return sourced(join(WORKSPACE, 'install', 'setup.bash'), ROS_ENV);
}

/** The same for the tests of one `describe`. It is filled in before the first of them. */
export function useColconInstall() {
  const env: NodeJS.ProcessEnv = {};
  beforeAll(async () => void Object.assign(env, await colconEnvironment()), COLCON_BUILD_MS);
  return env;
}
