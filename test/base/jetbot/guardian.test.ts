// The real i2c-bus addon and the real guardian process, over a stand-in for the kernel.
import { systemdUnit } from '../../../src/toolbox/service/systemd-unit';
import { bundled } from '../../support/bundled';
import { childrenOf, isRunning } from '../../support/children';
import { start, type Started } from '../../support/process';
import { until } from '../../support/until';
import { BOARD, BUS, BUSES, PANEL, SILENCE, StandIn, STOP } from './support/stand-in';

const AHEAD = [1, 1, 153, 1, 153];

let bus: StandIn;
let driver: Started;

beforeEach(() => void (bus = new StandIn()));
afterEach(async () => {
  const guardians = childrenOf(driver.child.pid!, 'guardian');
  await driver.end();
  await until('the guardian to leave', () => !guardians.some(isRunning));
  bus.close();
});

function startDriver() {
  const script = bundled('test/base/jetbot/support/bare-driver.ts');
  const env = { ...process.env, ...bus.env };
  driver = start(process.execPath, [script, JSON.stringify(BUSES)], { env });
  driver.child.stdin!.write('drive\n');
  return driver.child.pid!;
}

async function startDriving() {
  const pid = startDriver();
  await bus.sees(AHEAD);
  const [guardian] = childrenOf(pid, 'guardian');
  return { pid, guardian, after: bus.writes().length };
}

describe('the guardian', () => {
  test.each(['SIGKILL', 'SIGINT', 'SIGHUP'])(
    "halts the robot and leaves after %s to the driver's group",
    async (signal) => {
      const { pid, guardian, after } = await startDriving();
      process.kill(-pid, signal);
      await until('the guardian to leave', () => !isRunning(guardian));
      expect(bus.writes().slice(after).slice(-2)).toMatchObject([
        { pid: guardian, bytes: STOP },
        { pid: guardian, bytes: SILENCE },
      ]);
    },
  );

  test('outlasts a SIGTERM to every process, as a service manager sends it', async () => {
    const { pid, guardian, after } = await startDriving();
    process.kill(guardian, 'SIGTERM');
    process.kill(pid, 'SIGTERM');
    expect(await bus.sees(STOP, { after, from: guardian })).toBeDefined();
  });

  test('outlasts what its systemd unit does to it when the driver has crashed', async () => {
    const unit = systemdUnit({
      ...{ user: 'robot', groups: [], folder: '/' },
      ...{ environment: {}, rosSetups: [], command: ['ugv'] },
    });
    // What is left of a unit gets this signal as soon as its main process is gone.
    const signal = { 'control-group': 'SIGTERM', mixed: 'SIGKILL' }[/KillMode=(.*)/.exec(unit)![1]];
    const { pid, guardian, after } = await startDriving();
    process.kill(guardian, signal);
    process.kill(pid, 'SIGKILL');
    expect(await bus.sees(STOP, { after, from: guardian })).toBeDefined();
  });

  test('halts a frozen driver, and lets it drive after the thaw', async () => {
    const { pid, guardian, after } = await startDriving();
    process.kill(-pid, 'SIGSTOP');
    await bus.sees(STOP, { after, from: guardian });
    await bus.sees(SILENCE, { after, from: guardian });
    const thaw = bus.writes().length;
    process.kill(-pid, 'SIGCONT');
    await driver.says(/did not run for/);
    await bus.sees(AHEAD, { after: thaw });
    expect(childrenOf(pid, 'guardian')).toEqual([guardian]);
  });

  test('keeps trying while the bus fails', async () => {
    const { pid, guardian } = await startDriving();
    bus.put(`${BOARD}.fail`, '5');
    await driver.says(/transfer to the motor board at 0x1b on \/dev\/i2c-251 failed/);
    process.kill(pid, 'SIGSTOP');
    const after = bus.writes().length;
    await new Promise((resolve) => setTimeout(resolve, 800));
    bus.remove(`${BOARD}.fail`);
    expect(await bus.sees(STOP, { after, from: guardian })).toBeDefined();
  });

  test('gives up when both its driver and the board are gone', async () => {
    const { pid, guardian } = await startDriving();
    bus.remove(BOARD);
    process.kill(pid, 'SIGKILL');
    expect(await until('the guardian to leave', () => !isRunning(guardian))).toBe(true);
  });

  test.each([
    ['SIGKILL', /guardian process is down \(it was ended by SIGKILL\)/],
    ['SIGSTOP', /guardian process is down \(it stopped answering\)/],
  ])('is replaced after %s, and the robot stands until then', async (signal, message) => {
    const { pid, guardian, after } = await startDriving();
    process.kill(guardian, signal);
    await driver.says(message);
    const isSuccessor = (write) => write.pid !== pid && write.pid !== guardian;
    await until('a new guardian', () => bus.writes().some(isSuccessor));
    const proof = bus.writes().findIndex(isSuccessor);
    expect(bus.writes().slice(after, proof).slice(-2)).toMatchObject([
      { pid, bytes: STOP },
      { pid, bytes: SILENCE },
    ]);
    await bus.sees(AHEAD, { after: proof });
    expect(isRunning(guardian)).toBe(false);
  });

  test('has left when close is done', async () => {
    const { guardian } = await startDriving();
    driver.child.stdin!.write('close\n');
    expect((await driver.exited).code).toBe(0);
    expect(isRunning(guardian)).toBe(false);
  });
});

describe('the bus', () => {
  test.each([
    ['is missing', BUS, /\/dev\/i2c-251, the bus of the motor board, does not exist/],
    ['has no board', BOARD, /motor board does not answer at 0x1b on \/dev\/i2c-251/],
  ])('that %s is named, and used when that is cured', async (_, file, message) => {
    bus.remove(file);
    const pid = startDriver();
    await driver.says(message);
    expect(childrenOf(pid, 'guardian')).toEqual([]);
    bus.put(BUS);
    bus.plugBoard();
    await bus.sees(AHEAD);
  });

  test.each([
    ['is forbidden', `${BUS}.open`, '13', /No permission to use \/dev\/i2c-251.*usermod -aG i2c/],
    ['is held by the kernel', `${BOARD}.claim`, '16', /A kernel driver holds 0x1b/],
  ])('that %s is named, and used when that is cured', async (_, file, errno, message) => {
    bus.put('i2c-251-0');
    bus.put(file, errno);
    startDriver();
    await driver.says(message);
    bus.remove(file);
    await bus.sees(AHEAD);
    expect(bus.writes('i2c-251-0')).toEqual([]);
  });

  test('of the display may hang, and the motors are still written to', async () => {
    bus.put(`${PANEL}.hold`);
    await startDriving();
    expect(bus.writes(PANEL)).toEqual([]);
    bus.remove(`${PANEL}.hold`);
    await until('a picture', () => bus.picture().join('').includes('#'));
  });
});
