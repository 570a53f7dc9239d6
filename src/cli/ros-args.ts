import type { Source } from '../config/load';
import { ConfigError } from '../config/parameter';
import { closest } from '../config/suggest';
import type { LogLevel, NodeIdentity } from '../graph/graph';

const LOG_LEVELS: readonly LogLevel[] = ['debug', 'info', 'warn', 'error', 'fatal'];
const NAME = /^[A-Za-z_]\w*$/;
const NAMESPACE = /^(\/|(\/[A-Za-z_]\w*)+)$/;

/** rcl's switches that ask for what the node does anyway: it keeps no log file of its own. */
const ALREADY_SO = ['--enable-rosout-logs', '--enable-stdout-logs', '--disable-external-lib-logs'];
const IGNORED = ['--disable-rosout-logs', '--disable-stdout-logs', '--enable-external-lib-logs'];
const IGNORED_WITH_VALUE = ['-e', '--enclave', '--log-config-file', '--log-file-name'];
const WITH_VALUE = ['-p', '--param', '--params-file', '-r', '--remap', '--log-level'];

export interface RosArguments {
  identity: NodeIdentity;
  sources: Source[];
  warnings: string[];
}

interface Remap {
  node?: string;
  from: string;
  to: string;
}

/** Reads `-p`, `--params-file`, and as rcl does, what stands between `--ros-args` and `--`. */
export function parseRosArguments(words: readonly string[], defaultName: string): RosArguments {
  const sources: Source[] = [];
  const warnings: string[] = [];
  const remaps: Remap[] = [];
  const levels: string[] = [];
  const rest = [...words];
  let shared = false;
  for (let flag = rest.shift(); flag !== undefined; flag = rest.shift()) {
    if (flag === '--ros-args' || flag === '--') {
      shared = flag === '--ros-args';
      continue;
    }
    if (ALREADY_SO.includes(flag)) continue;
    if (IGNORED.includes(flag) || IGNORED_WITH_VALUE.includes(flag)) {
      warnings.push(`${flag} has no effect on this node`);
      if (IGNORED.includes(flag)) continue;
    } else if (!WITH_VALUE.includes(flag)) throw unknownArgument(flag);
    const value = rest.shift();
    if (value === undefined || value === '--') {
      throw new ConfigError(`${flag} needs a value after it`);
    }
    if (flag === '-p' || flag === '--param') sources.push({ rule: value, shared });
    else if (flag === '--params-file') sources.push({ file: value });
    else if (flag === '-r' || flag === '--remap') remaps.push(parseRemap(value));
    else if (flag === '--log-level') levels.push(value);
  }
  return { identity: identify(defaultName, remaps, levels), sources, warnings };
}

export function fullName({ namespace, name }: Pick<NodeIdentity, 'namespace' | 'name'>): string {
  return `${namespace === '/' ? '' : namespace}/${name}`;
}

function unknownArgument(word: string): ConfigError {
  const name = word.replace(/:?=.*/s, '');
  if (word.includes(':=')) {
    return new ConfigError(`put -p before ${name}:=… to set a parameter, or -r to remap a name`);
  }
  const meant = closest(name, [...WITH_VALUE.filter((flag) => flag.length > 2), ...IGNORED]);
  const cure = meant
    ? `did you mean ${meant}, with a space before any value?`
    : "put the command's own options before --ros-args, or after a closing --";
  return new ConfigError(`${name} is not a ROS argument; ${cure}`);
}

function parseRemap(rule: string): Remap {
  // No topic of ours shares its name with a service, so a rule's scheme decides nothing.
  const pattern = /^(?:(\w+):(?!\/\/))?(?:ros(?:topic|service):\/\/)?([^\s:]+):=(\S+)$/;
  const [, node, from, to] = pattern.exec(rule) ?? [];
  if (from === undefined || to === undefined) {
    throw new ConfigError(`-r ${rule}: write FROM:=TO, as in -r cmd_vel:=nav/cmd_vel`);
  }
  if (from === '__ns' && !NAMESPACE.test(to)) {
    throw new ConfigError(
      `-r ${rule}: a namespace starts with /, and each part is letters, digits and _ with no digit first, as in /robot1`,
    );
  }
  if ((from === '__node' || from === '__name') && !NAME.test(to)) {
    throw new ConfigError(`-r ${rule}: a node name is letters, digits and _, with no digit first`);
  }
  return { node, from: from === '__name' ? '__node' : from, to };
}

/** The first rule that fits wins. Once the node is renamed, `node:` prefixes mean the new name. */
function identify(defaultName: string, rules: Remap[], levels: string[]): NodeIdentity {
  const rulesFor = (name: string): Remap[] => rules.filter(({ node = name }) => node === name);
  const name = rulesFor(defaultName).find(({ from }) => from === '__node')?.to ?? defaultName;
  const namespace = rulesFor(name).find(({ from }) => from === '__ns')?.to ?? '/';
  const remaps = rulesFor(name)
    .filter(({ from }) => from !== '__node' && from !== '__ns')
    .map(({ from, to }) => ({ from, to }));
  const logger = fullName({ namespace, name }).slice(1).replaceAll('/', '.');
  return { name, namespace, remaps, logLevel: chooseLogLevel(logger, levels) };
}

/** A level for the logger beats one for its namespace, which beats the default. The last wins. */
function chooseLogLevel(logger: string, rules: string[]): LogLevel {
  let chosen: { level: LogLevel; scope: string } = { level: 'info', scope: '' };
  for (const rule of rules) {
    const [, scope = '', word = ''] = /^(?:(.*):=)?(.*)$/s.exec(rule.trim()) ?? [];
    const level = LOG_LEVELS.find((known) => known === word.toLowerCase());
    if (!level) throw new ConfigError(`--log-level ${rule}: use one of ${LOG_LEVELS.join(', ')}`);
    const applies = scope === '' || `${logger}.`.startsWith(`${scope}.`);
    if (applies && scope.length >= chosen.scope.length) chosen = { level, scope };
  }
  return chosen.level;
}
