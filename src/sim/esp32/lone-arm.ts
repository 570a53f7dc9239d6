import { parseCommand } from './firmware/json-in';
import { formatJson } from './firmware/json-out';

const HOME = { x: 310.16, y: 0, z: 236.82, b: 0, s: 0, e: 1.5708, t: 3.1416 };
/** T:0 drops its torque, and T:1, a base's wheel command, changes its tool and sends it home. */
const MOVING = [0, 1, 100, 101, 102, 103, 104, 1041, 106, 110, 121, 122, 123];

/** A stand-alone RoArm-M2, as far as a search for a base can tell: silent until it is asked. */
export class LoneArm {
  moved = false;
  private unread = '';

  constructor(private readonly transmit: (text: string) => void) {}

  receive(text: string): void {
    const lines = (this.unread + text).split('\n');
    this.unread = lines.pop() ?? '';
    for (const line of lines) {
      const type = parseCommand(line)?.integer('T');
      if (type === undefined) continue;
      this.transmit(`${line}\n\r\n`);
      if (type === 105) this.transmit(`${formatJson({ T: 1051, ...HOME })}\r\n`);
      this.moved ||= MOVING.includes(type);
    }
  }
}
