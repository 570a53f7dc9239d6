import type { Command } from './json-in';

/** Reads whatever lies at one place in memory by then. */
export type Pointer = () => string;

/** Where the firmware keeps the texts of the present command. Each command writes over the last. */
export class StringPool {
  private memory = '';

  overwrite({ strings }: Command): void {
    const written = strings.map((text) => `${text}\0`).join('');
    this.memory = written + this.memory.slice(written.length);
  }

  /** To a text of the present command. */
  pointTo(text: string): Pointer {
    const start = `\0${this.memory}`.indexOf(`\0${text}\0`);
    return () => (start < 0 ? text : this.memory.slice(start, this.memory.indexOf('\0', start)));
  }
}
