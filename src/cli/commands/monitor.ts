import { clearScreenDown, moveCursor } from 'node:readline';
import { Command, Option } from 'commander';
import { maskSecrets, maskTornText } from '../../base/waveshare/commands/secrets';
import type { Decoded } from '../../base/waveshare/feedback/decoder';
import { streamFeedback } from '../../toolbox/board/stream';
import { isFeedback, type Terminal } from '../../toolbox/board/terminal';
import { systemClock } from '../system-clock';
import { numberFrom } from '../../toolbox/input';
import { catchInterruptions, Interrupted } from '../../toolbox/interruption';
import { countOf, note, printable, printJson, SHOW_PASSWORDS } from '../../toolbox/output';
import type { ShowOptions } from '../../toolbox/output';
import { toReadings, toRows } from '../../toolbox/readings';
import { Recorder } from '../../toolbox/recorder';
import { defineTool, withBoard } from '../tool';

const REFRESH_SECONDS = 0.2;

interface Options extends ShowOptions {
  raw?: boolean;
  record?: string;
  seconds?: number;
}

type View = (line: string, decoded: Decoded) => void;

export function createCommand(): Command {
  const monitor = new Command('monitor')
    .description("Show the board's feedback live, until Ctrl-C. It moves nothing.")
    .option('--record <FILE>', 'also record the link to a new file, for `ugv sim --replay`')
    .option('--seconds <S>', 'end after this long', numberFrom(0.1, 1e6))
    .option('--json', 'print one JSON object for each line, in SI units')
    .addOption(new Option('--raw', "print the board's own lines").conflicts('json'))
    .option(...SHOW_PASSWORDS);
  const examples = ['ugv monitor', 'ugv monitor --record fault.jsonl --seconds 30'];
  return defineTool<Options>(monitor, examples, async ({ parameters, options }) => {
    const interruptions = catchInterruptions();
    const mask = (line: string): string =>
      options.showPasswords ? line : maskSecrets(maskTornText(line));
    const recorder =
      options.record === undefined
        ? undefined
        : new Recorder(options.record, parameters, mask, (error) => interruptions.abort(error));
    const counts = { frames: 0, bad: 0 };
    const view = options.json ? jsonView() : options.raw ? rawView : liveView();
    const watch = (terminal: Terminal): Promise<boolean> =>
      streamFeedback(terminal, options.seconds ?? Infinity, (line, decoded) => {
        if (isFeedback(decoded)) counts.frames++;
        if (decoded.kind === 'broken') counts.bad++;
        view(mask(line), decoded);
      });

    try {
      const onOpen = (terminal: Terminal): void => recorder?.listenTo(terminal);
      await withBoard(parameters, watch, { evenIfDeaf: true, interruptions, onOpen });
    } catch (error) {
      if (!(error instanceof Interrupted)) throw error;
    } finally {
      recorder?.close();
    }
    note(`${countOf(counts.frames, 'frame')}, ${countOf(counts.bad, 'bad line')}.`);
  });
}

function rawView(line: string): void {
  console.log(printable(line));
}

function jsonView(): View {
  let start: number | undefined;
  return (line, decoded) => {
    start ??= systemClock.now();
    const t = Number((systemClock.now() - start).toFixed(4));
    if (decoded.kind !== 'frame') {
      printJson({ t, line });
      return;
    }
    printJson({ t, dialect: decoded.mapping.name, ...toReadings(decoded.frame) });
  };
}

/** The latest values: in place on a terminal, under whatever else the board says. */
function liveView(): View {
  const { stdout } = process;
  const rows = new Map<string, string>();
  let shownAt = -Infinity;
  let height = 0;
  const print = (text: string): void => {
    if (height > 0) {
      moveCursor(stdout, 0, -height);
      clearScreenDown(stdout);
    }
    height = 0;
    console.log(text);
  };
  return (line, decoded) => {
    if (decoded.kind !== 'frame') {
      print(printable(line));
      return;
    }
    for (const [name, text] of toRows(decoded.frame)) rows.set(name, text);
    if (systemClock.now() - shownAt < REFRESH_SECONDS) return;
    shownAt = systemClock.now();
    if (!stdout.isTTY) {
      print([...rows].map((row) => row.join(' ')).join(' | '));
      return;
    }
    print([...rows].map(([name, text]) => name.padEnd(20) + text).join('\n'));
    height = rows.size;
  };
}
