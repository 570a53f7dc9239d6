/** A table of a FlatBuffer. Fields go by their place in the schema, and an absent one is zero. */
export class Table {
  static root(file: Buffer): Table {
    return new Table(file, file.readUInt32LE(0));
  }

  private constructor(
    private readonly file: Buffer,
    private readonly start: number,
  ) {}

  byte(field: number): number {
    const at = this.find(field);
    return at && this.file.readUInt8(at);
  }

  integer(field: number): number {
    const at = this.find(field);
    return at && this.file.readInt32LE(at);
  }

  table(field: number): Table | undefined {
    const at = this.find(field);
    return at ? new Table(this.file, this.follow(at)) : undefined;
  }

  tables(field: number): Table[] {
    return this.list(field, 4, (at) => new Table(this.file, this.follow(at)));
  }

  /** `size` is each one's bytes. Only those of four have a sign. */
  integers(field: number, size = 4): number[] {
    const { file } = this;
    return this.list(field, size, (at) =>
      size === 4 ? file.readInt32LE(at) : file.readUIntLE(at, size),
    );
  }

  bytes(field: number): Buffer {
    const [first, count] = this.vector(field);
    return this.file.subarray(first, first + count);
  }

  private list<Item>(field: number, size: number, read: (at: number) => Item): Item[] {
    const [first, length] = this.vector(field);
    return Array.from({ length }, (_, index) => read(first + size * index));
  }

  private vector(field: number): [first: number, count: number] {
    const at = this.find(field);
    return at ? [this.follow(at) + 4, this.file.readUInt32LE(this.follow(at))] : [0, 0];
  }

  private follow(at: number): number {
    return at + this.file.readUInt32LE(at);
  }

  private find(field: number): number {
    const { file, start } = this;
    const layout = start - file.readInt32LE(start);
    const slot = 4 + 2 * field;
    const offset = slot < file.readUInt16LE(layout) ? file.readUInt16LE(layout + slot) : 0;
    return offset && start + offset;
  }
}
