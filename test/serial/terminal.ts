import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { start } from '../support/process';
import { until } from '../support/until';

/** A pseudo-terminal whose far end the test plays itself. */
export async function openTerminal() {
  const folder = mkdtempSync(join(tmpdir(), 'ugv-terminal-'));
  const path = join(folder, 'tty');
  const socat = start('socat', [`PTY,link=${path},raw,echo=0`, 'STDIO']);
  socat.child.stdin!.on('error', () => {});
  await until('the pseudo-terminal', () => existsSync(path));
  return {
    path,
    farEnd: socat.child,
    heard: () => socat.stdout,
    say: (bytes: string | Buffer) => socat.child.stdin!.write(bytes),
    async unplug() {
      await socat.end();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

export type Terminal = Awaited<ReturnType<typeof openTerminal>>;
