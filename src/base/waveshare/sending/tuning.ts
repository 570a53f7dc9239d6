import { FACTORY_TUNING, type Tuning } from './integrator';

const TUNING_COMMAND = /\{[^{}]*"T"\s*:\s*(?:2|138)\s*,[^{}]*\}/g;

/** The speed control's settings, as far as the commands that set them have been seen. */
export class BoardTuning {
  readonly left: Tuning = { ...FACTORY_TUNING };
  readonly right: Tuning = { ...FACTORY_TUNING };

  /** Takes note of any T:2 or T:138 in a text that the board has run. */
  observe(text: string): void {
    for (const [json] of text.matchAll(TUNING_COMMAND)) {
      const field = (name: string): number =>
        Number(new RegExp(`"${name}"\\s*:\\s*([-+.\\de]+)`).exec(json)?.[1]) || 0;
      if (field('T') === 138) {
        this.left.ratio = Math.min(1, Math.abs(field('L')));
        this.right.ratio = Math.min(1, Math.abs(field('R')));
      } else {
        this.left.p = this.right.p = field('P');
        this.left.i = this.right.i = field('I');
      }
    }
  }
}
