import { ConfigError } from './parameter';
import { decodeLoosely, ILLEGIBLE, NOT_TEXT, readBytes } from './text-file';
import { parseYaml, type YamlDocument } from './yaml';

export interface YamlFile {
  /** Undefined for an empty file. */
  data: unknown;
  /** The line of a key or list item, or of its nearest parent when it is missing. */
  lineOf(...keys: readonly (string | number)[]): number;
  /** `path:line`, to start a message with. */
  placeOf(...keys: readonly (string | number)[]): string;
}

/** Reads a user's YAML file. Whatever is wrong with it is a ConfigError with the line and cure. */
export function readYamlFile(path: string): YamlFile {
  const document = parseYamlFile(path, 'typed');
  const lineOf: YamlFile['lineOf'] = (...keys) => {
    let found = { line: 1, value: document.data };
    for (const key of keys) {
      const entry = document.entriesOf(found.value).find((each) => each.key === String(key));
      if (!entry) break;
      found = entry;
    }
    return found.line;
  };
  return { data: document.data, lineOf, placeOf: (...keys) => `${path}:${lineOf(...keys)}` };
}

/** A legacy code page does no harm in a comment. In a name or a value it would need a guess. */
export function parseYamlFile(path: string, scalars: 'typed' | 'text'): YamlDocument {
  const place = (line: number): string => `${path}:${line}`;
  const { text, isDamaged } = decodeLoosely(readBytes(path), path);
  const document = parseYaml(text, place, scalars);
  if (!isDamaged) return document;
  const collections = new Set([document.data]);
  for (const collection of collections) {
    for (const { key, line, value } of document.entriesOf(collection)) {
      if ([key, value].some((part) => typeof part === 'string' && part.includes(ILLEGIBLE))) {
        throw new ConfigError(`${place(line)}: ${NOT_TEXT}`);
      }
      collections.add(value);
    }
  }
  return document;
}
