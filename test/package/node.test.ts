// How a system with an old Node.js gets a fitting one. Its `node` and `npm` are scripts here.
import { chmodSync, existsSync, mkdirSync, mkdtempSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PROJECT, run } from '../support/process';
import { useScratchFolder } from '../support/scratch';

const scratch = useScratchFolder();

/** Packs a Node of the version asked for, or an npm. */
const NPM = `for wanted; do :; done; echo "$wanted" >> "$HOME/fetched"
  folder=$(mktemp -d "$HOME/package.XXXX"); mkdir -p "$folder/package/bin" "$folder/package/include"
  (cd "$folder/package"; touch LICENSE bin/npx-cli.js; echo 'echo new npm' > bin/npm-cli.js
    printf '#!/bin/sh\\n%s\\n' "\${NEW_NODE:-echo v\${wanted#*@}}" > bin/node)
  tar -czf packed.tgz -C "$folder" package`;

function system({ version = 'v18.19.1', arch = 'x64', npm = NPM, env = {} } = {}) {
  const home = mkdtempSync(scratch.path('a home-'));
  const programs = { node: `[ "$1" = -p ] && echo ${arch} || echo ${version}`, npm };
  for (const [name, body] of Object.entries(programs)) {
    const path = join(home, 'bin', name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, `#!/bin/sh\n${body}\n`);
    chmodSync(path, 0o755);
  }
  const folder = join(home, 'nodes');
  const all = { HOME: home, PATH: `${home}/bin:/usr/bin:/bin`, UGV_NODE_FOLDER: folder, ...env };
  return {
    kept: () => (existsSync(folder) ? readdirSync(folder) : []),
    fetched: async () => (await run('cat', [join(home, 'fetched')])).stdout,
    sh: (script: string, ...args: string[]) =>
      run('/bin/sh', [join(PROJECT, 'scripts', script), ...args], { env: all }),
  };
}

test.each([
  ['v12.22.9', 'x64'],
  ['v18.19.0', 'arm64'],
  ['v20.9.0', 'x64'],
])('under Node %s on %s, a fitting Node and its npm are fetched once', async (version, arch) => {
  const { sh, fetched } = system({ version, arch });
  const first = await sh('with-node.sh', 'sh', '-c', 'node --version; npm');
  expect(first.stdout).toMatch(/^v24\.[\d.]+\nnew npm\n$/);
  expect(first.stderr).toMatch(/^set-up: this is Node.js v[\d.]+; taking 24.* from npm.*\n$/);
  expect((await sh('ugv.sh', '--version')).output).toMatch(/^v24\.[\d.]+\n$/);
  expect(await fetched()).toMatch(new RegExp(`^node-linux-${arch}@24[\\d.]+\\nnpm@[\\d.]+\\n$`));
});

test('what ugv starts finds the fetched npm', async () => {
  const NEW_NODE = '[ "$1" = --version ] && echo v24.99.0 || npm';
  expect((await system({ env: { NEW_NODE } }).sh('ugv.sh', 'setup')).stdout).toBe('new npm\n');
});

test.each(['v20.20.2', 'v22.12.0', 'v24.0.0', 'v26.1.0', 'v100.0.0'])(
  'Node %s is used as it is',
  async (version) => {
    const { sh, kept } = system({ version });
    expect((await sh('with-node.sh', 'node', '--version')).output).toBe(`${version}\n`);
    expect(kept()).toEqual([]);
  },
);

test("Debian 13's Node, which is too old for rclnodejs alone, is replaced for ROS if that can be", async () => {
  const debian = { version: 'v20.19.2', env: { ROS_DISTRO: 'jazzy' } };
  const version = async (options: object) =>
    (await system(options).sh('with-node.sh', 'node', '--version')).stdout;
  expect(await version(debian)).toMatch(/^v24/);
  expect(await version({ ...debian, npm: 'exit 1' })).toBe('v20.19.2\n');
});

test.each([
  ['no network', { npm: 'exit 1' }, 'check the network'],
  ['a 32-bit system', { arch: 'arm' }, 'use a 64-bit system'],
  ['an old C library', { env: { NEW_NODE: 'exit 1' } }, 'needs glibc 2.28'],
])('with %s, npm start ends in one line with a command to paste', async (_, options, reason) => {
  const { sh, kept } = system(options);
  const { code, stderr } = await sh('start.sh');
  expect(code).toBe(1);
  expect(stderr.replace(/^set-up: this is Node.*\n/, '')).toMatch(
    new RegExp(`^set-up: Node.js 20.19.0 or later is needed.*${reason}.*run: sudo .*\\n$`),
  );
  expect(kept()).toEqual([]);
});
