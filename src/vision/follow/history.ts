const KEPT_SECONDS = 3;
/** The newest sample stands for this long. A stamp may also fall this far before the oldest. */
const REACH = 0.3;

/** The last few seconds of some numbers, to be read at a picture's time. */
export class History<Name extends string> {
  private samples: { time: number; values: Record<Name, number> }[] = [];

  get latest(): Record<Name, number> | undefined {
    return this.samples.at(-1)?.values;
  }

  add(time: number, values: Record<Name, number>): void {
    // Also drops the future, which a date that was set back leaves behind.
    this.samples = this.samples.filter((old) => old.time < time && old.time > time - KEPT_SECONDS);
    this.samples.push({ time, values });
  }

  at(time: number): Record<Name, number> | undefined {
    const before = this.samples.findLast((sample) => sample.time <= time);
    const after = this.samples.find((sample) => sample.time > time);
    if (!before || !after) {
      const only = before ?? after;
      return only && Math.abs(only.time - time) <= REACH ? only.values : undefined;
    }
    const share = (time - before.time) / (after.time - before.time);
    const values = { ...before.values };
    for (const name of Object.keys(values) as Name[]) {
      values[name] += share * (after.values[name] - values[name]);
    }
    return values;
  }

  /** Whether any of the numbers has ranged over more than `amount` since then. */
  changedSince(time: number, amount: number): boolean {
    const recent = this.samples.filter((sample) => sample.time >= time);
    return (Object.keys(this.latest ?? {}) as Name[]).some((name) => {
      const series = recent.map(({ values }) => values[name]);
      return Math.max(...series) - Math.min(...series) > amount;
    });
  }
}
