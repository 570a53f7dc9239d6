/** First-order lags in series, each given by its time constant. */
export class Lag {
  value = 0;
  private readonly stages: { seconds: number; value: number }[];

  constructor(...timeConstants: number[]) {
    this.stages = timeConstants.map((seconds) => ({ seconds, value: 0 }));
  }

  /** Answers the mean output over `seconds`, for which `input` held. */
  follow(input: number, seconds: number): number {
    if (seconds <= 0) return this.value;
    let mean = input;
    for (const stage of this.stages) {
      const change = (mean - stage.value) * (1 - Math.exp(-seconds / stage.seconds));
      this.value = stage.value += change;
      mean -= (change * stage.seconds) / seconds;
    }
    return mean;
  }

  reset(): void {
    this.value = 0;
    for (const stage of this.stages) stage.value = 0;
  }
}
