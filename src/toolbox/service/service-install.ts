import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { note } from '../output';

const UNIT = 'ugv-base.service';
export const UNIT_PATH = `/etc/systemd/system/${UNIT}`;
export const RULE_PATH = '/etc/udev/rules.d/70-ugv-base.rules';

class InstallError extends Error {
  readonly exitCode = 1;
}

/** `files` are by their path. Under another `root`, the running system is left alone. */
export function installService(root: string, files: Readonly<Record<string, string>>): void {
  for (const [name, text] of Object.entries(files)) changeFile(join(root, name), text);
  run('systemctl', `--root=${root}`, 'enable', UNIT);
  if (root !== '/') return;
  reload();
  note('The driver now starts at boot. `sudo systemctl restart ugv-base` starts it now.');
}

export function uninstallService(root: string): void {
  if (existsSync(join(root, UNIT_PATH))) {
    run('systemctl', root === '/' ? '--now' : `--root=${root}`, 'disable', UNIT);
  }
  for (const name of [UNIT_PATH, RULE_PATH]) changeFile(join(root, name), undefined);
  if (root === '/') reload();
}

function reload(): void {
  run('systemctl', 'daemon-reload');
  run('udevadm', 'control', '--reload');
  run('udevadm', 'trigger', '--subsystem-match=tty');
}

/** Writes a file, or without `text` removes it. */
function changeFile(path: string, text: string | undefined): void {
  try {
    if (text === undefined) {
      if (existsSync(path)) note(`Removing ${path}.`);
      rmSync(path, { force: true });
      return;
    }
    mkdirSync(dirname(path), { recursive: true });
    if (existsSync(path) && readFileSync(path, 'utf8') !== text) {
      renameSync(path, `${path}.bak`);
      note(`Kept the earlier file as ${path}.bak.`);
    }
    writeFileSync(path, text, { flush: true });
    note(`Wrote ${path}.`);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cure = 'that takes root. Run the same command after `sudo -E env "PATH=$PATH"`';
    throw new InstallError(`Cannot change ${path}: ${code === 'EACCES' ? cure : message}.`);
  }
}

function run(program: string, ...args: string[]): void {
  const { status, stderr, error } = spawnSync(program, args, { encoding: 'utf8' });
  if (status === 0) return;
  const reason = error ? 'it is not installed' : stderr.trim();
  throw new InstallError(`\`${[program, ...args].join(' ')}\` failed: ${reason}`);
}
