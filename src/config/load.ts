import { type Assignment, matchesNode, parseRule, readRuleValue } from './assignment';
import { ConfigError, type ParameterTable, type Value, type Values } from './parameter';
import { readParamsFile } from './params-file';
import { specOf } from './store';
import { closestName } from './suggest';
import { NODES } from './table/nodes';
import { toValue } from './value';

/**
 * The argument of a `-p` or a `--params-file`. A rule is `shared` inside `--ros-args`, where a
 * launch file's SetParameter hands it to every node.
 */
export type Source = { rule: string; shared?: boolean } | { file: string };

/** What ROS's client libraries add to every node, so that they turn up in any node's section. */
const CLIENT_LIBRARY_NAMES = /^(qos_overrides(\.|$)|start_type_description_service$)/;

export interface Loaded<Table extends ParameterTable> {
  values: Values<Table>;
  warnings: string[];
}

/**
 * Reads the sources in order, a later value replacing an earlier one, for the node with the given
 * full name. Throws one ConfigError with a line for everything that is wrong.
 */
export function loadValues<Table extends ParameterTable>(
  table: Table,
  sources: readonly Source[],
  node: string,
): Loaded<Table> {
  const values: Record<string, Value> = {};
  const warnings: string[] = [];
  const faults: string[] = [];
  const collect = (prefix: string, step: () => void): void => {
    try {
      step();
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      faults.push(prefix + error.message);
    }
  };

  /** ROS passes over a name that a node lacks. It is a fault only where it is surely for us. */
  const isPassedOver = ({ name, place }: Assignment, shared: boolean): boolean => {
    if (Object.hasOwn(table, name)) return false;
    if (CLIENT_LIBRARY_NAMES.test(name)) {
      warnings.push(`${place}: ${name} has no effect on ${node}`);
      return true;
    }
    if (shared && !NODES.some((sibling) => Object.hasOwn(sibling.table, name))) {
      const meant = closestName(name, Object.keys(table));
      const hint = meant ? `; did you mean ${meant}?` : '';
      warnings.push(
        `${place}: ${node} has no parameter ${name}, and leaves it to other nodes${hint}`,
      );
    }
    return shared;
  };

  const applyRule = (rule: string, shared = false): void => {
    const assignment = parseRule(rule);
    const { nodes, name, value, place } = assignment;
    if (nodes && !matchesNode(nodes, node)) {
      if (shared && isSibling(nodes, node)) return;
      warnings.push(`${place}: ${name} is ignored, since it is for ${nodes} and this is ${node}`);
      return;
    }
    if (isPassedOver(assignment, shared && !namesOneNode(assignment))) return;
    collect(`${place}: `, () => {
      const spec = specOf(table, name);
      values[name] = toValue(name, spec, readRuleValue(name, value, spec.type.endsWith('_array')));
    });
  };

  const applyFile = (path: string): void => {
    const { assignments, sections } = readParamsFile(path, node);
    if (!sections.some((section) => matchesNode(section, node))) {
      warnings.push(noSectionWarning(path, sections, node));
    }
    for (const assignment of assignments) {
      const { name, value, place } = assignment;
      if (isEmptyGroup(table, assignment)) continue;
      if (isPassedOver(assignment, !namesOneNode(assignment))) continue;
      collect(`${place}: `, () => (values[name] = toValue(name, specOf(table, name), value)));
    }
  };

  for (const source of sources) {
    collect('', () =>
      'rule' in source ? applyRule(source.rule, source.shared) : applyFile(source.file),
    );
  }
  if (faults.length > 0) throw new ConfigError(faults.join('\n'));
  return { values: values as Values<Table>, warnings };
}

/** Not so a section such as `/**`, which reaches other nodes too. */
function namesOneNode({ nodes }: Assignment): boolean {
  return nodes !== undefined && !nodes.endsWith('*');
}

/** Whether a rule's prefix names another of this package's nodes, in the same namespace. */
function isSibling(nodes: string, node: string): boolean {
  return NODES.some(({ name }) => matchesNode(nodes, node.replace(/\w+$/, name)));
}

/** What is left when every line under `limits:` is commented out. */
function isEmptyGroup(table: ParameterTable, { name, value }: Assignment): boolean {
  return value === null && Object.keys(table).some((known) => known.startsWith(`${name}.`));
}

function noSectionWarning(path: string, sections: readonly string[], node: string): string {
  const found =
    sections.length > 0 ? `only for ${[...new Set(sections)].join(', ')}` : 'nor any other';
  const anywhere = `/**${node.slice(node.lastIndexOf('/'))}`;
  return `${path} has no section for ${node}, ${found}; one named ${anywhere} fits every namespace`;
}
