import { basename, join } from 'node:path';
import { deviceOf, hostKind, listFolder, type HostKind } from './host';

/** The name under /dev that the udev rule of `ugv service` gives the board. */
export const BOARD_LINK = 'ugv_base';

const HEADER_UARTS: Record<HostKind, readonly string[]> = {
  // On a Pi 5 serial0 is the debug socket, and on older ones ttyAMA0 belongs to Bluetooth.
  pi5: ['ttyAMA0'],
  pi: ['serial0'],
  jetson: ['ttyTHS1', 'ttyTHS0'],
  // A container hides the host's model, and holds only the devices that it was given.
  other: ['serial0', 'ttyAMA0', 'ttyTHS1', 'ttyTHS0'],
};

/** The USB bridges on Waveshare's boards: Silicon Labs CP210x and WCH CH34x. */
const BOARD_BRIDGE = /CP210|1a86|CH34/i;

/** The names that the UART on this host's pin header may have, whether or not they exist. */
export function headerUarts(root: string): string[] {
  return HEADER_UARTS[hostKind(root)].map((name) => join(root, 'dev', name));
}

/** The serial ports that may lead to the board, likeliest first, each under its steadiest name. */
export function candidatePorts(root: string): string[] {
  const inFolder = (folder: string): string[] =>
    listFolder(root, folder).map((name) => join(root, folder, name));
  const byId = inFolder('dev/serial/by-id');
  const devices = inFolder('dev');
  const paths = [
    join(root, 'dev', BOARD_LINK),
    ...headerUarts(root),
    ...byId.filter((path) => BOARD_BRIDGE.test(basename(path))),
    ...byId,
    ...devices.filter((path) => /\/ttyUSB\d+$/.test(path)),
    ...devices.filter((path) => /\/ttyACM\d+$/.test(path)),
  ];

  const pathByDevice = new Map<string, string>();
  for (const path of paths) {
    const device = deviceOf(path);
    if (device && !pathByDevice.has(device)) pathByDevice.set(device, path);
  }
  return [...pathByDevice.values()];
}

/** A name that will lead to the same device after a reboot, if the port has one. */
export function steadyName(root: string, path: string): string | undefined {
  const isNumbered = (name: string): boolean => /\/tty(USB|ACM)\d+$/.test(name);
  const ports = candidatePorts(root);
  const name = ports.find((port) => deviceOf(port) === deviceOf(path)) ?? path;
  // Two bridges with one serial number share an id, which goes to whichever came last.
  const isShared = name.includes('/by-id/') && ports.some(isNumbered);
  return isNumbered(name) || isShared ? undefined : name;
}
