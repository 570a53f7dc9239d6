interface Described<Type> {
  default: Type;
  description: string;
  unit?: string;
  /** May be changed while the node runs. */
  live?: boolean;
  /** Never shown: not in a log, an error or a parameter service's reply. */
  secret?: boolean;
  /** A rule that type, range and choices cannot state. Answers what is wrong, and the cure. */
  check?: (value: Type) => string | undefined;
}

interface Range {
  min: number;
  max: number;
}

/** A number whose default is NaN is not set, and may be given as `.nan` too. */
export type ParameterSpec =
  | (Described<boolean> & { type: 'bool' })
  | (Described<number> & Range & { type: 'integer' | 'double' })
  | (Described<string> & { type: 'string'; choices?: readonly string[] })
  | (Described<readonly number[]> & Range & { type: 'double_array' })
  | (Described<readonly string[]> & { type: 'string_array' });

/** Declare one `as const satisfies ParameterTable`, so that `get` knows each value's type. */
export type ParameterTable = Readonly<Record<string, ParameterSpec>>;

export type ValueOf<Spec extends ParameterSpec> = Spec extends {
  choices: readonly (infer Choice)[];
}
  ? Choice
  : {
      bool: boolean;
      integer: number;
      double: number;
      string: string;
      double_array: readonly number[];
      string_array: readonly string[];
    }[Spec['type']];

export type Value = ValueOf<ParameterSpec>;

export type Values<Table extends ParameterTable> = {
  readonly [Name in keyof Table]?: ValueOf<Table[Name]>;
};

/** A node's checked parameter values. */
export interface Parameters<Table extends ParameterTable> {
  get<Name extends keyof Table & string>(name: Name): ValueOf<Table[Name]>;
  /** False while the value is only the table's default. */
  isGiven(name: keyof Table & string): boolean;
  /** Called after live parameters have changed. */
  onChange(listener: (names: readonly string[]) => void): void;
}

/** Bad parameters or arguments. The message names the place and the cure. */
export class ConfigError extends Error {
  readonly exitCode = 2;
}
