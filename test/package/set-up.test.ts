import { chmodSync, mkdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fakeHost } from '../serial/fake-host';
import { PROJECT, run } from '../support/process';
import { useScratchFolder } from '../support/scratch';

const scratch = useScratchFolder();

/** The set-up scripts are ES modules, which Jest cannot load. */
function evaluate(module: string, code: string, env = process.env) {
  const script = `import * as it from './scripts/setup/${module}.mjs';
    import { exitOnFault } from './scripts/setup/shell.mjs';
    exitOnFault(() => { ${code} });`;
  return run(process.execPath, ['--input-type=module', '-e', script], { cwd: PROJECT, env });
}

describe('missing system packages', () => {
  /** A user whose PATH holds only the given scripts needs one package that is there, and one not. */
  function meetNeeds(programs: Record<string, string>, traits = '') {
    rmSync(scratch.path('bin'), { recursive: true, force: true });
    mkdirSync(scratch.path('bin'));
    symlinkSync('/usr/bin/env', scratch.path('bin', 'env'));
    for (const [name, body] of Object.entries(programs)) {
      chmodSync(scratch.write(`bin/${name}`, `#!/bin/sh\n${body}\n`), 0o755);
    }
    const code = `process.getuid = () => 1000;
      it.meetNeeds([{ apt: 'here', why: 'a', isMet: () => true }, { apt: 'gone', why: 'b', isMet: () => false, ${traits} }]);`;
    return evaluate('apt', code, { PATH: scratch.path('bin') });
  }
  const sudo = 'echo sudo; exec "$@"';

  test('are named with their reason and installed through sudo, even if the update fails', async () => {
    const { code, stderr } = await meetNeeds({ sudo, 'apt-get': 'echo "$*"; [ "$4" != update ]' });
    expect(code).toBe(0);
    expect(stderr).toContain('installing with sudo apt-get:\n  gone: b\n');
    expect(stderr).toMatch(/sudo\n.* install --no-install-recommends gone\n$/);
  });

  test.each([
    ['apt fails', { sudo, 'apt-get': 'exit 100' }, 'as root, run: apt-get install gone'],
    ['there is no sudo', { 'apt-get': 'exit 0' }, 'as root, run: apt-get install gone'],
    ['there is no apt', { sudo }, 'install its own packages for\n  gone: b'],
  ])('end the set-up with the cure when %s', async (_, programs, cure) => {
    const { code, stderr } = await meetNeeds(programs);
    expect(code).toBe(1);
    expect(stderr).toContain(cure);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  const lists = 'echo " 500 file:/mirror focal/main arm64 Packages"';
  const lacking = {
    sudo,
    'apt-get': '[ "$4" = update ]',
    'apt-cache': `[ "$2" ] && echo "  Candidate: (none)" || ${lists}`,
  };

  test('that the system does not offer, as Ubuntu 20.04 does not Fast DDS, are not blamed on the network', async () => {
    const { code, stderr } = await meetNeeds(lacking, "otherwise: 'Build it.'");
    expect(code).toBe(1);
    expect(stderr).toMatch(/this system has no package gone \(b\). Build it.\n$/);
  });

  test('are blamed on the network when apt has no lists', async () => {
    const { stderr } = await meetNeeds({ ...lacking, 'apt-cache': '' }, 'optional: true');
    expect(stderr).toContain('Check the network');
  });

  test('that are optional and not offered, as Chromium on Ubuntu, are left without a call to sudo', async () => {
    expect(await meetNeeds(lacking, "optional: true, otherwise: 'Skipped.'")).toMatchObject({
      code: 0,
      stderr: 'set-up: this system has no package gone (b). Skipped.\n',
    });
  });
});

describe('the Fast DDS addon', () => {
  const found = async (root: string) => {
    const code = `console.log(JSON.stringify(it.findFastDds('${root}')))`;
    return JSON.parse((await evaluate('fast-dds', code)).stdout);
  };

  test.each([
    ['usr/include/aarch64-linux-gnu/fastrtps/config.h', 'usr/include', 2],
    ['usr/include/x86_64-linux-gnu/fastdds/config.hpp', 'usr/include', 3],
    ['usr/local/include/fastrtps/config.h', 'usr/local/include', 2],
  ])('follows the version in %s', async (header, include, major) => {
    const oldName = major === 2 && { [`${include}/fastrtps/a.h`]: '' };
    const root = fakeHost({ [header]: '', [`${include}/fastdds/a.hpp`]: '', ...oldName });
    expect(await found(root)).toEqual({ major, versionHeaders: [join(root, header)] });
  });

  test("follows this system's version", async () => {
    const { versionHeaders } = await found('/');
    const text = versionHeaders.map((path: string) => readFileSync(path, 'utf8')).join('');
    expect(text).toMatch(/#define FAST(RTPS|DDS)_VERSION_STR/);
  });
});

test('a build is made again only when its input changed, its output went, or it was cut short', async () => {
  const [input, output] = [scratch.path('input'), scratch.path('output')];
  const build = async (then = '') => {
    const make = `process.getBuiltinModule('fs').writeFileSync('${output}', ''); console.log('made'); ${then}`;
    const code = `it.whenStale('${output}', it.fingerprint(['${input}']), () => { ${make} })`;
    return (await evaluate('stamp', code)).stdout === 'made\n';
  };
  scratch.write('input', 'one');
  expect(await build()).toBe(true);
  scratch.write('input', 'one');
  expect(await build()).toBe(false);
  rmSync(output);
  expect(await build('process.exit(1)')).toBe(true);
  expect(await build()).toBe(true);
  scratch.write('input', 'two');
  expect(await build()).toBe(true);
});

test('the lockfile names no registry, and holds rclnodejs as optional', () => {
  const { packages } = JSON.parse(readFileSync(join(PROJECT, 'package-lock.json'), 'utf8'));
  expect(Object.keys(packages).filter((path) => packages[path].resolved)).toEqual([]);
  expect(packages['node_modules/rclnodejs'].optional).toBe(true);
});

test("CI's closing line adds up the runs, and counts a file that would not load, or a run without results, as a failure", async () => {
  const results = {
    numPassedTests: 5,
    numFailedTests: 1,
    numRuntimeErrorTestSuites: 2,
    numPendingTests: 4,
    numTodoTests: 0,
  };
  const args = [
    join(PROJECT, '.ci/count-results.mjs'),
    scratch.write('r', JSON.stringify(results)),
    scratch.path('r'),
    scratch.path('cut short'),
  ];
  expect((await run(process.execPath, args)).stdout).toBe('10 passed, 7 failed, 8 skipped\n');
});
