import { execFile } from 'node:child_process';
import { statSync } from 'node:fs';
import { PortError, type Wire, type WireListener } from './wire';
import { busyPort, explainFailure, notSerial } from './port-errors';
import { portUsers } from './port-users';
import { SerialWire } from './serial-wire';

/**
 * Opens a port that nobody else has open, and discards what it had received.
 *
 * serialport's flock keeps out every program that asks for the lock, root's too, and ends with its
 * process. The vendor's programs never ask, so the port's users are looked up first, which also
 * spares a running lidar a change of baud rate. TIOCEXCL is no substitute: root passes it, it
 * ignores whoever came first, and on a pseudo-terminal it outlives a killed holder.
 */
export async function openWire(
  path: string,
  baudRate: number,
  listener: WireListener,
): Promise<Wire> {
  try {
    const file = statSync(path);
    if (file.isDirectory()) throw notSerial(path, 'a folder');
    if (!file.isCharacterDevice()) throw notSerial(path, 'a plain file');
    // Major number 1 is /dev/null and its kin, which half of all processes have open.
    if (file.rdev >> 8 === 1) throw notSerial(path, 'another kind of device');

    const users = await portUsers(path);
    if (users.length > 0) throw busyPort(path, users);

    const { openDescriptor } = await import('./descriptor');
    const port = await openDescriptor(path, baudRate);
    await keepLinesUp(path);
    return new SerialWire(port, listener);
  } catch (error) {
    throw error instanceof PortError ? error : explainFailure(path, error);
  }
}

/**
 * With HUPCL, closing a port drops DTR and RTS, and raising them again can reset an ESP32 on USB.
 * serialport's `hupcl: false` only refrains from setting the flag, which a new port has set already.
 * Where stty fails, the port works all the same.
 */
function keepLinesUp(path: string): Promise<void> {
  return new Promise((resolve) => {
    const options = { env: { PATH: `${process.env.PATH ?? ''}:/usr/bin:/bin` }, timeout: 2000 };
    execFile('stty', ['-F', path, '-hupcl'], options, () => resolve());
  });
}
