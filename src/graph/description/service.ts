import { fieldsOf, type Field } from '../definitions';
import { describeType, referencesOf, typeHash, type TypeDescription } from './describe';

export const GET_TYPE_DESCRIPTION = 'type_description_interfaces/srv/GetTypeDescription';

export interface DescriptionRequest {
  type_hash: string;
  include_type_sources: boolean;
}

interface TypeSource {
  type_name: string;
  encoding: string;
  raw_file_contents: string;
}

interface DescriptionResponse {
  successful: boolean;
  failure_reason: string;
  type_description: TypeDescription;
  type_sources: TypeSource[];
  extra_information: [];
}

const SECTIONS: Readonly<Record<string, readonly string[]>> = {
  msg: [''],
  srv: ['_Request', '_Response'],
  action: ['_Goal', '_Result', '_Feedback'],
};

const NOTHING: TypeDescription = {
  type_description: { type_name: '', fields: [] },
  referenced_type_descriptions: [],
};

function lineOf({ name, type, array, mostItems, mostCharacters, default: value }: Field): string {
  const bound = (most: number | undefined): string => (most ? `<=${most}` : '');
  const brackets =
    array === undefined ? '' : `[${array === 'sequence' ? bound(mostItems) : array}]`;
  const written = `${type.replace('/msg/', '/')}${bound(mostCharacters)}${brackets} ${name}`;
  return value === undefined ? `${written}\n` : `${written} ${String(value)}\n`;
}

/** A file that gives the same hash. It lacks the comments and constants of ROS's own. */
function sourceOf(type: string): TypeSource {
  const [, kind = '', name = ''] = type.split('/');
  if (name.includes('_')) return { type_name: type, encoding: 'implicit', raw_file_contents: '' };
  const sections = (SECTIONS[kind] ?? []).map((ending) => fieldsOf(type + ending).map(lineOf));
  const text = sections.map((lines) => lines.join('')).join('---\n');
  return { type_name: type, encoding: kind, raw_file_contents: text };
}

/** What `~/get_type_description` answers, for a node whose endpoints have the types `used`. */
export function answerDescription(
  used: Iterable<string>,
  { type_hash: hash, include_type_sources: withSources }: DescriptionRequest,
): DescriptionResponse {
  const type = [...used]
    .map((name) => name.replace(/(\/action\/[A-Za-z\d]+)_\w+$/, '$1'))
    .flatMap((name) => [name, ...referencesOf(name)])
    .find((name) => typeHash(name) === hash);
  const reason = /^RIHS01_[\da-f]{64}$/.test(hash)
    ? 'Type not currently in use by this node'
    : 'Failed to parse type hash';
  return {
    successful: type !== undefined,
    failure_reason: type ? '' : reason,
    type_description: type ? describeType(type) : NOTHING,
    type_sources: type && withSources ? [type, ...referencesOf(type)].map(sourceOf) : [],
    extra_information: [],
  };
}
