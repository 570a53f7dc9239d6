import type { DriverParameters } from '../../config/table/driver';
import type { Pad } from '../../gamepad/joystick';
import { AXES, BUTTONS, type Axis, type Button, type Layout } from '../../gamepad/layout';

/** The pad's usual layout, with the numbers that the owner gave. */
export function layoutOf({ layout: usual }: Pad, parameters: DriverParameters): Layout {
  const given = [
    ...AXES.map((axis) => [axis, parameters.get(`gamepad.axis.${axis}`)] as const),
    ...BUTTONS.map((button) => [button, parameters.get(`gamepad.button.${button}`)] as const),
  ];
  return { ...usual, ...Object.fromEntries(given.filter(([, number]) => number >= 0)) };
}

/** A pad's sticks and buttons, by what they are for. */
export class Controls {
  private readonly layout: Layout;
  /** An axis counts once it was seen centred: a trigger rests at one end, and so may a bad stick. */
  private readonly trusted = new Set<Axis>();
  private pressed: number[] = [];

  constructor(
    readonly pad: Pad,
    private readonly parameters: DriverParameters,
  ) {
    this.layout = layoutOf(pad, parameters);
  }

  /** The axes that have been off centre ever since the pad was found. */
  get stuck(): Axis[] {
    return AXES.filter((axis) => !this.trusted.has(axis) && this.travel(axis));
  }

  poll(): void {
    this.pressed = this.pad.poll();
    for (const axis of AXES) if (this.travel(axis) === 0) this.trusted.add(axis);
  }

  /** -1 to 1, positive up and to the left. */
  stick(axis: Axis): number {
    return (this.trusted.has(axis) && this.travel(axis)) || 0;
  }

  isHeld(button: Button): boolean {
    return this.pad.buttons[this.layout[button]] ?? false;
  }

  /** Since the poll before. */
  wasPressed(button: Button): boolean {
    return this.pressed.includes(this.layout[button]);
  }

  private travel(axis: Axis): number | undefined {
    const value = this.pad.axes[this.layout[axis]];
    if (value === undefined) return undefined;
    const deadZone = this.parameters.get('gamepad.dead_zone');
    const beyond = Math.abs(value) - deadZone;
    return beyond > 0 ? (-Math.sign(value) * beyond) / (1 - deadZone) : 0;
  }
}
