import type { Ports } from '../serial/wire';
import type { Esp32Board } from '../sim/esp32/board';

export const SIMULATED_PORT = 'the simulator';

/** A cable from the driver to a simulated board in the same process. */
export function simulatedPorts(board: Esp32Board): Ports {
  return {
    candidates: () => [SIMULATED_PORT],
    otherUsers: () => Promise.resolve([]),
    open(_path, _baudRate, listener) {
      // The board may answer from within a write, which a real port never does.
      const unplug = board.onTransmit(
        (bytes) => void Promise.resolve().then(() => listener.data(bytes)),
      );
      return Promise.resolve({
        write: (text) => board.receive(text),
        close: () => Promise.resolve().then(unplug),
      });
    },
  };
}
