import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BoardFiles } from './board/board-files';
import { BoardError } from './board/errors';
import type { Terminal } from './board/terminal';
import { note, showProgress } from './output';
import { shellWord } from './shell';
import { stateHome } from '../config/kept-state';

/**
 * The board's files. The board cannot rename one, so a change is never atomic: the old
 * content is copied to this computer first, and stays there unless the change succeeds.
 */
export function filesOf(terminal: Terminal): BoardFiles {
  return new BoardFiles(terminal, { backUp, progress: showProgress });
}

function backUp(name: string, lines: readonly string[]): () => void {
  const folder = join(stateHome(), 'backups');
  const path = join(folder, `${name}.${new Date().toISOString().replaceAll(':', '')}`);
  try {
    mkdirSync(folder, { recursive: true });
    // It may hold passwords, and the same battery may power this computer.
    writeFileSync(path, lines.map((line) => `${line}\n`).join(''), { mode: 0o600, flush: true });
  } catch (error) {
    throw new BoardError(
      `${name} is unchanged, since it could not be backed up (${(error as Error).message}). ` +
        'Set XDG_STATE_HOME to a folder that you can write to.',
    );
  }
  const tellHowToRestore = (): void =>
    note(
      `${name} may be incomplete on the board. This puts its old content back:\n` +
        `  ugv files write ${shellWord(name)} ${shellWord(path)}`,
    );
  process.on('exit', tellHowToRestore);
  return () => {
    process.off('exit', tellHowToRestore);
    rmSync(path, { force: true });
  };
}
