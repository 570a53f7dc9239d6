import { readlinkSync } from 'node:fs';
import { basename } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { deviceOf, ifReadable, listFolder, readText } from './host';

export interface Program {
  pid: number;
  /** Its command line, which may hold secrets: for recognising it, never for showing it. */
  args: string[];
}

/** A search gives way this often, so that it delays no motion command. */
const PROCESSES_PER_TURN = 8;

export function processIds(root = '/'): number[] {
  return listFolder(root, 'proc').map(Number).filter(Number.isInteger);
}

export function readProgram(pid: number, root = '/'): Program {
  const args = readText(root, `proc/${pid}/cmdline`).split('\0');
  return { pid, args: args.filter((arg) => arg !== '') };
}

/** The other programs that have a port open. Only root sees those of other users. */
export async function portUsers(path: string): Promise<Program[]> {
  const device = deviceOf(path);
  if (!device) return [];
  const users: Program[] = [];
  for (const [index, pid] of processIds().entries()) {
    if (index % PROCESSES_PER_TURN === 0) await nextTurn();
    if (pid !== process.pid && uses(pid, device)) users.push(readProgram(pid));
  }
  return users;
}

function uses(pid: number, device: string): boolean {
  const files = listFolder(`/proc/${pid}/fd`).map((fd) =>
    ifReadable(() => readlinkSync(`/proc/${pid}/fd/${fd}`)),
  );
  // Whoever makes a pseudo-terminal, as a simulator or a network bridge does, keeps both of its
  // ends open, but is the far end of the wire.
  const isFarEnd = device.startsWith('/dev/pts/') && files.some((file) => file?.endsWith('/ptmx'));
  return files.includes(device) && !isFarEnd;
}

/** A program's name. That of a script says more than that of its interpreter. */
function nameOf({ args }: Program): string {
  const [program = 'a program', ...rest] = args;
  const name = basename(program);
  if (!/^(python|node|(ba)?sh$)/.test(name)) return name;
  const [script = '', subcommand = ''] = rest.filter((arg) => !arg.startsWith('-'));
  if (/(^|\/)(ugv|ugv_base|cli\/main\.js)$/.test(script)) {
    return `ugv ${/^[a-z]+$/.test(subcommand) ? subcommand : 'run'}`;
  }
  return /^\S+\.(py|[cm]?js|sh)$|^\/\S+$/.test(script) ? `${name} ${basename(script)}` : name;
}

export function describeUser(program: Program): string {
  return `${nameOf(program)} (pid ${program.pid})`;
}

/** How to make a program let go of the port. */
export function cureForUser(program: Program): string {
  const name = nameOf(program);
  if (name === 'ugv run') {
    return 'That is the driver: stop it first, with Ctrl-C or `sudo systemctl stop ugv-base`.';
  }
  if (name.includes('getty')) {
    return 'That is a serial console: `ugv doctor` says how to turn it off.';
  }
  if (name === 'ModemManager') {
    return 'It takes the port for a modem: `sudo ugv service --install` adds a rule against that.';
  }
  if (name.endsWith(' app.py')) {
    return (
      `That is Waveshare's web app: end it with \`kill ${program.pid}\`, and remove its line ` +
      'with `crontab -e` so that it stays off after a reboot.'
    );
  }
  return `Close it, or end it with \`kill ${program.pid}\`.`;
}
