// Type descriptions and their hashes, as REP 2016 defines them and rosidl computes them.
import { createHash } from 'node:crypto';
import { fieldsOf, type Field } from '../definitions';

interface FieldDescription {
  name: string;
  type: { type_id: number; capacity: bigint; string_capacity: bigint; nested_type_name: string };
  default_value: string;
}

interface IndividualDescription {
  type_name: string;
  fields: FieldDescription[];
}

export interface TypeDescription {
  type_description: IndividualDescription;
  referenced_type_descriptions: IndividualDescription[];
}

/** type_description_interfaces/msg/FieldType. */
const TYPE_IDS: Readonly<Record<string, number>> = {
  ...{ int8: 2, uint8: 3, int16: 4, uint16: 5, int32: 6, uint32: 7, int64: 8, uint64: 9 },
  ...{ float32: 10, float64: 11, bool: 15, byte: 16, string: 17 },
};
const NESTED_ID = 1;
const BOUNDED_STRING_ID = 21;
const ID_OFFSETS = { array: 48, boundedSequence: 96, sequence: 144 };

const SERVICE = /\/srv\/[A-Za-z\d]+$|_(SendGoal|GetResult)$/;
const SERVICE_MEMBERS = {
  request_message: 'Request',
  response_message: 'Response',
  event_message: 'Event',
};
const ACTION = /\/action\/[A-Za-z\d]+$/;
const ACTION_MEMBERS = {
  goal: 'Goal',
  result: 'Result',
  feedback: 'Feedback',
  send_goal_service: 'SendGoal',
  get_result_service: 'GetResult',
  feedback_message: 'FeedbackMessage',
};

/** rosidl describes a service or an action as a structure of the messages that it consists of. */
function membersOf(type: string): readonly Field[] {
  if (SERVICE.test(type) || ACTION.test(type)) {
    const members = Object.entries(SERVICE.test(type) ? SERVICE_MEMBERS : ACTION_MEMBERS);
    return members.map(([name, ending]) => ({ name, type: `${type}_${ending}` }));
  }
  if (type.endsWith('_Event')) {
    const optional = { array: 'sequence', mostItems: 1 } as const;
    return [
      { name: 'info', type: 'service_msgs/msg/ServiceEventInfo' },
      { name: 'request', type: type.replace(/Event$/, 'Request'), ...optional },
      { name: 'response', type: type.replace(/Event$/, 'Response'), ...optional },
    ];
  }
  const fields = fieldsOf(type);
  return fields.length > 0
    ? fields
    : [{ name: 'structure_needs_at_least_one_member', type: 'uint8' }];
}

function typeId({ type, array, mostItems, mostCharacters }: Field): number {
  const single = mostCharacters ? BOUNDED_STRING_ID : (TYPE_IDS[type] ?? NESTED_ID);
  if (array === undefined) return single;
  if (array !== 'sequence') return single + ID_OFFSETS.array;
  return single + (mostItems ? ID_OFFSETS.boundedSequence : ID_OFFSETS.sequence);
}

/** As Python prints it. */
function defaultText({ type, default: value }: Field): string {
  if (value === undefined) return '';
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  return type.startsWith('float') && Number.isInteger(value) ? value.toFixed(1) : String(value);
}

function describeAlone(type: string): IndividualDescription {
  const fields = membersOf(type).map((field) => ({
    name: field.name,
    type: {
      type_id: typeId(field),
      capacity: BigInt(typeof field.array === 'number' ? field.array : (field.mostItems ?? 0)),
      string_capacity: BigInt(field.mostCharacters ?? 0),
      nested_type_name: field.type.includes('/') ? field.type : '',
    },
    default_value: defaultText(field),
  }));
  return { type_name: type, fields };
}

/** The names of all the types that a type contains, however deep, in order. */
export function referencesOf(type: string): string[] {
  const found = new Set([type]);
  for (const outer of found) {
    for (const member of membersOf(outer)) if (member.type.includes('/')) found.add(member.type);
  }
  return [...found].slice(1).sort();
}

/** Of a message, a service, an action, or any part of one. */
export function describeType(type: string): TypeDescription {
  return {
    type_description: describeAlone(type),
    referenced_type_descriptions: referencesOf(type).map(describeAlone),
  };
}

const hashes = new Map<string, string>();

/** `RIHS01_` and 64 hexadecimal digits. */
export function typeHash(type: string): string {
  let hash = hashes.get(type);
  if (!hash) {
    const json = JSON.stringify(describeType(type), (key, value: unknown) => {
      if (key === 'default_value') return undefined;
      return typeof value === 'bigint' ? Number(value) : value;
    });
    // What is hashed is Python's JSON, with a space after each separator. No name holds one.
    hash = `RIHS01_${createHash('sha256').update(json.replace(/[,:]/g, '$& ')).digest('hex')}`;
    hashes.set(type, hash);
  }
  return hash;
}
