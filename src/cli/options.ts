import type { Command } from 'commander';
import { loadValues } from '../config/load';
import { ConfigError, type ParameterTable, type Values } from '../config/parameter';
import { ParameterStore } from '../config/store';
import type { NodeIdentity } from '../graph/graph';
import { fullName, parseRosArguments } from './ros-args';

export interface NodeOptions<Table extends ParameterTable> {
  parameters: ParameterStore<Table>;
  identity: NodeIdentity;
}

/**
 * Adds `-p`, `--params-file` and `--ros-args` to a command. Call the answer inside the action: it
 * prints any warnings, and throws a ConfigError for any fault. Its `overrides` are for the
 * command's own switches, such as `--sim`, and beat everything else unless they are undefined.
 */
export function withParameters<Table extends ParameterTable>(
  command: Command,
  table: Table,
  defaultNodeName: string,
): (overrides?: Values<Table>) => NodeOptions<Table> {
  const words = collectParameterWords(command);
  return (overrides = {}) => {
    const ros = parseRosArguments(words, defaultNodeName);
    const { values, warnings } = loadValues(table, ros.sources, fullName(ros.identity));
    for (const warning of [...ros.warnings, ...warnings]) console.error(`warning: ${warning}`);
    const switches = Object.entries<unknown>(overrides).filter(([, value]) => value !== undefined);
    const parameters = new ParameterStore(table, { ...values, ...Object.fromEntries(switches) });
    return { parameters, identity: ros.identity };
  };
}

/**
 * Adds `-p`, `--params-file` and `--ros-args` to a command. The list that it answers fills as they
 * are parsed: one for all three, since their order decides which value wins.
 */
export function collectParameterWords(command: Command): readonly string[] {
  const words: string[] = [];
  command
    .option('-p, --param <NAME:=VALUE>', 'set a parameter; the last value given wins')
    .option('--params-file <FILE>', 'read parameters from a ROS 2 parameter file')
    .option('--ros-args <ARGS>', 'ROS 2 arguments such as -r, -p and --log-level, up to a --')
    .on('option:param', (rule: string) => words.push('-p', rule))
    .on('option:params-file', (path: string) => words.push('--params-file', path))
    .on('option:ros-args', (section: string) => {
      words.push('--ros-args', ...(JSON.parse(section) as string[]), '--');
    });

  const parseOptions = command.parseOptions.bind(command);
  command.parseOptions = (argv) => {
    const parsed = parseOptions(foldRosSections(argv));
    const takesOperands = command.registeredArguments.length + command.commands.length > 0;
    if (!takesOperands) refuseBareAssignment(parsed.operands);
    return parsed;
  };
  return words;
}

/** Commander has no option that swallows other options, so each section becomes one JSON value. */
function foldRosSections(argv: readonly string[]): string[] {
  const start = argv.findIndex((word) => word === '--ros-args' || word === '--');
  if (start < 0 || argv[start] === '--') return [...argv];
  const close = argv.indexOf('--', start);
  const end = close < 0 ? argv.length : close;
  const section = argv.slice(start + 1, end).filter((word) => word !== '--ros-args');
  return [
    ...argv.slice(0, start),
    '--ros-args',
    JSON.stringify(section),
    ...foldRosSections(argv.slice(end + 1)),
  ];
}

/** `model:=ugv_rover` alone is right for `ros2 launch`, and so a likely slip here. */
function refuseBareAssignment(operands: readonly string[]): void {
  const name = operands.find((word) => word.includes(':='))?.replace(/:=.*/s, '');
  if (name === undefined) return;
  throw new ConfigError(
    `put -p before ${name}:=… to set a parameter, or --ros-args -r to remap a name`,
  );
}
