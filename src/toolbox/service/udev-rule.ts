import { basename, dirname, join } from 'node:path';
import { BOARD_LINK, headerUarts } from '../../serial/candidates';
import { deviceOf, readText } from '../../serial/host';

export const SERIAL_GROUP = 'dialout';
const ACCESS = `GROUP="${SERIAL_GROUP}", MODE="0660", ENV{ID_MM_DEVICE_IGNORE}="1"`;
/** Silicon Labs and WCH, whose bridges are on Waveshare's boards. */
const BRIDGE_VENDORS = '10c4|1a86';

export interface UdevRule {
  text: string;
  /** The lasting name that the rule gives the port, if it gives one. */
  link?: string;
}

/** Opens the board's port to the serial group, and keeps ModemManager from writing to it. */
export function udevRule(root: string, port: string): UdevRule {
  const rules = (...matches: string[]): string =>
    ['# Made by `ugv service`.', ...matches.map((match) => `SUBSYSTEM=="tty", ${match}`), ''].join(
      '\n',
    );
  const device = port === 'auto' ? undefined : deviceOf(port);
  const usb = device && usbMatch(root, basename(device));
  if (usb) {
    return {
      text: rules(`${usb}, ${ACCESS}, SYMLINK+="${BOARD_LINK}"`),
      link: `/dev/${BOARD_LINK}`,
    };
  }
  const uarts = (device ? [device] : headerUarts(root))
    .map((path) => basename(deviceOf(path) ?? path))
    .filter((name) => /^tty\w+$/.test(name));
  return {
    text: rules(
      ...(uarts.length > 0 ? [`KERNEL=="${[...new Set(uarts)].join('|')}", ${ACCESS}`] : []),
      `ATTRS{idVendor}=="${BRIDGE_VENDORS}", ${ACCESS}`,
    ),
  };
}

/** What tells a USB port from the others, such as a lidar's with the same kind of bridge. */
function usbMatch(root: string, name: string): string | undefined {
  let folder = deviceOf(join(root, 'sys/class/tty', name, 'device')) ?? '/';
  const attribute = (file: string): string => readText(folder, file).trim();
  while (folder !== '/' && attribute('idVendor') === '') folder = dirname(folder);
  if (folder === '/') return undefined;
  const kind = `ATTRS{idVendor}=="${attribute('idVendor')}", ATTRS{idProduct}=="${attribute('idProduct')}"`;
  // Cheap bridges have no serial number, or all have 0001. Then only the socket is left.
  const serial = attribute('serial');
  return /^[\w-]{6,}$/.test(serial)
    ? `${kind}, ATTRS{serial}=="${serial}"`
    : `${kind}, KERNELS=="${basename(folder)}"`;
}
