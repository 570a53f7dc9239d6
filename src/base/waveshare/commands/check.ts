import type { ModuleName } from '../../../robot/models';
import { Refusal } from '../../base';
import { describeField, RISKS, type CommandSpec, type Field, type Risk, type Values } from './spec';
import { findCommand, titleOf } from './table';
import { parseCommand, toLine } from './wire-format';

export interface CheckedCommand {
  /** One line of JSON with T first, without a line ending. */
  line: string;
  spec: CommandSpec;
  values: Values;
  /** The command that this one stores, or hands to another board. */
  carried?: CheckedCommand;
}

/** A line break would end a stored line early, and half a surrogate pair has no UTF-8. */
const UNSENDABLE = /(?!\t)[\p{Cc}\p{Cs}]/u;

function fits(value: unknown, field: Field): value is number | string {
  if (field.type === 'text') {
    if (typeof value !== 'string' || UNSENDABLE.test(value)) return false;
    return field.rule?.pattern.test(value) ?? true;
  }
  if (typeof value !== 'number' || !(value >= field.min && value <= field.max)) return false;
  return field.type === 'number' || Number.isInteger(value);
}

/** Checks a command's form against the table, whatever its risks. Throws a Refusal. */
export function buildCommand(
  id: number | string,
  given: Readonly<Record<string, unknown>> = {},
  longestLine?: number,
): CheckedCommand {
  const spec = findCommand(id);
  if (!spec) {
    const title = typeof id === 'number' ? `T:${id}` : `"${id}"`;
    throw new Refusal(`The firmware has no command ${title}. \`ugv send --list\` shows them all.`);
  }
  const { fields = {} } = spec;
  const unknown = Object.keys(given).find((key) => !Object.hasOwn(fields, key));
  if (unknown !== undefined) {
    const known = Object.keys(fields).join(', ') || 'none';
    throw new Refusal(`${titleOf(spec)} has no field "${unknown}". It takes ${known}.`);
  }

  const values: Record<string, number | string> = {};
  for (const [key, field] of Object.entries(fields)) {
    const value = given[key];
    if (fits(value, field)) values[key] = value;
    else if (value !== undefined || !field.optional) {
      throw new Refusal(`${titleOf(spec)} needs "${key}" to be ${describeField(field)}.`);
    }
  }
  const problem = spec.problem?.(values);
  if (problem) throw new Refusal(`${titleOf(spec)} is refused. ${problem}`);
  const line = toLine({ T: spec.T, ...values }, longestLine);
  return { line, spec, values, carried: carriedBy(spec, values) };
}

function carriedBy(spec: CommandSpec, values: Values): CheckedCommand | undefined {
  const text = spec.carries?.(values);
  if (text === undefined) return undefined;
  try {
    return checkCommand(text);
  } catch (error) {
    throw new Refusal(`${titleOf(spec)} carries a bad command. ${(error as Error).message}`);
  }
}

/** As `buildCommand`, from JSON text. */
export function checkCommand(text: string): CheckedCommand {
  const { T, ...given } = parseCommand(text);
  return buildCommand(T, given);
}

/** As `checkCommand`, but lets a T of a modified firmware pass, with only its form checked. */
export function checkAnyCommand(text: string): CheckedCommand {
  const { T, ...given } = parseCommand(text);
  // The firmware reads a T beyond its integers as 0.
  if (findCommand(T) || Math.abs(T) >= 2 ** 31) return buildCommand(T, given);
  const values = given as Values;
  const spec = { T, name: 'not in the table', purpose: 'Unknown', risks: ['damage'] } as const;
  return { line: toLine({ T, ...values }), spec, values };
}

export function hasRisk({ spec }: CheckedCommand, risk: Risk): boolean {
  return spec.risks?.includes(risk) ?? false;
}

/** Says which of the `unwanted` risks a command has, itself or through what it carries. */
export function objectionTo(
  { spec, carried }: CheckedCommand,
  unwanted: readonly Risk[],
): { reason: string; instead?: string } | undefined {
  const inner = carried && objectionTo(carried, unwanted);
  if (inner) return { ...inner, reason: `${titleOf(spec)} carries a command: ${inner.reason}` };
  const risk = spec.risks?.find((candidate) => unwanted.includes(candidate));
  return risk && { reason: `${titleOf(spec)} ${RISKS[risk]}.`, instead: spec.instead };
}

const NOT_FROM_THE_NODE: Risk[] = ['wheels', 'blocks', 'damage', 'passwords', 'servos', 'driver'];

/**
 * Checks a command for `board/command` or `on_connect`. Throws a Refusal that names what to use
 * instead. Give `module` where it is known: a command for absent servos blocks the board.
 */
export function checkNodeCommand(text: string, module?: ModuleName): CheckedCommand {
  const command = checkCommand(text);
  const objection = objectionTo(command, NOT_FROM_THE_NODE);
  if (objection) {
    const { reason, instead = '`ugv send`' } = objection;
    throw new Refusal(`${reason} Use ${instead} instead.`);
  }
  const { spec } = command;
  if (module && spec.needs && spec.needs !== module) {
    throw new Refusal(`${titleOf(spec)} needs the ${spec.needs} module, which is not fitted.`);
  }
  return command;
}
