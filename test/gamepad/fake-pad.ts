import { execFileSync } from 'node:child_process';
import { closeSync, mkdirSync, openSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';

/** The kernel's capability files, for its xpad driver and for a generic HID pad. */
export const PADS = {
  xbox: {
    name: 'Microsoft X-Box 360 pad',
    abs: '3003f',
    key: '7cdb000000000000 0 0 0 0',
    axes: [0, 0, -1, 0, 0, -1, 0, 0],
  },
  generic: {
    name: 'SHANWAN Android Gamepad',
    abs: '30627',
    key: '7fff000000000000 0 0 0 0',
    axes: [0, 0, 0, 0, -1, -1, 0, 0],
  },
  mouse: { name: 'VirtualBox mouse integration', abs: '3', key: '1f0000 0 0 0 0', axes: [0, 0] },
};

/** A named pipe that speaks the kernel's joystick protocol, on a fake host. */
export function plugPad(
  root: string,
  kind: keyof typeof PADS = 'xbox',
  { entry = 'js0', axes = PADS[kind].axes, held = [] as number[] } = {},
) {
  const { name, abs, key } = PADS[kind];
  const path = join(root, 'dev/input', entry);
  const device = join(root, 'sys/class/input', entry, 'device');
  for (const folder of [join(root, 'dev/input'), join(device, 'capabilities')])
    mkdirSync(folder, { recursive: true });
  writeFileSync(join(device, 'name'), `${name}\n`);
  writeFileSync(join(device, 'capabilities/abs'), `${abs}\n`);
  writeFileSync(join(device, 'capabilities/key'), `${key}\n`);
  execFileSync('mkfifo', [path]);
  const fd = openSync(path, 'r+');
  const send = (type: number, number: number, value: number) => {
    const event = Buffer.of(0, 0, 0, 0, 0, 0, type, number);
    event.writeInt16LE(value, 4);
    writeSync(fd, event);
  };
  for (let number = 0; number < 15; number++) send(0x81, number, Number(held.includes(number)));
  axes.forEach((value, number) => send(0x82, number, value * 32767));
  return {
    path,
    send,
    move: (axis: number, value: number) => send(2, axis, Math.round(value * 32767)),
    press: (button: number) => send(1, button, 1),
    letGo: (button: number) => send(1, button, 0),
    unplug() {
      closeSync(fd);
      rmSync(path);
    },
  };
}
