import type { ModuleName } from '../../../robot/models';

/** What a command can do besides its purpose, each in words that follow "it". */
export const RISKS = {
  wheels: 'drives the wheels',
  blocks: "blocks the board's loop, and its heartbeat with it",
  damage: 'can do damage',
  passwords: 'prints or carries passwords',
  servos: 'moves the arm or the gimbal',
  driver: 'changes what the driver has set up',
  flash: 'makes a lasting change',
} as const;
export type Risk = keyof typeof RISKS;

export type Field = { optional?: boolean } & (
  | { type: 'integer' | 'number'; min: number; max: number }
  | { type: 'text'; rule?: { pattern: RegExp; words: string } }
);

export type Values = Readonly<Record<string, number | string>>;

export interface CommandSpec {
  T: number;
  name: string;
  purpose: string;
  /** In wire order. The firmware reads a missing one as 0, so few are optional. */
  fields?: Readonly<Record<string, Field>>;
  risks?: readonly Risk[];
  /** What is wrong with values that the firmware would take. Nothing overrides it. */
  problem?: (values: Values) => string | undefined;
  /** The service, parameter or subcommand that does the same safely. */
  instead?: string;
  /** Without this module, the board waits 100 ms for each servo that it addresses. */
  needs?: Exclude<ModuleName, 'none'>;
  /** The command that this one stores, or hands to another board. */
  carries?: (values: Values) => string | undefined;
}

export function integer(min: number, max: number): Field {
  return { type: 'integer', min, max };
}

export function number(min: number, max: number): Field {
  return { type: 'number', min, max };
}

export function matching(pattern: RegExp, words: string): Field {
  return { type: 'text', rule: { pattern, words } };
}

export function optional(field: Field): Field {
  return { ...field, optional: true };
}

export const TEXT: Field = { type: 'text' };
export const SWITCH = integer(0, 1);
export const MILLISECONDS = integer(0, 2 ** 31 - 1);

export function describeField(field: Field): string {
  if (field.type === 'text') return field.rule?.words ?? 'text on one line';
  return `a ${field.type === 'integer' ? 'whole ' : ''}number from ${field.min} to ${field.max}`;
}
