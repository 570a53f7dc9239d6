// The firmware's own ways to save and report its Wi-Fi yield pieces of later commands.
import { BoardWifi } from '../../src/toolbox/board/board-wifi';
import { Terminal } from '../../src/toolbox/board/terminal';
import { simulatedPorts } from '../../src/cli/simulated-ports';
import { Esp32Board } from '../../src/sim/esp32/board';
import { VirtualClock } from '../../src/sim/virtual-clock';
import { MAPPINGS } from '../base/waveshare/decode';

const HOME = { ssid: 'Home Net', password: 'correct horse' };
const CAFE = { ssid: 'cafe', password: 'espresso-42' };
const LONG = { ssid: 'n'.repeat(30), password: 'p'.repeat(63) };
const WRONG = { ssid: 'Other', password: 'not the one' };
const networks = Object.fromEntries([HOME, CAFE, LONG].map((net) => [net.ssid, net.password]));
const saving = (station, mode = 3) => ({
  ...{ wifi_mode_on_boot: mode, ap_ssid: 'UGV', ap_password: '12345678' },
  ...{ sta_ssid: station.ssid, sta_password: station.password },
});
const CONFIGURED = { 'wifiConfig.json': JSON.stringify(saving(HOME)) };

async function bench(files = {}) {
  const clock = new VirtualClock();
  const board = new Esp32Board({ clock, model: 'ugv01', booted: true, networks, files });
  const { signal } = new AbortController();
  const ports = simulatedPorts(board);
  const terminal = new Terminal('', { ports, baudRate: 0, mappings: MAPPINGS, clock, signal });
  await terminal.open();
  const wifi = new BoardWifi(terminal);
  async function done<Result>(work: Promise<Result>) {
    let over = false;
    void work.catch(() => {}).finally(() => (over = true));
    while (!over) await clock.run(0.5);
    return work;
  }
  const change = (edit, options) => done(wifi.change((saved) => ({ ...saved, ...edit }), options));
  return {
    ...{ board, clock, wifi, done, change },
    join: (station, { once = false, mode = 'both' } = {}) =>
      change({ station, mode }, { once, mustJoin: true }),
    file: () => JSON.parse(board.truth.files['wifiConfig.json'] ?? 'null'),
  };
}

test("the simulator spoils the settings as the firmware's T:401 does", async () => {
  const { board, clock, join, file } = await bench();
  await join(HOME);
  board.receive(
    '{"T":3,"lineNum":0,"Text":"a text that overwrites the names and the passwords"}\n',
  );
  board.receive('{"T":401,"cmd":2}\n');
  await clock.run(1);
  expect(file().sta_ssid).toMatch(/the passwords$/);
});

test.each([
  ['in the same boot', {}],
  ['from an earlier boot', CONFIGURED],
])('a failed join leaves a network %s saved and joined', async (_, files) => {
  const { join, file, wifi, done } = await bench(files);
  await join(HOME, { mode: 'station' });
  expect(await join(WRONG)).toBeUndefined();
  expect(file()).toEqual(saving(HOME, 2));
  expect((await done(wifi.status())).joined).toBeDefined();
});

test('a failed join stores nothing on a fresh board', async () => {
  const { join, file } = await bench();
  expect([await join(WRONG), file()]).toEqual([undefined, null]);
});

test('a change of mode after a join keeps names and passwords, and the status has them', async () => {
  const { join, file, wifi, done } = await bench();
  await join(HOME);
  await done(wifi.setMode('off'));
  expect(file()).toEqual(saving(HOME, 0));
  expect((await done(wifi.status())).saved).toMatchObject({ accessPoint: { ssid: 'UGV' } });
});

test('a mode that joins is refused while there is no network to join', async () => {
  const { file, wifi, done } = await bench();
  await expect(done(wifi.setMode('both'))).rejects.toThrow(/No network is saved/);
  expect(file()).toBeNull();
});

test('what is applied once is never left in the flash', async () => {
  const { join, change, file, board } = await bench();
  const { files } = board.truth;
  await change({ accessPoint: CAFE }, { once: true });
  expect(await join(CAFE, { once: true })).toBeDefined();
  expect(board.truth.files).toEqual(files);
  await join(HOME);
  await join(CAFE, { once: true });
  expect(file()).toEqual(saving(HOME));
});

test('a new access point is saved while the network is out of reach', async () => {
  const { change, file } = await bench({ 'wifiConfig.json': JSON.stringify(saving(WRONG)) });
  await change({ accessPoint: CAFE }, {});
  expect(file()).toEqual({ ...saving(WRONG), ap_ssid: CAFE.ssid, ap_password: CAFE.password });
});

test('settings too long for a file command are saved by a join', async () => {
  const { join, file, wifi, done } = await bench(CONFIGURED);
  await join(LONG);
  await done(wifi.setMode('station'));
  expect(file()).toEqual(saving(LONG, 2));
});

test('a broken file is replaced', async () => {
  const { join, file } = await bench({ 'wifiConfig.json': '{"wifi_mode_on' });
  await join(HOME);
  expect(file()).toEqual(saving(HOME));
});
