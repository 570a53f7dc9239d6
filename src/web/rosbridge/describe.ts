// A type's layout, in the two forms in which rosapi gives it.
import { fieldsOf, type Field } from '../../graph/definitions';

const SEPARATOR = '='.repeat(80);

/** rosapi_msgs/msg/TypeDef. */
interface TypeDef {
  type: string;
  fieldnames: string[];
  fieldtypes: string[];
  fieldarraylen: number[];
  examples: string[];
  constnames: string[];
  constvalues: string[];
}

/** The type's .msg text followed by that of each type in it, as bags store it. */
export function fullText(type: string): string {
  const line = ({ type: base, array, name }: Field): string => {
    const brackets = array === undefined ? '' : `[${array === 'sequence' ? '' : array}]`;
    return `${shortName(base)}${brackets} ${name}\n`;
  };
  return withDependencies(type)
    .map((each, index) => {
      const heading = index === 0 ? '' : `${SEPARATOR}\nMSG: ${shortName(each)}\n`;
      return heading + fieldsOf(each).map(line).join('');
    })
    .join('');
}

export function typeDefs(type: string): TypeDef[] {
  return withDependencies(type).map((each) => {
    const fields = fieldsOf(each);
    return {
      type: shortName(each),
      fieldnames: fields.map(({ name }) => name),
      fieldtypes: fields.map((field) => shortName(field.type)),
      fieldarraylen: fields.map(({ array = -1 }) => (array === 'sequence' ? 0 : array)),
      examples: fields.map(() => ''),
      constnames: [],
      constvalues: [],
    };
  });
}

function withDependencies(type: string): string[] {
  const inner = fieldsOf(type).filter(({ fields }) => fields);
  return [...new Set([type, ...inner.flatMap((field) => withDependencies(field.type))])];
}

function shortName(type: string): string {
  return type.replace(/\/\w+\//, '/');
}
