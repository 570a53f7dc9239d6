import { maskSecrets } from '../base/waveshare/commands/secrets';

/** Results go to standard output, and everything else here, so that a pipe gets only results. */
export function note(text: string): void {
  console.error(text);
}

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value));
}

/** Keeps what a board or a noisy wire sent from steering the user's terminal. */
export function printable(text: string): string {
  return text.replace(/(?!\t)\p{Cc}/gu, '\ufffd');
}

export function printLines(lines: readonly string[]): void {
  for (const line of lines) console.log(process.stdout.isTTY ? printable(line) : line);
}

export const SHOW_PASSWORDS = ['--show-passwords', 'do not mask passwords'] as const;
export const AS_JSON = ['--json', 'answer in JSON'] as const;

export interface ShowOptions {
  json?: boolean;
  showPasswords?: boolean;
}

export function shown(line: string, { showPasswords }: ShowOptions): string {
  return showPasswords ? line : maskSecrets(line);
}

export function printTable(rows: readonly (readonly string[])[]): void {
  const width = (column: number): number =>
    Math.max(...rows.map((row) => row[column]?.length ?? 0));
  printLines(
    rows.map((row) =>
      row
        .map((cell, column) => cell.padEnd(width(column)))
        .join('  ')
        .trimEnd(),
    ),
  );
}

export function countOf(count: number, thing: string): string {
  return `${count} ${thing}${count === 1 ? '' : 's'}`;
}

const LINES_PER_LOGGED_STEP = 10;

/** On a terminal it is one line that counts up. In a log it is a line now and then. */
export function showProgress(written: number, total: number): void {
  if (total < LINES_PER_LOGGED_STEP || written < 1) return;
  const text = `Wrote line ${written} of ${total}`;
  if (process.stderr.isTTY) process.stderr.write(`${text}${written === total ? '\n' : '\r'}`);
  else if (written % LINES_PER_LOGGED_STEP === 0) note(text);
}
