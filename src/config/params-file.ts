import { absolute, type Assignment, matchesNode } from './assignment';
import { ConfigError } from './parameter';
import { closest } from './suggest';
import { isMapping } from './yaml';
import { parseYamlFile } from './yaml-file';

export const MARKER = 'ros__parameters';

export interface ParamsFile {
  /** What the file gives to the node, in the order written. */
  assignments: Assignment[];
  /** The node name or pattern of every section. */
  sections: string[];
}

/** Reads a ROS 2 parameter file for the node with the given full name. */
export function readParamsFile(path: string, node: string): ParamsFile {
  const place = (line: number): string => `${path}:${line}`;
  const document = parseYamlFile(path, 'text');
  const file: ParamsFile = { assignments: [], sections: [] };
  const layout = `the layout is "${node}:", under it "${MARKER}:", and under that "name: value"`;

  const readValues = (group: unknown, nodes: string, prefix: string, within: unknown[]): void => {
    for (const { key, line, value } of document.entriesOf(group)) {
      if (/^\d+$/.test(key) && value === null) {
        throw new ConfigError(`${place(line)}: a number is split by a comma; use a decimal point`);
      }
      if (!isMapping(value)) {
        file.assignments.push({ nodes, name: prefix + key, value, place: place(line) });
      } else {
        checkNotCircular(value, within, line);
        readValues(value, nodes, key === '<<' ? prefix : `${prefix}${key}.`, [...within, value]);
      }
    }
  };

  const readSections = (group: unknown, name: string, within: unknown[]): void => {
    for (const { key, line, value } of document.entriesOf(group)) {
      if (key !== MARKER && closest(key, [MARKER])) {
        throw new ConfigError(`${place(line)}: write ${MARKER}, with two underscores, for ${key}`);
      }
      if (key === MARKER ? name === '' : !isMapping(value) && value !== null) {
        const missing = name === '' ? 'a node name' : MARKER;
        throw new ConfigError(`${place(line)}: ${key} is not under ${missing}; ${layout}`);
      }
      if (key !== MARKER) {
        checkNotCircular(value, within, line);
        readSections(value, `${name}/${key}`, [...within, value]);
        continue;
      }
      if (!isMapping(value) && value !== null) {
        throw new ConfigError(
          `${place(line + 1)}: write each parameter as "name: value", with a space after the colon and no dash`,
        );
      }
      const nodes = absolute(name);
      file.sections.push(nodes);
      if (matchesNode(nodes, node)) readValues(value, nodes, '', [value]);
    }
  };

  function checkNotCircular(value: unknown, within: unknown[], line: number): void {
    if (within.includes(value)) {
      throw new ConfigError(`${place(line)}: this alias is inside its own anchor; remove it`);
    }
  }

  if (!isMapping(document.data) && document.data !== undefined && document.data !== null) {
    throw new ConfigError(`${place(1)}: this is not a parameter file; ${layout}`);
  }
  readSections(document.data, '', [document.data]);
  return file;
}
