import { relative } from 'node:path';
import { candidatePorts } from '../../src/serial/candidates';
import { cureForUser, describeUser } from '../../src/serial/port-users';
import { fakeHost } from './fake-host';

function candidates(model: string, devices: Record<string, string>) {
  const files = Object.entries(devices).map(([name, content]) => [`dev/${name}`, content]);
  const root = fakeHost({ 'proc/device-tree/model': `${model}\0`, ...Object.fromEntries(files) });
  return candidatePorts(root).map((path) => relative(`${root}/dev`, path));
}

test("a Pi 4 has the board on serial0, and its ttyAMA0 is Bluetooth's", () => {
  const devices = { serial0: '-> ttyS0', ttyS0: '', ttyAMA0: '' };
  expect(candidates('Raspberry Pi 4 Model B Rev 1.5', devices)).toEqual(['serial0']);
});

test('a Pi 5 has it on ttyAMA0, and its serial0 is the debug socket', () => {
  const devices = { serial0: '-> ttyAMA10', ttyAMA10: '', ttyAMA0: '' };
  expect(candidates('Raspberry Pi 5 Model B Rev 1.0', devices)).toEqual(['ttyAMA0']);
});

test('a Jetson has it on one of two UARTs', () => {
  const devices = { ttyTHS0: '', ttyTHS1: '', ttyTHS2: '', ttyAMA0: '' };
  expect(candidates('NVIDIA Jetson Orin Nano', devices)).toEqual(['ttyTHS1', 'ttyTHS0']);
});

test("USB ports follow, once each, by id, with the board's kind of bridge first", () => {
  const devices = {
    ...{ ttyAMA0: '', ttyACM0: '', ttyACM1: '', ttyUSB0: '', ttyS0: '' },
    'serial/by-id/usb-Acme_GPS': '-> ../../ttyACM0',
    'serial/by-id/usb-Silicon_Labs_CP2102N': '-> ../../ttyUSB0',
    'serial/by-id/usb-unplugged': '-> ../../ttyUSB7',
  };
  expect(candidates('', devices)).toEqual([
    'ttyAMA0',
    'serial/by-id/usb-Silicon_Labs_CP2102N',
    'serial/by-id/usb-Acme_GPS',
    'ttyACM1',
  ]);
});

test("the udev rule's link comes first", () => {
  const devices = { ttyAMA0: '', ttyUSB0: '', ugv_base: '-> ttyUSB0' };
  expect(candidates('', devices)).toEqual(['ugv_base', 'ttyAMA0']);
});

test('a host without ports has no candidates', () => {
  expect(candidatePorts(fakeHost())).toEqual([]);
});

test.each([
  ['/usr/bin/node /usr/bin/ugv run -p web.token:=secret', 'ugv run', 'That is the driver'],
  ['node /opt/lib/ugv_base/ugv_base --ros-args -r __ns:=/a', 'ugv run', 'That is the driver'],
  ['node dist/cli/main.js monitor', 'ugv monitor', 'kill 7'],
  ['/home/ws/env/bin/python /home/ws/ugv_rpi/app.py', 'python app.py', 'crontab -e'],
  ['/sbin/agetty -o -p ttyAMA0', 'agetty', 'serial console'],
  ['/usr/sbin/ModemManager', 'ModemManager', 'ugv service --install'],
  ['python3 -c password="secret"', 'python3', 'kill 7'],
])('the holder "%s" is named without its arguments', (command, name, cure) => {
  const program = { pid: 7, args: command.split(' ') };
  expect(describeUser(program)).toBe(`${name} (pid 7)`);
  expect(cureForUser(program)).toContain(cure);
});
