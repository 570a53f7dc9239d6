import { Command } from 'commander';
import { Refusal } from '../../base/base';
import { buildCommand } from '../../base/waveshare/commands/check';
import { checkLine } from '../../toolbox/board/board-files';
import { WIFI_FILE } from '../../toolbox/board/wifi-settings';
import { BOOT_MISSION, missionFile } from '../../toolbox/mission/mission-steps';
import { at, countingNumber, placeIn, readLines } from '../../toolbox/input';
import { AS_JSON, note, printJson, printLines, printTable } from '../../toolbox/output';
import { SHOW_PASSWORDS, shown, type ShowOptions } from '../../toolbox/output';
import { defineTool, withExamples, withFiles } from '../tool';

const SYSTEM_FILES = new Map([
  [missionFile(BOOT_MISSION), 'the stored model'],
  [WIFI_FILE, 'the Wi-Fi settings'],
]);

export function createCommand(): Command {
  const files = new Command('files').description(
    "Manage the text files in the board's flash. Lines count from 1.",
  );
  addReading(files);
  addWriting(files);
  addLineEditing(files);
  return withExamples(files, ['ugv files list', 'ugv files write notes.txt ./notes.txt']);
}

function subcommand(files: Command, name: string, description: string): Command {
  return files.command(name).description(description).argument('<name>', 'the file on the board');
}

function reporting(command: Command): Command {
  return command.option(...AS_JSON).option(...SHOW_PASSWORDS);
}

function numbered(command: Command): Command {
  return command.argument('<number>', 'the line', countingNumber);
}

function addReading(files: Command): void {
  defineTool<ShowOptions>(
    reporting(files.command('list').description('list the files, with their first lines')),
    ['ugv files list --json'],
    ({ parameters, options }) =>
      withFiles(parameters, async (board) => {
        const entries = (await board.list()).map(({ name, firstLine }) => ({
          name,
          first_line: shown(firstLine, options),
        }));
        const space = await board.space();
        if (options.json) {
          printJson({ files: entries, free_bytes: space?.free ?? null });
          return;
        }
        printTable(entries.map(({ name, first_line }) => [name, first_line]));
        if (space) note(`${space.free} of ${space.total} bytes are free.`);
      }),
  );

  defineTool<ShowOptions, [string]>(
    reporting(subcommand(files, 'read', 'print a file')),
    ['ugv files read boot.mission > boot.txt'],
    async ({ parameters, options, args: [name] }) => {
      const stored = await withFiles(parameters, (board) => board.read(name));
      const lines = stored.map((line) => shown(line, options));
      if (options.json) printJson({ name, lines });
      else printLines(lines);
      if (lines.join() !== stored.join())
        note('Passwords are masked. --show-passwords shows them.');
    },
  );

  defineTool<ShowOptions, [string, number]>(
    reporting(numbered(subcommand(files, 'read-line', 'print one line'))),
    ['ugv files read-line notes.txt 2'],
    async ({ parameters, options, args: [name, number] }) => {
      const lines = await withFiles(parameters, (board) => board.readWith(name, number));
      const line = shown(lines[number - 1] ?? '', options);
      if (options.json) printJson({ name, number, line });
      else printLines([line]);
    },
  );
}

function addWriting(files: Command): void {
  defineTool<object, [string, string]>(
    subcommand(files, 'write', 'create or replace a file').argument(
      '<source>',
      'a text file on this computer, or - for standard input',
    ),
    ['ugv files write notes.txt ./notes.txt'],
    async ({ parameters, args: [name, source] }) => {
      buildCommand('file-read', { name });
      const lines = await readLines(source);
      lines.forEach((line, index) => at(placeIn(source, index), () => checkLine(name, line)));
      const changed = await withFiles(parameters, (board) => board.write(name, lines));
      note(
        `${name} ${changed ? 'now' : 'already'} holds ${lines.length === 1 ? 'this line' : `these ${lines.length} lines`}.`,
      );
    },
  );

  defineTool<{ force?: boolean }, [string]>(
    subcommand(files, 'delete', 'delete a file').option(
      '--force',
      "also one of the firmware's own",
    ),
    ['ugv files delete notes.txt'],
    async ({ parameters, options, args: [name] }) => {
      const holds = SYSTEM_FILES.get(name);
      if (holds && !options.force) {
        throw new Refusal(`${name} holds ${holds}. Add --force to delete it all the same.`);
      }
      await withFiles(parameters, (board) => board.delete(name));
    },
  );
}

function addLineEditing(files: Command): void {
  const TEXT = ['<text>', 'the new line; put -- before one that starts with -'] as const;
  defineTool<object, [string, string]>(
    subcommand(files, 'append', 'add a line at the end').argument(...TEXT),
    ['ugv files append notes.txt "one more"'],
    ({ parameters, args }) => withFiles(parameters, (board) => board.append(...args)),
  );
  defineTool<object, [string, number, string]>(
    numbered(subcommand(files, 'insert', 'insert a line, which gets this number')).argument(
      ...TEXT,
    ),
    ['ugv files insert notes.txt 1 "a new first line"'],
    ({ parameters, args }) => withFiles(parameters, (board) => board.insert(...args)),
  );
  defineTool<object, [string, number, string]>(
    numbered(subcommand(files, 'replace', 'replace a line')).argument(...TEXT),
    ['ugv files replace notes.txt 2 "a better line"'],
    ({ parameters, args }) => withFiles(parameters, (board) => board.replace(...args)),
  );
  defineTool<object, [string, number]>(
    numbered(subcommand(files, 'delete-line', 'delete a line')),
    ['ugv files delete-line notes.txt 2'],
    ({ parameters, args }) => withFiles(parameters, (board) => board.deleteLine(...args)),
  );
}
