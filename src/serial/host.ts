import { readdirSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';

/** Files in /dev, /proc and /sys come and go, and many are private: such a one counts as absent. */
export function ifReadable<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

export function readText(...path: string[]): string {
  return ifReadable(() => readFileSync(join(...path), 'utf8')) ?? '';
}

export function listFolder(...path: string[]): string[] {
  return ifReadable(() => readdirSync(join(...path))) ?? [];
}

/** The device behind a name such as /dev/serial0, if it exists. */
export function deviceOf(path: string): string | undefined {
  return ifReadable(() => realpathSync(path));
}

export type HostKind = 'pi5' | 'pi' | 'jetson' | 'other';

export function hostKind(root: string): HostKind {
  const model = readText(root, 'proc/device-tree/model');
  if (/Raspberry Pi (Compute Module )?5/.test(model)) return 'pi5';
  if (model.includes('Raspberry Pi')) return 'pi';
  return /Jetson|NVIDIA/.test(model) ? 'jetson' : 'other';
}

/** A group's name, or its number where it has none. */
export function groupName(gid: number): string {
  const entries = readText('/etc/group')
    .split('\n')
    .map((line) => line.split(':'));
  return entries.find((fields) => fields[2] === String(gid))?.[0] ?? String(gid);
}
