/** A linear Kalman filter over a few named states, changed one scalar at a time. */
export class Kalman<Name extends string> {
  private readonly names: Name[];
  private readonly state: Record<Name, number>;
  private readonly covariance = {} as Record<Name, Record<Name, number>>;
  private readonly gain: Record<Name, number>;

  /** Every state begins at zero, with this variance. */
  constructor(variances: Record<Name, number>) {
    this.names = Object.keys(variances) as Name[];
    this.state = { ...variances };
    this.gain = { ...variances };
    for (const name of this.names) this.covariance[name] = { ...variances };
    for (const name of this.names) this.reset(name, 0, variances[name]);
  }

  value(name: Name): number {
    return this.state[name];
  }

  variance(name: Name): number {
    return this.covariance[name][name];
  }

  /** What `name` would be if `given` were measured as zero with this variance. */
  valueIfZero(name: Name, given: Name, variance: number): number {
    const share = this.covariance[name][given] / (this.variance(given) + variance);
    return this.value(name) - share * this.value(given);
  }

  /** Forgets all that was known of a state. */
  reset(name: Name, value: number, variance: number): void {
    const { covariance } = this;
    for (const other of this.names) covariance[name][other] = covariance[other][name] = 0;
    covariance[name][name] = variance;
    this.state[name] = value;
  }

  shift(name: Name, amount: number): void {
    this.state[name] = this.value(name) + amount;
  }

  blur(name: Name, variance: number): void {
    this.addCovariance(name, name, variance);
  }

  /** `name` grows by `factor` times `source`. */
  accumulate(name: Name, source: Name, factor: number): void {
    if (factor === 0) return;
    const { names, covariance } = this;
    this.shift(name, factor * this.value(source));
    for (const other of names) this.addCovariance(name, other, factor * covariance[source][other]);
    for (const other of names) this.addCovariance(other, name, factor * covariance[other][source]);
  }

  /** Takes a measurement of the sum of some states, unless it lies over `gate` deviations off. */
  measure(summed: readonly Name[], measured: number, variance: number, gate = Infinity): boolean {
    const { names, covariance, gain } = this;
    const sumOf = (row: Record<Name, number>): number =>
      summed.reduce((sum, name) => sum + row[name], 0);
    for (const name of names) gain[name] = sumOf(covariance[name]);
    const surprise = measured - sumOf(this.state);
    const spread = variance + sumOf(gain);
    if (surprise ** 2 > gate ** 2 * spread) return false;
    for (const name of names) {
      const share = gain[name] / spread;
      this.shift(name, share * surprise);
      for (const other of names) this.addCovariance(name, other, -share * gain[other]);
    }
    return true;
  }

  private addCovariance(row: Name, column: Name, amount: number): void {
    const before: number = this.covariance[row][column];
    this.covariance[row][column] = before + amount;
  }
}
