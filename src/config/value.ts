import { ConfigError, type ParameterSpec, type Value } from './parameter';
import { closest } from './suggest';

type SpecOf<Type extends ParameterSpec['type']> = ParameterSpec & { type: Type };

// The spellings that rcl accepts.
const TRUE = /^(y|yes|true|on)$/i;
const FALSE = /^(n|no|false|off)$/i;
const NOT_SET = /^\.?nan$/i;
const KEYWORD = /^(auto|none)$/i;
const NUMBER = /^([+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?|0x[\da-f]+)$/i;

/**
 * Turns what a user gave, as text or as a typed value, into the parameter's own type, and checks
 * it. Throws a ConfigError that names the parameter and the cure.
 */
export function toValue(name: string, spec: ParameterSpec, given: unknown): Value {
  const refuse = (cure: string): never => {
    const shown = spec.secret ? 'the value given' : show(given);
    throw new ConfigError(`${name} cannot be ${shown}: ${cure}`);
  };
  const value = convert(spec, given, refuse);
  const fault = (spec.check as ((value: Value) => string | undefined) | undefined)?.(value);
  return fault === undefined ? value : refuse(fault);
}

type Refuse = (cure: string) => never;

function convert(spec: ParameterSpec, given: unknown, refuse: Refuse): Value {
  if (spec.type === 'string_array') return toList(given, refuse);
  if (spec.type === 'double_array') return toNumbers(spec, given, refuse);
  const text = given === null ? '' : scalarText(given);
  if (text === undefined) return refuse('give one value; text with [ ] or { } needs quotes');
  if (spec.type === 'string') return toText(spec, text, refuse);
  if (spec.type !== 'bool') return toNumber(spec, text.trim(), refuse);
  if (TRUE.test(text)) return true;
  return FALSE.test(text) ? false : refuse('write true or false');
}

type NumberSpec = SpecOf<'integer' | 'double' | 'double_array'>;

function toNumber(spec: NumberSpec, text: string, refuse: Refuse): number {
  if (Number.isNaN(spec.default) && NOT_SET.test(text)) return NaN;
  const range = `from ${spec.min} to ${spec.max}${spec.unit ? ` (${spec.unit})` : ''}`;
  if (/^[+-]?\d*,\d+(e[+-]?\d+)?$/i.test(text) && spec.type === 'double') {
    refuse(`write a decimal point in place of the comma, as in ${text.replace(',', '.')}`);
  }
  const value = Number(text);
  const kind = spec.type === 'integer' ? 'whole number' : 'number';
  if (!NUMBER.test(text)) refuse(`write a plain ${kind} ${range}, with no unit or separators`);
  if (spec.type === 'integer' && !Number.isInteger(value)) refuse(`write a ${kind} ${range}`);
  if (value < spec.min || value > spec.max) refuse(`it is out of range; use a ${kind} ${range}`);
  return value;
}

function toNumbers(spec: NumberSpec, given: unknown, refuse: Refuse): number[] {
  const asList: Refuse = () => refuse('give a list of numbers, as in [0.5, 1.0]');
  return toList(given, asList).map((item) => toNumber(spec, item.trim(), refuse));
}

function toText(spec: SpecOf<'string'>, text: string, refuse: Refuse): string {
  const { choices } = spec;
  if (/^[“‘„].*[”’“]$/.test(text)) refuse('replace the curly quotes with straight ones');
  // Some paths may also be a keyword, as that of `port` may.
  if (!choices) return KEYWORD.test(spec.default) && KEYWORD.test(text) ? text.toLowerCase() : text;
  const chosen = choices.find((choice) => choice.toLowerCase() === text.trim().toLowerCase());
  if (chosen !== undefined) return chosen;
  const meant = closest(text, choices);
  return refuse(`${meant ? `did you mean ${meant}? Use` : 'use'} one of ${choices.join(', ')}`);
}

/** One value stands for a list of one. `['']` is how ROS users write an empty list. */
function toList(given: unknown, refuse: Refuse): string[] {
  const items: unknown[] = Array.isArray(given) ? given : [given ?? ''];
  const cure = `give a list of texts, with JSON in single quotes, as in ['{"T":130}']`;
  return items.map((item) => scalarText(item) ?? refuse(cure)).filter((item) => item !== '');
}

function scalarText(given: unknown): string | undefined {
  const isScalar = ['string', 'number', 'bigint', 'boolean'].includes(typeof given);
  return isScalar ? String(given) : undefined;
}

function show(given: unknown): string {
  if (given === null || given === '') return 'empty';
  if (typeof given === 'string') return JSON.stringify(given);
  // A list's items are left out: a command in `on_connect` may hold a Wi-Fi password.
  return scalarText(given) ?? (Array.isArray(given) ? 'this list' : 'a mapping');
}
