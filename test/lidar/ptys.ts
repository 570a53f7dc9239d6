import { bodyOf, putInRoom } from '../../src/cli/simulated-room';
import { systemClock as clock } from '../../src/cli/system-clock';
import { ParameterStore } from '../../src/config/store';
import { DRIVER_PARAMETERS } from '../../src/config/table/driver';
import { MODELS } from '../../src/robot/models';
import { boardOnPty, rawPty } from '../support/pty';

/** A UGV Rover in the room, in real time, with its board and its lidar each on a pseudo-terminal. */
export async function robotOnPtys(options: Parameters<typeof boardOnPty>[0] = {}) {
  const [cable, line] = [await boardOnPty(options), await rawPty()];
  const parameters = new ParameterStore(DRIVER_PARAMETERS);
  const device = putInRoom(bodyOf(cable.board, MODELS.ugv_rover), { parameters, clock });
  device.onTransmit((bytes) => line.write(bytes));
  return {
    ...{ cable, line, device, truth: cable.board.truth },
    ports: { port: cable.path, 'lidar.port': line.path },
    async close() {
      device.close();
      await Promise.all([cable.close(), line.close()]);
    },
  };
}
