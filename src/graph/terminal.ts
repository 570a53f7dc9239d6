export const ERASE_LINE = '\r\x1b[K';

// Under `ugv up`, the cursor may stand behind another node's status line.
let print = (line: string): void =>
  void process.stderr.write(`${process.stderr.isTTY ? ERASE_LINE : ''}${line}\n`);

/** Shows a log line to the person who started the node. */
export function printLine(line: string): void {
  print(line);
}

/** For a status line, which has to be moved out of the way of each log line. */
export function redirectLines(printer: (line: string) => void): void {
  print = printer;
}
