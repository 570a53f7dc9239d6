import { rmSync } from 'node:fs';
import type { Terminal } from './board/terminal';
import type { DriverParameters } from '../config/table/driver';
import { RecordingWriter, type RecordedLine } from '../sim/recording';
import { note } from './output';

/** Records a link from the moment it opens, so that a failed first contact is on record too. */
export class Recorder {
  private readonly writer: RecordingWriter;
  private start: number | undefined;

  constructor(
    private readonly path: string,
    parameters: DriverParameters,
    private readonly mask: (line: string) => string,
    private readonly onError: (error: unknown) => void,
  ) {
    this.writer = new RecordingWriter(path, {
      started: new Date().toISOString(),
      port: parameters.get('port'),
      baudRate: parameters.get('baud_rate'),
    });
  }

  listenTo(terminal: Terminal): void {
    const { clock } = terminal;
    const start = (this.start ??= clock.now());
    terminal.on('received', (line) => this.record(clock.now() - start, 'board', line));
    terminal.on('sent', (line) => this.record(clock.now() - start, 'host', line));
  }

  close(): void {
    this.writer.close();
    if (this.start === undefined) rmSync(this.path);
    else note(`Recorded to ${this.path}.`);
  }

  private record(t: number, from: RecordedLine['from'], line: string): void {
    try {
      this.writer.write({ t, from, line: this.mask(line) });
    } catch (error) {
      this.onError(error);
    }
  }
}
