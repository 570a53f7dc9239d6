import { statSync } from 'node:fs';
import { PortError } from './wire';
import { groupName, ifReadable } from './host';
import { cureForUser, describeUser, type Program } from './port-users';

const PICK_ANOTHER = 'Set `port` to the board, or to auto; `ugv doctor` finds it.';

export function missingPort(path: string): PortError {
  return new PortError(
    'missing',
    `${path} does not exist. Check the cable and the robot's power switch, and that the host's ` +
      'UART is enabled; `ugv doctor` lists the ports that are there.',
  );
}

export function notSerial(path: string, what: string): PortError {
  return new PortError('not_serial', `${path} is ${what}, not a serial port. ${PICK_ANOTHER}`);
}

export function busyPort(path: string, users: readonly Program[]): PortError {
  const message =
    users.length > 0
      ? `${path} is in use by ${users.map(describeUser).join(' and ')}. ` +
        [...new Set(users.map(cureForUser))].join(' ')
      : `${path} is in use by another program, perhaps the driver under another user or in a ` +
        `container. \`sudo fuser -v ${path}\` names it; stop it first.`;
  return new PortError('busy', message);
}

function forbiddenPort(path: string): PortError {
  return new PortError('permission', `No permission to open ${path}. ${permissionCure(path)}`);
}

function permissionCure(path: string): string {
  const GROUP_READ_WRITE = 0o060;
  const device = ifReadable(() => statSync(path));
  if (!device) return 'A folder on the way to it is closed to this user.';
  // Joining root's group is no cure. A console leaves its port as root:tty, mode 620.
  if (device.gid === 0 || (device.mode & GROUP_READ_WRITE) !== GROUP_READ_WRITE) {
    return (
      'It is reserved for its owner, as a port with a serial console is. Turn the console off ' +
      '(`ugv doctor` says how), or let `sudo ugv service --install` add a udev rule.'
    );
  }
  const group = groupName(device.gid);
  return (
    `It belongs to the group ${group}: run \`sudo usermod -aG ${group} $USER\`, ` +
    'then log out and in again.'
  );
}

/** serialport's errors carry no code, only the C library's words, which Node leaves in English. */
export function explainFailure(path: string, error: unknown): PortError {
  const { message } = error as Error;
  const says = (words: RegExp): boolean => words.test(message.replaceAll(path, ''));
  if (says(/no such (file|device)|not a directory/i)) return missingPort(path);
  if (says(/permission denied|not permitted/i)) return forbiddenPort(path);
  if (says(/cannot lock|busy/i)) return busyPort(path, []);
  if (says(/inappropriate ioctl|not a tty/i)) return notSerial(path, 'another kind of device');
  const reason = message.replace(/^Error:? /, '');
  return new PortError('failed', `${path} could not be opened (${reason}). ${PICK_ANOTHER}`);
}
