import { join } from 'node:path';
import { deviceOf, listFolder, readText } from './host';

/** Silicon Labs' CP210x and WCH's CH340, which some braille displays contain too. */
const CLAIMED_BRIDGES = ['10c4:ea60', '1a86:7523'];

/** Ubuntu 22.04's brltty takes such a bridge from the kernel, and its port vanishes at once. */
export function findBrltty(root: string): string | undefined {
  const isInstalled = ['bin', 'sbin', 'usr/bin', 'usr/sbin'].some((folder) =>
    deviceOf(join(root, folder, 'brltty')),
  );
  if (!isInstalled) return undefined;
  const devices = join(root, 'sys/bus/usb/devices');
  const portless = listFolder(devices).find((name) => {
    const id = ['idVendor', 'idProduct'].map((file) => readText(devices, name, file).trim());
    const hasPort = listFolder(devices, `${name}:1.0`).some((entry) => entry.startsWith('tty'));
    return CLAIMED_BRIDGES.includes(id.join(':')) && !hasPort;
  });
  if (!portless) return undefined;
  return (
    `The USB serial bridge at ${portless} has no port: brltty takes it for a braille display. ` +
    'Unless you use one, run `sudo apt-get remove brltty`, and plug the cable in again.'
  );
}
