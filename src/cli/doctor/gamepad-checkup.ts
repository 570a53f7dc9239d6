import type { Health } from '../../base/base';
import type { DriverParameters } from '../../config/table/driver';
import { findGamepads, GamepadFault, openGamepad, type Pad } from '../../gamepad/joystick';
import { AXES, BUTTONS } from '../../gamepad/layout';
import { layoutOf } from '../../node/gamepad/controls';
import { sleep } from '../../robot/clock';
import { HOST_ROOT } from '../../serial';
import { systemClock } from '../system-clock';

/** For the pad's state to arrive. */
const LISTENING_SECONDS = 0.3;

/** What the gamepad reads at this moment. Nothing if there is none, and none is wanted. */
export async function checkGamepad(parameters: DriverParameters): Promise<Health[]> {
  const device = parameters.get('gamepad.device');
  const isWanted = device.toLowerCase() !== 'none';
  if (!isWanted && findGamepads(HOST_ROOT).length === 0) return [];
  let pad: Pad | undefined;
  try {
    pad = openGamepad(isWanted ? device : 'auto', HOST_ROOT);
    await sleep(systemClock, LISTENING_SECONDS);
    pad.poll();
    const hint = isWanted ? '' : ' To drive with it, set gamepad.device:=auto.';
    const message = `${pad.name} on ${pad.path}. ${describeState(pad, parameters)}${hint}`;
    return [{ name: 'gamepad', level: 'ok', message, values: { path: pad.path } }];
  } catch (error) {
    if (!(error instanceof GamepadFault)) throw error;
    return [{ name: 'gamepad', level: 'warn', message: error.message }];
  } finally {
    pad?.close();
  }
}

function describeState(pad: Pad, parameters: DriverParameters): string {
  const layout = layoutOf(pad, parameters);
  const label = (controls: readonly (keyof typeof layout)[], number: number): string => {
    const control = controls.find((name) => layout[name] === number);
    return control ? `${number} (${control})` : String(number);
  };
  const axes = pad.axes.flatMap(
    (value = 0, number) => `${label(AXES, number)} ${value.toFixed(2)}`,
  );
  const held = pad.buttons.flatMap((isDown, number) => (isDown ? label(BUTTONS, number) : []));
  return `Axes: ${axes.join(', ') || 'none'}. Buttons held: ${held.join(', ') || 'none'}.`;
}
