import {
  accessSync,
  constants,
  existsSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { absolute, matchesNode } from './assignment';
import { ConfigError } from './parameter';
import { MARKER } from './params-file';
import { decodeLoosely, detectEncoding, readBytes } from './text-file';
import { isMapping, parseYaml } from './yaml';

type Numbers = Readonly<Record<string, number>>;

/** A value in the file, or with no name the start of a section. */
interface Leaf {
  nodes: string;
  name: string;
  line: number;
  value: unknown;
}

/** ROS takes a number without a point for an integer. */
export function toDouble(value: number): string {
  return Number(value.toFixed(2)) === value ? value.toFixed(2) : String(value);
}

/** Throws now what `writeParameters` would throw for a file that it cannot write. */
export function checkEditable(path: string): void {
  const exists = existsSync(path);
  try {
    if (exists) accessSync(path, constants.W_OK);
    accessSync(dirname(exists ? realpathSync(path) : path), constants.W_OK);
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

/** Gives the node these values in a ROS 2 parameter file. Every other byte of it stays. */
export function writeParameters(path: string, node: string, values: Numbers): void {
  const exists = existsSync(path);
  const { text, encode } = asEditable(exists ? readBytes(path) : Buffer.alloc(0));
  const read = (candidate: string): Leaf[] => leavesOf(encode(candidate), path);
  let edited = text;
  for (const [name, value] of Object.entries(values)) {
    edited = withValue(edited, { nodes: node, name, value: toDouble(value) }, read, path);
  }
  const target = exists ? realpathSync(path) : path;
  const draft = `${target}.${process.pid}.new`;
  try {
    // Renamed into place, so that a crash leaves the old file or the new, and never a part.
    writeFileSync(draft, encode(edited), { mode: exists ? statSync(target).mode : undefined });
    renameSync(draft, target);
  } catch (error) {
    rmSync(draft, { force: true });
    throw cannotWrite(path, error);
  }
}

/** Tries edits from the neatest on, and takes the first that changes this one value and no other. */
function withValue(
  text: string,
  { nodes: node, name, value }: { nodes: string; name: string; value: string },
  read: (text: string) => Leaf[],
  path: string,
): string {
  const before = read(text);
  const isOurs = (leaf: Leaf, wanted = name): boolean =>
    leaf.name === wanted && matchesNode(leaf.nodes, node);
  const others = (leaves: Leaf[]): string =>
    JSON.stringify(
      leaves
        .filter((leaf) => leaf.name !== '' && !isOurs(leaf))
        .map((leaf) => [leaf.nodes, leaf.name, leaf.value]),
    );

  const end = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  const lines = text.split(/(?<=\n|\r(?!\n))/);
  const candidates: string[] = [];
  const old = before.findLast((leaf) => isOurs(leaf));
  if (old) {
    const key = name.slice(name.lastIndexOf('.') + 1);
    const number = new RegExp(`(\\b${key}["']?\\s*:\\s+)["']?[-+.\\w]+["']?`);
    const line = (lines[old.line - 1] ?? '').replace(number, `$1${value}`);
    candidates.push(lines.with(old.line - 1, line).join(''));
  }
  const section = before.findLast((leaf) => isOurs(leaf, ''));
  if (section) {
    const first = lines.slice(section.line).find((line) => /^ *[^\s#]/.test(line)) ?? '';
    const indent = /^ */.exec(first)?.[0] ?? '';
    candidates.push(lines.toSpliced(section.line, 0, `${indent}${name}: ${value}${end}`).join(''));
  }
  const closed = /[^\r\n]$/.test(text) ? text + end : text;
  // A name that is there already would make some readers drop the earlier section.
  for (const nodes of [node, `/**${node}`]) {
    if (before.some((leaf) => leaf.nodes === nodes)) continue;
    const title = before.length === 0 ? `/**${node.slice(node.lastIndexOf('/'))}` : nodes;
    candidates.push(closed + [`${title}:`, `  ${MARKER}:`, `    ${name}: ${value}`, ''].join(end));
  }

  const found = candidates.find((candidate) => {
    try {
      const after = read(candidate);
      return (
        after.findLast((leaf) => isOurs(leaf))?.value === value && others(after) === others(before)
      );
    } catch (error) {
      if (error instanceof ConfigError) return false;
      throw error;
    }
  });
  if (found !== undefined) return found;
  throw new ConfigError(
    `${path} is unchanged, since ${name} cannot be set in it without changing something else. Enter the results by hand.`,
  );
}

function leavesOf(bytes: Buffer, path: string): Leaf[] {
  const document = parseYaml(decodeLoosely(bytes, path).text, (line) => `${path}:${line}`, 'text');
  const walk = (group: unknown, keys: string[]): Leaf[] =>
    document.entriesOf(group).flatMap(({ key, line, value }) => {
      const within = key === '<<' ? keys : [...keys, key];
      const marker = within.indexOf(MARKER);
      const nodes = absolute(within.slice(0, marker).join('/'));
      const leaf = { nodes, name: within.slice(marker + 1).join('.'), line, value };
      if (!isMapping(value)) return [leaf];
      return [...(key === MARKER ? [leaf] : []), ...walk(value, within)];
    });
  return walk(document.data, []);
}

/** One character for each unit of the file, so that what is not edited is written back as it was. */
function asEditable(bytes: Buffer): { text: string; encode: (text: string) => Buffer } {
  const encoding = detectEncoding(bytes);
  const units = encoding === 'utf-8' ? 'latin1' : 'utf16le';
  const ordered = (buffer: Buffer): Buffer =>
    encoding === 'utf-16be' ? Buffer.from(buffer).swap16() : buffer;
  return {
    text: ordered(bytes).toString(units),
    encode: (text) => ordered(Buffer.from(text, units)),
  };
}

function cannotWrite(path: string, error: unknown): ConfigError {
  const { code } = error as NodeJS.ErrnoException;
  return new ConfigError(
    `${path} cannot be written (${code}); check that its folder exists, and the permissions of both`,
  );
}
