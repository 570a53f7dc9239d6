import { loadValues } from '../config/load';
import { ConfigError, type ParameterTable, type Values } from '../config/parameter';
import { NODES } from '../config/table/nodes';
import { loadVisionAddon } from '../vision/image/addon';
import { fullName, parseRosArguments } from './ros-args';

type AnyValues = Values<ParameterTable>;

export interface WantedNode {
  name: string;
  subcommand: string;
  /** What follows the subcommand. */
  words: string[];
  values: AnyValues;
  warnings: string[];
}

/** Every parameter of every node. */
const ALL_PARAMETERS: ParameterTable = Object.fromEntries(
  NODES.flatMap(({ table }) => Object.entries(table)),
);

/**
 * The nodes that `-p`, `--params-file` and `--ros-args` ask for, the driver first. Throws one
 * ConfigError for the faults of all nodes.
 */
export function wantedNodes(words: readonly string[]): [WantedNode, ...WantedNode[]] {
  checkOwnRules(words);
  // Inside --ros-args, each node passes over the names that belong to the others.
  const shared = ['--ros-args', ...words.filter((word) => !/^--(ros-args)?$/.test(word)), '--'];
  const faults = new Set<string>();
  const nodes = NODES.map(({ name, command, table }): WantedNode => {
    const { identity, sources, warnings } = parseRosArguments(shared, name);
    let values: AnyValues = {};
    try {
      const loaded = loadValues(table, sources, fullName(identity));
      values = loaded.values;
      warnings.push(...loaded.warnings);
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      for (const fault of error.message.split('\n')) faults.add(fault);
    }
    return {
      name: identity.name,
      subcommand: command.replace('ugv ', ''),
      words: [...shared],
      values,
      warnings,
    };
  });
  if (faults.size > 0) throw new ConfigError([...faults].join('\n'));

  const all: AnyValues = Object.fromEntries(nodes.flatMap(({ values }) => Object.entries(values)));
  const wanted = nodes.filter(({ subcommand }) => isWanted(subcommand, all));
  if (new Set(wanted.map(({ name }) => name)).size < wanted.length) {
    throw new ConfigError('the nodes would share one name; write -r ugv_base:__node:=NAME');
  }
  const camera = wanted.find(({ subcommand }) => subcommand === 'camera');
  if (all.sim && !all['camera.source']) {
    camera?.words.push('-p', `camera.source:=${canDrawTheRoom() ? 'simulator' : 'test'}`);
  }
  return wanted as [WantedNode, ...WantedNode[]];
}

function canDrawTheRoom(): boolean {
  try {
    loadVisionAddon();
    return true;
  } catch {
    return false;
  }
}

/** Outside --ros-args, a name has to be that of one node or another. */
function checkOwnRules(words: readonly string[]): void {
  const { identity, sources } = parseRosArguments(words, 'ugv_base');
  const own = sources.filter((source) => 'rule' in source && !source.shared);
  loadValues(ALL_PARAMETERS, own, fullName(identity));
}

function isWanted(subcommand: string, values: AnyValues): boolean {
  if (subcommand === 'run') return true;
  const enabled = values[`${subcommand}.enabled`];
  if (typeof enabled === 'boolean') return enabled;
  if (subcommand === 'camera') return isWanted('vision', values);
  if (subcommand !== 'vision') return false;
  const { 'vision.tasks': tasks = [], 'vision.follow': follow = 'none' } = values;
  return follow !== 'none' || (Array.isArray(tasks) && tasks.length > 0);
}
