import type { ParameterValue } from './messages';
import type { ParameterDescriptor } from './services';

/** rcl_interfaces/msg/ParameterType. */
const TYPES = {
  not_set: 0,
  bool: 1,
  integer: 2,
  double: 3,
  string: 4,
  byte_array: 5,
  bool_array: 6,
  integer_array: 7,
  double_array: 8,
  string_array: 9,
} as const;

export interface ServedParameter {
  name: string;
  spec: {
    type: 'bool' | 'integer' | 'double' | 'string' | 'double_array' | 'string_array';
    description: string;
    unit?: string;
    live?: boolean;
    min?: number;
    max?: number;
    choices?: readonly string[];
  };
  /** Absent for a secret. */
  value?: boolean | number | string | readonly number[] | readonly string[];
}

export function typeOf(parameter: ServedParameter | undefined): number {
  return TYPES[parameter?.spec.type ?? 'not_set'];
}

export function toMessage(parameter: ServedParameter | undefined): ParameterValue {
  const value = parameter?.value;
  const type = value === undefined ? TYPES.not_set : typeOf(parameter);
  const items: readonly unknown[] = typeof value === 'object' ? value : [];
  return {
    type,
    bool_value: value === true,
    integer_value: type === TYPES.integer ? BigInt(Number(value)) : 0n,
    double_value: type === TYPES.double ? Number(value) : 0,
    string_value: typeof value === 'string' ? value : '',
    byte_array_value: [],
    bool_array_value: [],
    integer_array_value: [],
    double_array_value: type === TYPES.double_array ? items.map(Number) : [],
    string_array_value: type === TYPES.string_array ? items.map(String) : [],
  };
}

/** The value in whatever type the client chose. `ros2 param` sends `[]` as a list of bools. */
export function fromMessage(message: ParameterValue): unknown {
  const byType: Record<number, unknown> = {
    [TYPES.bool]: message.bool_value,
    [TYPES.integer]: message.integer_value,
    [TYPES.double]: message.double_value,
    [TYPES.string]: message.string_value,
    [TYPES.byte_array]: Array.from(message.byte_array_value),
    [TYPES.bool_array]: message.bool_array_value,
    [TYPES.integer_array]: Array.from(message.integer_array_value),
    [TYPES.double_array]: Array.from(message.double_array_value),
    [TYPES.string_array]: message.string_array_value,
  };
  return byType[message.type];
}

export function describe(
  name: string,
  parameter: ServedParameter | undefined,
): ParameterDescriptor {
  const { type, description = '', unit, live, min = 0, max = 0, choices } = parameter?.spec ?? {};
  return {
    name,
    type: typeOf(parameter),
    description: unit ? `${description} Unit: ${unit}.` : description,
    additional_constraints: choices ? `One of ${choices.join(', ')}.` : '',
    read_only: parameter !== undefined && !live,
    dynamic_typing: false,
    floating_point_range: type === 'double' ? [{ from_value: min, to_value: max, step: 0 }] : [],
    integer_range:
      type === 'integer' ? [{ from_value: BigInt(min), to_value: BigInt(max), step: 1n }] : [],
  };
}
