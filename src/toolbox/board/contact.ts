import { FirstContact } from '../../base/waveshare/port/first-contact';
import { isBootText, isEndOfMission } from '../../base/waveshare/session/boot-mission';
import type { Decoded } from '../../base/waveshare/feedback/decoder';
import { describeFault, NO_PORT_MESSAGE } from '../../base/waveshare/port/link-faults';
import { PortError } from '../../serial/wire';
import { LinkError } from './errors';
import { isMissionText } from './replies';
import { isFeedback, Terminal, type TerminalOptions } from './terminal';

/** Asks for one frame, which changes nothing. The general firmware sends none unasked. */
const GREETING = '\n{"T":130}\n';
const TICK = 0.1;
/** A port that was guessed may be a GPS, which speaks once a second. */
const QUIET_SECONDS = { named: 0.3, guessed: 1.1 };

export interface ContactOptions extends TerminalOptions {
  /** A path, or `auto`. */
  port: string;
  /** The aim is to stop the board, so its boot or its mission is not waited for. */
  toStop?: boolean;
  /** Called for each port, before anything is read from it. */
  onOpen?: (terminal: Terminal) => void;
  note: (text: string) => void;
}

/** Opens the port that has a board on it, and waits until it is harmless to write. */
export async function contactBoard(options: ContactOptions): Promise<Terminal> {
  const { port, ports } = options;
  const troubles: string[] = [];
  for (const path of port === 'auto' ? ports.candidates() : [port]) {
    const terminal = new Terminal(path, options);
    try {
      await terminal.open();
      options.onOpen?.(terminal);
      await awaitBoard(terminal, options);
      return terminal;
    } catch (error) {
      await terminal.close();
      if (!(error instanceof PortError || error instanceof LinkError)) throw error;
      troubles.push(error.message);
    }
  }
  throw new LinkError(troubles.join('\n') || NO_PORT_MESSAGE);
}

async function awaitBoard(terminal: Terminal, options: ContactOptions): Promise<void> {
  const quiet = options.port === 'auto' ? QUIET_SECONDS.guessed : QUIET_SECONDS.named;
  const arrival = new FirstContact({
    greeting: GREETING,
    quietSeconds: quiet,
    write: (text) => terminal.write(text),
    warn: options.toStop ? () => undefined : options.note,
  });
  // Counted in ticks, so that a stall of this process is not taken for the board's silence.
  let time = 0;
  const seen = { boot: false, mission: false };

  const watch = (line: string, decoded: Decoded): true | undefined => {
    if (isBootText(line) && !seen.boot && !options.toStop) {
      seen.boot = true;
      options.note(`The board on ${terminal.path} is starting. Waiting for it.`);
    }
    seen.mission = (seen.mission || isMissionText(line)) && !isEndOfMission(line);
    if (options.toStop && (seen.mission || isBootText(line))) return true;
    return (isFeedback(decoded) && arrival.noteFrame(time)) || undefined;
  };
  const noteBytes = (count: number): void => arrival.noteBytes(count, time);
  const noteLine = (line: string): void => {
    arrival.noteLine(line, terminal.decoder.decode(line), time);
  };

  terminal.on('bytes', noteBytes).on('received', noteLine);
  try {
    while (!(await terminal.waitFor(watch, TICK))) {
      time += TICK;
      const fault = arrival.verdict(time);
      // In a long step a board is as silent as no board at all.
      if (fault?.kind === 'silent' && options.toStop && options.port !== 'auto') return;
      if (fault) {
        throw new LinkError(
          seen.mission ? playingMessage(terminal.path) : describeFault(terminal.path, fault),
        );
      }
      if (!seen.mission || arrival.booting) arrival.greetIfDue(time);
    }
  } finally {
    terminal.off('bytes', noteBytes).off('received', noteLine);
  }
}

function playingMessage(path: string): string {
  return `The board on ${path} is playing a mission. Wait for it, or run \`ugv mission stop\`.`;
}
