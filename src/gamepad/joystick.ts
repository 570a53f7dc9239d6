import { closeSync, constants, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { deviceOf, groupName, listFolder, readText } from '../serial/host';
import { codesOf, isGamepad, usualLayout, type Layout } from './layout';

/** Four bytes of time, a 16-bit value, the type and the control's number. */
const EVENT_SIZE = 8;
const EVENT = { button: 0x01, axis: 0x02, initial: 0x80 };
const FULL_TRAVEL = 32767;
/** Several times what the kernel keeps, so that one read has all that happened. */
const MOST_EVENTS = 512;

/** There is no gamepad to read. The message names the cause and the cure. */
export class GamepadFault extends Error {}

export interface Pad {
  readonly path: string;
  readonly name: string;
  /** Where this pad has the usual controls. */
  readonly layout: Layout;
  /** -1 to 1, positive to the right and down. */
  readonly axes: readonly (number | undefined)[];
  readonly buttons: readonly (boolean | undefined)[];
  /** Catches up, and answers the buttons that went down, however briefly. Throws a GamepadFault. */
  poll(): number[];
  close(): void;
}

function attribute(root: string, path: string, name: string): string {
  const entry = basename(deviceOf(path) ?? path);
  return readText(root, 'sys/class/input', entry, 'device', name).trim();
}

/** The host's gamepads, each under its steadiest name. `root` stands for `/`. */
export function findGamepads(root: string): string[] {
  const inFolder = (folder: string): string[] =>
    listFolder(root, folder).map((name) => join(root, folder, name));
  const byId = inFolder('dev/input/by-id');
  return inFolder('dev/input')
    .filter((path) => /\/js\d+$/.test(path))
    .filter((path) => {
      const keys = attribute(root, path, 'capabilities/key');
      return keys === '' || isGamepad(codesOf(keys));
    })
    .map((path) => byId.find((link) => deviceOf(link) === deviceOf(path)) ?? path);
}

/** `device` is a path, or `auto`. Throws a GamepadFault. */
export function openGamepad(device: string, root: string): Pad {
  const path = device.toLowerCase() === 'auto' ? findGamepads(root)[0] : device;
  if (path === undefined || !deviceOf(path)) {
    throw new GamepadFault(
      `${path ? `${path} does not exist` : 'No gamepad was found'}. Plug its receiver in and ` +
        'switch it on. If no /dev/input/js0 appears then, run `sudo modprobe joydev`.',
    );
  }
  return new Joystick(path, root);
}

/** Linux's joystick interface. Unlike the event interface, it scales and needs no ioctl. */
class Joystick implements Pad {
  readonly name: string;
  readonly layout: Layout;
  readonly axes: number[] = [];
  readonly buttons: boolean[] = [];
  private readonly buffer = Buffer.alloc(EVENT_SIZE * MOST_EVENTS);
  private readonly fd: number;

  constructor(
    readonly path: string,
    root: string,
  ) {
    const codes = (kind: string): number[] =>
      codesOf(attribute(root, path, `capabilities/${kind}`));
    this.name = attribute(root, path, 'name') || 'A gamepad';
    this.layout = usualLayout(codes('abs'), codes('key'));
    if (/^(event|mouse|mice|tty)/.test(basename(deviceOf(path) ?? ''))) throw this.noJoystick();
    try {
      this.fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOCTTY);
    } catch (error) {
      throw this.explain(error as NodeJS.ErrnoException);
    }
    const file = fstatSync(this.fd);
    if (!file.isFile() && !file.isDirectory()) return;
    this.close();
    throw this.noJoystick();
  }

  poll(): number[] {
    const pressed: number[] = [];
    const length = this.read();
    if (length % EVENT_SIZE !== 0) throw this.noJoystick();
    for (let at = 0; at < length; at += EVENT_SIZE) {
      const value = this.buffer.readInt16LE(at + 4);
      const type = this.buffer.readUInt8(at + 6);
      const number = this.buffer.readUInt8(at + 7);
      const kind = type & ~EVENT.initial;
      if (kind === EVENT.axis) this.axes[number] = Math.max(-1, value / FULL_TRAVEL);
      else if (kind !== EVENT.button) throw this.noJoystick();
      else {
        // After an overflow the kernel sends the whole state again, as it does at first.
        if (value !== 0 && this.buttons[number] === false) pressed.push(number);
        this.buttons[number] = value !== 0;
      }
    }
    return pressed;
  }

  close(): void {
    closeSync(this.fd);
  }

  private read(): number {
    try {
      const length = readSync(this.fd, this.buffer);
      if (length > 0) return length;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EAGAIN') return 0;
    }
    throw new GamepadFault(`The gamepad on ${this.path} was unplugged. Plug it in again.`);
  }

  private noJoystick(): GamepadFault {
    return new GamepadFault(
      `${this.path} is no joystick device. Set "gamepad.device" to one such as /dev/input/js0, or to auto.`,
    );
  }

  private explain({ code, message }: NodeJS.ErrnoException): GamepadFault {
    if (code !== 'EACCES')
      return new GamepadFault(`${this.path} could not be opened (${message}).`);
    const gid = statSync(this.path, { throwIfNoEntry: false })?.gid;
    return new GamepadFault(
      `No permission to read ${this.path}. Run \`sudo usermod -aG ${gid ? groupName(gid) : 'input'} $USER\`, then log out and in again.`,
    );
  }
}
