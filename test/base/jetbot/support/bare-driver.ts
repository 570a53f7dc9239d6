// The base with no node and no ROS around it. Its argument is its parameters as JSON, and each line
// of its input names an action.
import { createInterface } from 'node:readline';
import { openJetbot } from '../../../../src/cli/open-jetbot';
import { systemClock as clock } from '../../../../src/cli/system-clock';
import { ParameterStore } from '../../../../src/config/store';
import { DRIVER_PARAMETERS } from '../../../../src/config/table/driver';
import { MODELS } from '../../../../src/robot/models';

async function main() {
  const parameters = new ParameterStore(DRIVER_PARAMETERS, JSON.parse(process.argv[2]));
  const { base } = await openJetbot({ parameters, model: MODELS.jetbot_mini, clock, log: console });
  base.on('connected', () => console.log('connected'));
  base.start();

  const actions = {
    drive: () => clock.every(base.repeatInterval, () => base.drive({ linear: 0.34, angular: 0 })),
    close: () => base.close().then(() => process.exit(0)),
  };
  for await (const line of createInterface({ input: process.stdin })) actions[line]();
}

void main();
