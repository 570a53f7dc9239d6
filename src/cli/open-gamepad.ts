import { openGamepad } from '../gamepad/joystick';
import type { NodeContext } from '../node/context';
import type { DriverNode } from '../node/driver-node';
import { Gamepad } from '../node/gamepad/gamepad';
import { HOST_ROOT } from '../serial';

/** Lets the gamepad that `gamepad.device` names work the robot, whenever it is plugged in. */
export function attachGamepad(context: NodeContext, node: DriverNode, root = HOST_ROOT): void {
  const device = context.parameters.get('gamepad.device');
  const gamepad = new Gamepad(context, node, () => openGamepad(device, root));
  node.reports.push(() => gamepad.health());
}
