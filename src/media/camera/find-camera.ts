import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { ValueOf } from '../../config/parameter';
import type { CAMERA_PARAMETERS } from '../../config/table/camera';
import { MediaFault } from '../fault';

export type RealSource = Exclude<ValueOf<(typeof CAMERA_PARAMETERS)['camera.source']>, 'simulator'>;

export interface Camera {
  source: Exclude<RealSource, 'auto'>;
  /** A path for v4l2, and a name or nothing for libcamera. */
  device: string;
}

function readOrEmpty(path: string): string {
  try {
    return readFileSync(path, 'utf8').trim();
  } catch {
    return '';
  }
}

function listVideoDevices(folder: string): { path: string; name: string; isUsb: boolean }[] {
  let entries: string[];
  try {
    entries = readdirSync(folder).filter((entry) => entry.startsWith('video'));
  } catch {
    return [];
  }
  return entries
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
    .map((entry) => ({
      path: `/dev/${entry}`,
      name: readOrEmpty(join(folder, entry, 'name')),
      // A USB camera's second device carries only metadata.
      isUsb:
        readOrEmpty(join(folder, entry, 'device', 'modalias')).startsWith('usb:') &&
        readOrEmpty(join(folder, entry, 'index')) === '0',
    }));
}

/**
 * Looks at the kernel's list, and opens nothing. A Raspberry Pi lists a dozen codecs as video
 * devices, so /dev/video0 need not be a camera.
 */
export function findCamera(
  source: RealSource,
  device: string,
  deviceList = '/sys/class/video4linux',
): Camera {
  if (source !== 'auto' && source !== 'v4l2') return { source, device };
  if (device) {
    const namesPiCamera = source === 'auto' && device.startsWith('/base/');
    return { source: namesPiCamera ? 'libcamera' : 'v4l2', device };
  }
  const devices = listVideoDevices(deviceList);
  if (source === 'auto') {
    if (devices.some(({ name }) => name.startsWith('vi-output')))
      return { source: 'argus', device };
    if (devices.some(({ name }) => /^(unicam|rp1-cfe)/.test(name))) {
      return { source: 'libcamera', device };
    }
  }
  const usb = devices.find(({ isUsb }) => isUsb);
  if (usb) return { source: 'v4l2', device: usb.path };
  throw new MediaFault(
    'No camera was found. Plug one in, name it with camera.device, or set camera.source to test.',
  );
}
