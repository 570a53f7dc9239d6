import type { Command } from 'commander';
import { Refusal } from '../base/base';
import { contactBoard, type ContactOptions } from '../toolbox/board/contact';
import type { Terminal } from '../toolbox/board/terminal';
import { ConfigError } from '../config/parameter';
import { DRIVER_PARAMETERS, type DriverParameters } from '../config/table/driver';
import type { NodeIdentity } from '../graph/graph';
import { filesOf } from '../toolbox/backed-up-files';
import type { BoardFiles } from '../toolbox/board/board-files';
import { loadMappings } from './load-mappings';
import { openLidar } from './open-lidar';
import { withParameters } from './options';
import { systemClock } from './system-clock';
import { catchInterruptions } from '../toolbox/interruption';
import { note } from '../toolbox/output';

export interface ToolCall<Options, Args> {
  parameters: DriverParameters;
  identity: NodeIdentity;
  options: Options;
  args: Args;
}

/** Gives a command the parameters of `ugv run`, its examples and its action. */
export function defineTool<Options extends object = object, Args extends unknown[] = []>(
  command: Command,
  examples: readonly string[],
  action: (call: ToolCall<Options, Args>) => Promise<void> | void,
): Command {
  const read = withParameters(command, DRIVER_PARAMETERS, 'ugv_base');
  return withExamples(command, examples).action(async () => {
    const node = read();
    try {
      await action({ ...node, options: command.opts(), args: command.processedArgs as Args });
    } catch (error) {
      throw error instanceof Refusal ? new ConfigError(error.message) : error;
    }
  });
}

export function withExamples(command: Command, examples: readonly string[]): Command {
  return command.addHelpText('after', ['\nExample:', ...examples].join('\n  '));
}

export interface BoardUse extends Pick<ContactOptions, 'toStop' | 'onOpen'> {
  /** The tool is of use on a link that only receives. */
  evenIfDeaf?: boolean;
  interruptions?: AbortController;
}

/** Finds the board, does the work, and on every way out writes the terminal's parting lines. */
export async function withBoard<Result>(
  parameters: DriverParameters,
  work: (terminal: Terminal) => Promise<Result>,
  { evenIfDeaf, interruptions = catchInterruptions(), ...use }: BoardUse = {},
): Promise<Result> {
  if (parameters.get('model') === 'jetbot_mini') {
    throw new ConfigError('This tool is for Waveshare boards. The JetBot-mini has no serial link.');
  }
  if (parameters.get('sim')) {
    throw new ConfigError('For a simulated board, run `ugv sim` and give its path with -p port:=.');
  }
  const terminal = await contactBoard({
    ...use,
    // Without the lidar's port, if that is named.
    ports: openLidar({ parameters }).boardPorts,
    port: parameters.get('port'),
    baudRate: parameters.get('baud_rate'),
    mappings: loadMappings(parameters.get('msg_mappings')),
    clock: systemClock,
    signal: interruptions.signal,
    note,
  });
  process.on('exit', () => terminal.leave());
  try {
    if (!evenIfDeaf && !use.toStop) await terminal.checkHearing();
    return await work(terminal);
  } finally {
    await terminal.close();
  }
}

export function withFiles<Result>(
  parameters: DriverParameters,
  work: (files: BoardFiles, terminal: Terminal) => Promise<Result>,
): Promise<Result> {
  return withBoard(parameters, (terminal) => work(filesOf(terminal), terminal));
}
