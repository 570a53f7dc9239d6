import { bench } from './bench';

describe('files', () => {
  const notes = { files: { notes: 'one\r\ntwo\r\n' } };

  test('each insert or replace adds a CR to the other lines, and a delete does not', () => {
    const { ask, truth } = bench(notes);
    ask({ T: 205, name: 'notes', lineNum: 2, content: 'new' });
    ask({ T: 206, name: 'notes', lineNum: 2, content: 'é' });
    ask({ T: 208, name: 'notes', lineNum: 3 });
    expect(truth.files.notes).toBe('one\r\r\r\né\r\n');
  });

  test('inserting past the end adds nothing', () => {
    const { ask, truth } = bench(notes);
    ask({ T: 205, name: 'notes', lineNum: 3, content: 'lost' });
    expect(truth.files.notes).not.toContain('lost');
  });

  test.each([0, 3])('replacing line %d of 2 crashes the board', (lineNum) => {
    const { ask, truth } = bench(notes);
    ask({ T: 206, name: 'notes', lineNum, content: 'x' });
    expect([truth.crashes, truth.booted]).toEqual([1, false]);
  });

  test('T:605 silences some replies', () => {
    const { ask, truth } = bench();
    ask({ T: 605, cmd: 0 });
    expect(ask({ T: 201, name: 'a', content: 'b' })).toEqual([]);
    expect(truth.files.a).toBe('b\r\n');
    expect(ask({ T: 202, name: 'c' })).toEqual(['file not found.']);
  });
});

describe('missions', () => {
  const blink = { files: { 'm.mission': '{}\n{"T":111,"cmd":500}\n{"T":132,"IO4":9}\n' } };

  test('any byte aborts one before its next step', () => {
    const { ask, truth } = bench(blink);
    ask({ T: 242, name: 'm', times: -1 });
    expect(ask('', 1)).toEqual(['[step finished]', '[missionPlay abort.]']);
    expect(truth.lights.chassis).toBe(0);
  });

  test('an endless one that is missing cannot be ended', () => {
    const { ask } = bench();
    ask({ T: 242, name: 'missing', times: -1 });
    expect(ask({ T: 139 }, 2).filter((line) => !/currentTimes|^---$/.test(line))).toEqual([]);
  });

  test('T:227 takes its delay from spd, and T:223 stores the pose', () => {
    const { ask, truth } = bench({ ...blink, module: 'arm' });
    ask({ T: 227, name: 'm', stepNum: 1, delay: 100, spd: 7 });
    ask({ T: 223, name: 'm', spd: 0.25 });
    const lines = truth.files['m.mission'].trim().split(/\r*\n/);
    expect(lines[1]).toBe('{"T":111,"cmd":7}');
    expect(JSON.parse(lines[4])).toMatchObject({ T: 104, x: 309.7903461, spd: 0.25 });
  });

  test('each T:140 adds a boot step', () => {
    const { ask, truth } = bench();
    ask({ T: 140 });
    ask({ T: 140 });
    expect(truth.files['boot.mission'].match(/"T":138,"L":1,"R":1/g)).toHaveLength(2);
  });

  test('T:603 leaves a stray file, and T:900 cannot save until a reboot', () => {
    const { ask, truth } = bench();
    ask({ T: 603 });
    ask({ T: 900, main: 3, module: 0 });
    expect(Object.keys(truth.files)).toEqual(['boot']);
  });
});

describe('Wi-Fi', () => {
  const home = { networks: { home: 'open sesame' } };
  const status = ({ ask }: ReturnType<typeof bench>) =>
    JSON.parse(/^\{.*?"rssi":-?\d+\}/.exec(ask({ T: 405 })[0])![0]);

  test('a first join is saved, repeated at boot, and shown with its password', () => {
    const rig = bench(home);
    rig.ask({ T: 403, ssid: 'home', password: 'open sesame' }, 3);
    rig.board.reboot();
    expect(rig.listen(10)).toContain('open sesame');
    expect(status(rig)).toMatchObject({ wifi_mode_on_boot: 3, ip: '192.0.2.17' });
    expect(rig.ask({ T: 200 }).join()).toContain('open sesame');
    rig.ask({ T: 408 });
    expect(status(rig).ip).toBe('0.0.0.0');
  });

  test("a wrong password blocks for 15 s, and then prints the access point's", () => {
    const { ask, frames, listen, truth } = bench(home);
    ask({ T: 403, ssid: 'home', password: 'wrong' });
    expect(frames(14)).toEqual([]);
    expect(listen(1.5)).toMatch(/timeout[^]*Password: simulated[^]*"T":1001/);
    expect(truth.files['wifiConfig.json']).toBeUndefined();
  });

  test('T:407 and T:401 save at once, and a failed join keeps the station as it was', () => {
    const rig = bench(home);
    const networks = { ap_ssid: 'a', ap_password: 'b', sta_ssid: 'c', sta_password: 'd' };
    rig.ask({ T: 407, mode: 2, ...networks }, 16);
    const saved = JSON.parse(rig.truth.files['wifiConfig.json']);
    expect(saved).toMatchObject({ wifi_mode_on_boot: 2, ap_ssid: 'a', sta_ssid: 'none' });
    rig.ask({ T: 401, cmd: 0 });
    expect(JSON.parse(rig.truth.files['wifiConfig.json']).wifi_mode_on_boot).toBe(0);
  });
});

test('ESP-NOW answers with status codes, and delivers nothing', () => {
  const { ask } = bench();
  const mac = 'FF:FF:FF:FF:FF:FF';
  const statuses = (command: object) => ask(command).map((line) => JSON.parse(line).status);
  expect(statuses({ T: 303, mac: 'nonsense' })).toEqual([3]);
  expect(statuses({ T: 303, mac })).toEqual([5]);
  expect(statuses({ T: 306, mac, megs: 'hello' })).toEqual([8, 0]);
  expect(statuses({ T: 304, mac })).toEqual([6]);
  expect(statuses({ T: 305, megs: 'hello' })).toEqual([7]);
});
