/** What a node remembers from one run to the next, by subject. A failure costs only a warning. */
export interface Kept {
  /** `parse` answers nothing for a value that is not of the expected shape. */
  read<Value>(subject: string, parse: (value: unknown) => Value | undefined): Value | undefined;
  /** Done before it returns, so call it while the robot stands. Nothing forgets the subject. */
  write(subject: string, value: unknown): void;
}

/** Remembers for as long as it lives. */
export class KeptInMemory implements Kept {
  private readonly values = new Map<string, unknown>();

  read<Value>(subject: string, parse: (value: unknown) => Value | undefined): Value | undefined {
    const value = this.values.get(subject);
    return value === undefined ? undefined : parse(value);
  }

  write(subject: string, value: unknown): void {
    this.values.set(subject, value);
  }
}

/** The named fields of a kept value, if every one is a finite number. */
export function numbersIn<Name extends string>(
  value: unknown,
  names: readonly Name[],
): Record<Name, number> | undefined {
  const fields = Object(value) as Record<Name, number>;
  return names.every((name) => Number.isFinite(fields[name])) ? fields : undefined;
}
