import { closeSync, constants, existsSync, openSync, readSync, writeSync } from 'node:fs';
import { SerialPort } from 'serialport';
import { boardOnPty, rawPty } from '../support/pty';
import { until } from '../support/until';

const cleanUp: (() => unknown)[] = [];
afterEach(async () => {
  for (const step of cleanUp.splice(0)) await step();
});

async function closedAfterwards<T extends { close(): unknown }>(opening: Promise<T>) {
  const opened = await opening;
  cleanUp.push(() => opened.close());
  return opened;
}

/** Opens the terminal as it is, without the settings that serialport would make. */
function plainClient(path: string) {
  const fd = openSync(path, constants.O_RDWR | constants.O_NOCTTY | constants.O_NONBLOCK);
  let bytes = Buffer.alloc(0);
  return {
    write: (data: string | Buffer) => writeSync(fd, Buffer.from(data)),
    read() {
      const buffer = Buffer.alloc(65536);
      try {
        bytes = Buffer.concat([bytes, buffer.subarray(0, readSync(fd, buffer))]);
      } catch (error: any) {
        if (error.code !== 'EAGAIN') throw error;
      }
      return bytes;
    },
    close: () => closeSync(fd),
  };
}

test('passes every byte both ways unchanged, and echoes none', async () => {
  const pty = await closedAfterwards(rawPty());
  const client = plainClient(pty.path);
  const all = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
  const heard: Buffer[] = [];
  pty.onData((bytes) => heard.push(bytes));
  pty.write(all);
  await until('the bytes', () => client.read().length === 256);
  client.write(Buffer.from(all).reverse());
  await until('the answer', () => Buffer.concat(heard).length >= 256);
  expect(client.read()).toEqual(all);
  expect(Buffer.concat(heard).reverse()).toEqual(all);
  client.close();
});

test('outlives 50 clients', async () => {
  const pty = await closedAfterwards(rawPty());
  pty.onData((bytes) => pty.write(`${bytes}!`));
  for (let round = 0; round < 50; round++) {
    const port = new SerialPort({ path: pty.path, baudRate: 115200 });
    let answer = '';
    port.once('data', (bytes) => (answer += bytes));
    port.write(`${round}`);
    // On Node 26 serialport's stream goes on only when a timer fires, as one does here.
    expect(await until('the answer', () => answer)).toBe(`${round}!`);
    await new Promise((resolve) => port.close(resolve));
  }
});

test('hears a client that writes and leaves at once', async () => {
  const pty = await closedAfterwards(rawPty());
  const client = plainClient(pty.path);
  client.write('x'.repeat(3000));
  client.close();
  await until('the bytes', () => pty.received.length === 3000);
  await until('the client to be gone', () => !pty.connected);
  expect(pty.write('too late')).toBe(0);
});

test('loses what nobody takes, instead of waiting or saving it up', async () => {
  const pty = await closedAfterwards(rawPty());
  expect(pty.write('stale')).toBe(0);
  const client = plainClient(pty.path);
  const taken = Array.from({ length: 100 }, () => pty.write('x'.repeat(10_000)));
  expect(taken).toContain(0);
  await until('bytes', () => client.read().length > 0);
  expect(`${client.read()}`).toMatch(/^x+$/);
  client.close();
});

test('a board can be unplugged and plugged in again at the same path', async () => {
  const rig = await closedAfterwards(boardOnPty());
  for (const IO4 of [1, 2]) {
    const client = plainClient(rig.path);
    client.write(`{"T":132,"IO4":${IO4}}\n`);
    await until('a frame', () => client.read().includes('"T":1001'));
    await until('the light', () => rig.board.truth.lights.chassis === IO4);
    await rig.unplug();
    expect(existsSync(rig.path)).toBe(false);
    expect(() => client.write('\n')).toThrow('EIO');
    client.close();
    await rig.plug();
  }
  expect(rig.lines).toHaveLength(2);
});

test('a client that floods a board is held back', async () => {
  const rig = await closedAfterwards(boardOnPty());
  const client = plainClient(rig.path);
  let refusals = 0;
  await until('the terminal to stay full', () => {
    try {
      for (;;) client.write('x'.repeat(1000));
    } catch {
      return ++refusals > 20;
    }
  });
  expect(rig.board.truth.backlog).toBeLessThan(1);
  client.close();
});
