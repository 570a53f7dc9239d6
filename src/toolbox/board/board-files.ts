import { Refusal } from '../../base/base';
import { buildCommand, type CheckedCommand } from '../../base/waveshare/commands/check';
import { MASK, maskSecrets } from '../../base/waveshare/commands/secrets';
import { BoardError } from './errors';
import { BOOT_MISSION, checkBootStep, missionFile } from '../mission/mission-steps';
import { parseFileList, parseFlashSpace, parseListing, type FileEntry } from './replies';
import type { Terminal } from './terminal';

/** To insert or replace, the firmware puts every line of the file on its 8 kB stack. */
const MOST_LINES_TO_EDIT = 200;

export interface FileHooks {
  /** Keeps a file's content safe before it changes. Its answer is called once all went well. */
  backUp(name: string, lines: readonly string[]): () => void;
  progress(written: number, total: number): void;
}

/** Throws a Refusal unless the board can store `content` as a line of the file. */
export function checkLine(name: string, content: string): void {
  if (content.includes(MASK) && maskSecrets(content) === content && /password/i.test(content)) {
    throw new Refusal('It holds a masked password. Read the file again with --show-passwords.');
  }
  if (name === missionFile(BOOT_MISSION)) checkBootStep(content);
  buildCommand('line-append', { name, content });
}

export function sameLines(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((line, index) => line === b[index]);
}

/** The files in the board's flash. Every change is read back, since the board reports no errors. */
export class BoardFiles {
  constructor(
    private readonly terminal: Terminal,
    private readonly hooks: FileHooks,
  ) {}

  async list(): Promise<FileEntry[]> {
    return parseFileList(await this.terminal.ask(buildCommand('file-list')));
  }

  async space(): Promise<{ total: number; free: number } | undefined> {
    return parseFlashSpace(await this.terminal.ask(buildCommand('flash-free')));
  }

  async find(name: string): Promise<string[] | undefined> {
    return parseListing(await this.terminal.ask(buildCommand('file-read', { name })));
  }

  async read(name: string): Promise<string[]> {
    const lines = await this.find(name);
    if (lines) return lines;
    throw new BoardError(`The board has no file ${name}. \`ugv files list\` shows what it has.`);
  }

  /** The file's lines, after a check that the line `number` is among them. */
  async readWith(name: string, number: number): Promise<string[]> {
    const lines = await this.read(name);
    checkLineNumber(name, lines, number);
    return lines;
  }

  async delete(name: string): Promise<void> {
    await this.read(name);
    await this.terminal.ask(buildCommand('file-delete', { name }));
    if (await this.find(name)) throw new BoardError(`The board did not delete ${name}.`);
  }

  /** Answers whether anything had to change. */
  async write(name: string, lines: readonly string[]): Promise<boolean> {
    for (const line of lines) checkLine(name, line);
    const old = await this.find(name);
    if (old && sameLines(old, lines)) return false;

    // The board prints the whole file twice for each line added, so a start that fits is kept.
    const continues = old !== undefined && sameLines(old, lines.slice(0, old.length));
    const commands = lines
      .slice(continues ? old.length : 1)
      .map((content) => buildCommand('line-append', { name, content }));
    if (!continues) {
      commands.unshift(buildCommand('file-create', { name, content: lines[0] ?? '' }));
      if (old) commands.unshift(buildCommand('file-delete', { name }));
      if (lines.length === 0) commands.push(buildCommand('line-delete', { name, lineNum: 1 }));
    }
    await this.change(name, old, lines, commands);
    return true;
  }

  async append(name: string, content: string): Promise<void> {
    await this.appendTo(name, await this.read(name), content);
  }

  /** The new line gets this number, which may be one past the last. */
  async insert(name: string, lineNum: number, content: string): Promise<void> {
    const old = await this.read(name);
    if (lineNum === old.length + 1) return this.appendTo(name, old, content);
    checkEditable(name, old, lineNum, content);
    const command = buildCommand('line-insert', { name, lineNum, content });
    await this.change(name, old, old.toSpliced(lineNum - 1, 0, content), [command]);
  }

  async replace(name: string, lineNum: number, content: string): Promise<void> {
    const old = await this.read(name);
    checkEditable(name, old, lineNum, content);
    const command = buildCommand('line-replace', { name, lineNum, content });
    await this.change(name, old, old.with(lineNum - 1, content), [command]);
  }

  async deleteLine(name: string, lineNum: number): Promise<void> {
    const old = await this.readWith(name, lineNum);
    const command = buildCommand('line-delete', { name, lineNum });
    await this.change(name, old, old.toSpliced(lineNum - 1, 1), [command]);
  }

  private async appendTo(name: string, old: readonly string[], content: string): Promise<void> {
    checkLine(name, content);
    const command = buildCommand('line-append', { name, content });
    await this.change(name, old, [...old, content], [command]);
  }

  private async change(
    name: string,
    old: readonly string[] | undefined,
    wanted: readonly string[],
    commands: readonly CheckedCommand[],
  ): Promise<void> {
    const discardBackup = old && this.hooks.backUp(name, old);
    for (const [index, command] of commands.entries()) {
      await this.terminal.ask(command);
      this.hooks.progress(wanted.length - (commands.length - 1 - index), wanted.length);
    }
    const stored = (await this.find(name)) ?? [];
    if (!sameLines(stored, wanted)) {
      const line = [...wanted, undefined].findIndex((text, index) => text !== stored[index]) + 1;
      throw new BoardError(
        `${name} reads back differently from line ${line} on. The flash may be full ` +
          '(`ugv files list`) or the link noisy (`ugv doctor`). Try again.',
      );
    }
    discardBackup?.();
  }
}

/** The firmware checks none: replacing a line that is not there writes outside its memory. */
function checkLineNumber(name: string, lines: readonly string[], number: number): void {
  if (Number.isInteger(number) && number >= 1 && number <= lines.length) return;
  const has = lines.length === 0 ? 'it is empty' : `its lines are 1 to ${lines.length}`;
  throw new Refusal(`${name} has no line ${number}: ${has}.`);
}

function checkEditable(name: string, lines: string[], number: number, content: string): void {
  checkLineNumber(name, lines, number);
  checkLine(name, content);
  if (lines.length <= MOST_LINES_TO_EDIT) return;
  throw new Refusal(
    `The board may crash if it edits a file of more than ${MOST_LINES_TO_EDIT} lines. ` +
      `Read ${name}, edit it here, and write it back.`,
  );
}
