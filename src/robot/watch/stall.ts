/** Totals step by 1 cm, and a held wheel can tremble across one step. */
const PROGRESS_METRES = 0.015;
/** A slow start takes a few centimetres' worth of command before the speed control moves the wheel. */
const STALLED = { seconds: 1, metres: 0.07 };
/** By then the speed control is at full power. */
const LASTING = { seconds: 3, metres: 0.13 };

/** Notices that a wheel stands although it is told to roll. */
export class Stall {
  private direction = 0;
  private progress = 0;
  private owed = { seconds: 0, metres: 0 };

  get stalled(): boolean {
    return this.owes(STALLED);
  }

  get lasting(): boolean {
    return this.owes(LASTING);
  }

  update(command: number, moved: number, seconds: number): void {
    this.progress += moved;
    if (Math.sign(command) !== this.direction || Math.abs(this.progress) >= PROGRESS_METRES) {
      this.direction = Math.sign(command);
      this.forgive();
      return;
    }
    this.owed.seconds += seconds;
    this.owed.metres += Math.abs(command) * seconds;
  }

  forgive(): void {
    this.progress = this.owed.seconds = this.owed.metres = 0;
  }

  private owes({ seconds, metres }: typeof STALLED): boolean {
    return this.owed.seconds >= seconds && this.owed.metres >= metres;
  }
}
