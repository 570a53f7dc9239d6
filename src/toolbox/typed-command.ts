import { Refusal } from '../base/base';
import { buildCommand, checkAnyCommand } from '../base/waveshare/commands/check';
import type { CheckedCommand } from '../base/waveshare/commands/check';
import { describeField, RISKS, type CommandSpec } from '../base/waveshare/commands/spec';
import { COMMANDS, findCommand, titleOf } from '../base/waveshare/commands/table';
import { closest } from '../config/suggest';
import { toNumber } from './input';
import { printJson, printLines, printTable } from './output';

/** By its name or its T. */
export function specNamed(word: string): CommandSpec {
  const spec = findCommand(/^-?\d+$/.test(word) ? Number(word) : word);
  if (spec) return spec;
  const names = COMMANDS.map(({ name }) => name);
  const guess = closest(word, names);
  const hint = guess ? `Did you mean ${guess}?` : 'JSON needs single quotes around it.';
  // The word is not repeated: it may be a piece of JSON that holds a password.
  throw new Refusal(`There is no such command. ${hint} \`ugv send --list\` shows them all.`);
}

/** JSON, or a name and FIELD=VALUE words. */
export function commandFrom(first: string, assignments: readonly string[]): CheckedCommand {
  if (/^\s*[{[]/.test(first)) {
    if (assignments.length === 0) return checkAnyCommand(first);
    throw new Refusal(`Put single quotes around the JSON, as in '{"T":139}'.`);
  }
  const spec = specNamed(first);
  const values = new Map<string, string | number>();
  for (const assignment of assignments) {
    const [, key, text = ''] = /^(\w+)=(.*)$/s.exec(assignment) ?? [];
    if (key === undefined || values.has(key)) {
      throw new Refusal(`Give each field once, as FIELD=VALUE: ${usageOf(spec)}`);
    }
    values.set(key, spec.fields?.[key]?.type === 'text' ? text : toNumber(text));
  }
  return buildCommand(spec.T, Object.fromEntries(values));
}

function usageOf({ name, fields = {} }: CommandSpec): string {
  const words = Object.entries(fields).map(([key, { optional }]) =>
    optional ? `[${key}=]` : `${key}=`,
  );
  return ['ugv send', name, ...words].join(' ');
}

function toJson({ T, name, purpose, fields = {}, risks = [] }: CommandSpec): object {
  const described = Object.entries(fields).map(([key, field]) => ({
    name: key,
    type: field.type,
    optional: field.optional ?? false,
    ...(field.type !== 'text' && { min: field.min, max: field.max }),
  }));
  return { T, name, purpose, fields: described, risks };
}

export function listCommands(json: boolean, needsForce: (spec: CommandSpec) => boolean): void {
  if (json) {
    printJson({ commands: COMMANDS.map(toJson) });
    return;
  }
  printTable(
    COMMANDS.map((spec) => [String(spec.T), spec.name, needsForce(spec) ? '!' : '', spec.purpose]),
  );
  printLines(['', '! needs --force. `ugv send --list NAME` shows the fields of a command.']);
}

export function explainCommand(spec: CommandSpec, json: boolean): void {
  if (json) {
    printJson(toJson(spec));
    return;
  }
  const { fields = {}, risks = [] } = spec;
  printLines([`${titleOf(spec)}: ${spec.purpose}.`, usageOf(spec)]);
  printTable(Object.entries(fields).map(([key, field]) => ['', key, describeField(field)]));
  printLines(risks.map((risk) => `It ${RISKS[risk]}.`));
}
