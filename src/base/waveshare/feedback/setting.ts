/** Names the file and line of the value that a path of keys and list positions leads to. */
export type Locate = (path: readonly string[]) => string;

export class MappingError extends Error {
  readonly exitCode = 2;
}

const DECIMAL_COMMA = 'write decimals with a point, as in 0.01';

/** One value of a mapping file, which knows where it stands. */
export class Setting {
  constructor(
    private readonly value: unknown,
    private readonly path: readonly string[],
    private readonly locate: Locate,
  ) {}

  fail(cure: string): never {
    const name = this.path.findLast((step) => !/^\d+$/.test(step)) ?? 'the file';
    throw new MappingError(`${this.locate(this.path)}: ${name}: ${cure}.`);
  }

  entries(): [string, Setting][] {
    const { value } = this;
    if (typeof value !== 'object' || value === null || Array.isArray(value)) {
      this.fail('write this as "name: value" pairs');
    }
    return Object.entries(value).map(([key, item]) => [key, this.child(key, item)]);
  }

  optional(key: string): Setting | undefined {
    return this.entries().find(([name]) => name === key)?.[1];
  }

  at(key: string): Setting {
    return this.optional(key) ?? this.fail(`add "${key}"`);
  }

  allowOnly(keys: readonly string[]): void {
    for (const [key, setting] of this.entries()) {
      // Between braces, `scale: 0,01` reads as `scale: 0` and a key `01`.
      if (/^\d/.test(key)) this.fail(DECIMAL_COMMA);
      if (!keys.includes(key)) setting.fail(`no such setting; use one of ${keys.join(', ')}`);
    }
  }

  list(): Setting[] {
    const { value } = this;
    if (!Array.isArray(value) || value.length === 0) this.fail('write a list of at least one item');
    return value.map((item, index) => this.child(String(index), item));
  }

  text(): string {
    return typeof this.value === 'string' && this.value ? this.value : this.fail('write a name');
  }

  number(): number {
    const { value } = this;
    if (typeof value === 'number' && Number.isFinite(value)) return value;
    if (typeof value === 'string' && /^[+-]?(\d+\.?\d*|\.\d+)$/.test(value)) return Number(value);
    const hasComma = typeof value === 'string' && /\d,\d/.test(value);
    return this.fail(hasComma ? DECIMAL_COMMA : `${JSON.stringify(value)} is not a number`);
  }

  positive(): number {
    return this.number() > 0 ? this.number() : this.fail('write a number above 0');
  }

  oneOf<Choice>(choices: readonly Choice[]): Choice {
    const { value } = this;
    const word = typeof value === 'string' ? value.toLowerCase() : undefined;
    return (
      choices.find((choice) => choice === value || String(choice) === word) ??
      this.fail(`${JSON.stringify(this.value)} is not one of ${choices.join(', ')}`)
    );
  }

  private child(key: string, value: unknown): Setting {
    return new Setting(value, [...this.path, key], this.locate);
  }
}
