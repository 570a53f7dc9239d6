import { chmodSync, chownSync, readdirSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { systemPorts } from '../../src/serial';
import { groupName } from '../../src/serial/host';
import { bundled } from '../support/bundled';
import { PROJECT, run, start, type Started } from '../support/process';
import { until } from '../support/until';
import { openTerminal, type Terminal } from './terminal';

const SERIAL = JSON.stringify(bundled('src/serial/index.ts'));
const asRoot = process.getuid!() === 0 ? test : test.skip;

let terminal: Terminal;
let programs: Started[];
beforeEach(async () => {
  terminal = await openTerminal();
  programs = [];
});
afterEach(() => Promise.all([terminal.unplug(), ...programs.map((program) => program.end())]));

async function open(path = terminal.path) {
  const seen = { text: '', lost: [] as string[] };
  const wire = await systemPorts.open(path, 115200, {
    data: (bytes) => (seen.text += bytes.toString('latin1')),
    lost: (reason) => seen.lost.push(reason),
  });
  return { wire, seen };
}

/** The arguments for a Node process in which `open(listener)` opens the terminal. */
function script(body: string) {
  const opener = `(listener) => require(${SERIAL}).systemPorts.open(process.argv[1], 115200, listener)`;
  return ['-e', `const open = ${opener}; (async () => { ${body} })()`, terminal.path];
}

async function startHolder(command: string, args: string[]) {
  const holder = start(command, args);
  programs.push(holder);
  await holder.says(/holding/);
  return holder;
}

test('closing a port will not drop DTR, which can reboot a board on USB', async () => {
  await run('stty', ['-F', terminal.path, 'hupcl']);
  await (await open()).wire.close();
  expect((await run('stty', ['-F', terminal.path, '-a'])).stdout).toContain('-hupcl');
});

test('every byte passes unchanged, both ways', async () => {
  const { wire, seen } = await open();
  const bytes = Buffer.from(Array.from({ length: 20_000 }, (_, index) => index % 256));
  terminal.say(bytes);
  wire.write('{"Text":"é\x03"}\r\n');
  await until('both', () => seen.text.length === bytes.length && terminal.heard());
  expect(seen.text).toBe(bytes.toString('latin1'));
  expect(terminal.heard()).toBe('{"Text":"é\x03"}\r\n');
  await wire.close();
});

test('a port that is opened again and again is heard each time, and leaves nothing in memory', async () => {
  const body = `
    for (let round = 0; round < 20; round++) {
      let heard;
      const wire = await open({ data: () => heard() });
      wire.write('?');
      await new Promise((resolve) => (heard = resolve));
      await wire.close();
    }
    const { Poller } = require('@serialport/bindings-cpp/dist/poller');
    console.log(require('node:v8').queryObjects(Poller), 'left');`;
  terminal.farEnd.stdout!.on('data', () => terminal.say('!'));
  const { stdout } = await run(process.execPath, script(body), { cwd: PROJECT });
  expect(Number(/^(\d+) left/.exec(stdout)?.[1])).toBeLessThan(5);
});

test('a promise that waits for bytes goes on before the next timer', async () => {
  const body = `
    let heard;
    const wire = await open({ data: () => heard() });
    const pause = (then) => setTimeout(then, 100);
    await new Promise(pause);
    wire.write('?');
    let due = false;
    await new Promise((resolve) => (heard = () => resolve(pause(() => (due = true)))));
    console.log(due ? 'held up' : 'prompt');
    await wire.close();`;
  terminal.farEnd.stdout!.on('data', () => terminal.say('!'));
  expect((await run(process.execPath, script(body), { cwd: PROJECT })).stdout).toBe('prompt\n');
});

test('what arrived before the open is discarded', async () => {
  // This reader takes one byte of the line, which shows that the rest is waiting.
  const reader = start('dd', [`if=${terminal.path}`, 'bs=1', 'count=1', 'iflag=noctty']);
  terminal.say('stale\n');
  await reader.exited;
  const { wire, seen } = await open();
  terminal.say('fresh\n');
  await until('a line', () => seen.text.includes('fresh'));
  expect(seen.text).toBe('fresh\n');
  await wire.close();
});

test('a write from an exit handler arrives', async () => {
  const body = `const wire = await open({}); process.on('exit', () => wire.write('stop\\n')); process.exit()`;
  await run(process.execPath, script(body));
  expect(await until('the stop', terminal.heard)).toBe('stop\n');
});

test('an error in the listener is an ordinary uncaught one, so exit handlers run', async () => {
  const body = `const wire = await open({ data() { throw new Error('boom'); } });
    process.on('exit', () => wire.write('stop\\n')); console.log('holding')`;
  const holder = await startHolder(process.execPath, script(body));
  terminal.say('x');
  expect(await holder.exited).toEqual({ code: 1, signal: null });
  expect(await until('the stop', terminal.heard)).toBe('stop\n');
});

test('unplugging raises no event until the next write: it is noticed without one', async () => {
  const { wire, seen } = await open();
  await terminal.unplug();
  await until('the loss', () => seen.lost.length);
  wire.write('too late\n');
  await wire.close();
  expect(seen.lost).toEqual(['the device was unplugged']);
});

test('a jammed device ends the wire instead of queueing, and frees the port', async () => {
  const { wire, seen } = await open();
  terminal.farEnd.kill('SIGSTOP');
  for (let count = 0; count < 20_000; count++) wire.write('{"T":1,"L":0.5,"R":0.5}\n');
  await until('the loss', () => seen.lost.length);
  expect(seen.lost).toEqual(['the device takes no more data']);
  await (await open()).wire.close();
});

test('a closed wire writes nothing, and reports no loss', async () => {
  const first = await open();
  await Promise.all([first.wire.close(), first.wire.close()]);
  const second = await open();
  first.wire.write('stale\n');
  second.wire.write('fresh\n');
  expect(await until('a line', terminal.heard)).toBe('fresh\n');
  await second.wire.close();
  expect([...first.seen.lost, ...second.seen.lost]).toEqual([]);
});

test('a closed port stays locked: a silent one reopens 50 times, and the process exits', async () => {
  const body = `const count = () => require('fs').readdirSync('/proc/self/fd').length;
    await (await open({})).close();
    const before = count();
    for (let round = 0; round < 50; round++) await (await open({})).close();
    console.log('leaked', count() - before)`;
  expect(await run(process.execPath, script(body))).toMatchObject({
    code: 0,
    output: 'leaked 0\n',
  });
});

describe('bring-up fails with an ioctl error on a wrong port: each has its own message', () => {
  test('a missing path', async () => {
    await expect(open(`${terminal.path}9`)).rejects.toMatchObject({
      fault: 'missing',
      exitCode: 3,
      message: expect.stringMatching(/tty9 does not exist\. Check the cable/),
    });
  });

  test('a plain file, a folder and a device of another kind', async () => {
    const folder = dirname(terminal.path);
    writeFileSync(join(folder, 'notes'), 'text');
    const kinds = [
      [join(folder, 'notes'), 'a plain file'],
      [folder, 'a folder'],
      ['/dev/null', 'another kind of device'],
    ];
    for (const [path, kind] of kinds) {
      await expect(open(path)).rejects.toMatchObject({
        fault: 'not_serial',
        message: expect.stringContaining(`${path} is ${kind}, not a serial port`),
      });
    }
  });

  test("a port that the vendor's app holds without a lock", async () => {
    const app = join(dirname(terminal.path), 'app.py');
    writeFileSync(
      app,
      `require('fs').openSync(process.argv[2], 0o402); console.log('holding');
      setInterval(() => {}, 1000)`,
    );
    const { child } = await startHolder(process.execPath, [app, terminal.path]);
    expect(await systemPorts.otherUsers(terminal.path)).toEqual([`node app.py (pid ${child.pid})`]);
    await expect(open()).rejects.toMatchObject({
      fault: 'busy',
      message: expect.stringMatching(`in use by node app.py \\(pid ${child.pid}\\).*crontab -e`),
    });
  });

  test('a port whose holder cannot be seen is still locked', async () => {
    const { wire } = await open();
    expect(await systemPorts.otherUsers(terminal.path)).toEqual([]);
    const descriptors = readdirSync('/proc/self/fd').length;
    await expect(open()).rejects.toMatchObject({
      fault: 'busy',
      message: expect.stringContaining(`sudo fuser -v ${terminal.path}`),
    });
    expect(readdirSync('/proc/self/fd')).toHaveLength(descriptors);
    await wire.close();
  });

  test('the port of a killed holder is free at once', async () => {
    const body = `await open({}); console.log('holding')`;
    const holder = await startHolder(process.execPath, script(body));
    await expect(open()).rejects.toMatchObject({ fault: 'busy' });
    holder.child.kill('SIGKILL');
    await holder.exited;
    await (await open()).wire.close();
  });

  asRoot.each([
    [0o660, `run \`sudo usermod -aG ${groupName(20)} $USER\``],
    [0o620, 'as a port with a serial console is'],
  ])('a port of another group, with mode %d (needs root)', async (mode, cure) => {
    const device = realpathSync(terminal.path);
    chownSync(device, 0, 20);
    chmodSync(device, mode);
    chmodSync(dirname(terminal.path), 0o755);
    const body = `require(${SERIAL}); require('@serialport/bindings-cpp');
      process.setgroups([]); process.setgid(65534); process.setuid(65534);
      await open({}).catch((error) => console.log(error.fault, error.message))`;
    const { output } = await run(process.execPath, script(body), { cwd: PROJECT });
    expect(output).toContain('permission No permission to open');
    expect(output).toContain(cure);
  });
});
