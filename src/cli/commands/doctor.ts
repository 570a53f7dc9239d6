import { Command } from 'commander';

import { checkLidar } from '../lidar-checkup';
import { checkJetbot, checkTransport, checkWaveshare } from '../toolbox/checkup';
import { AS_JSON, printJson, printTable } from '../toolbox/output';
import { defineTool } from '../toolbox/tool';

const FAULT = 1;
const NO_LINK = 3;

export function createCommand(): Command {
  const doctor = new Command('doctor')
    .description(
      'Find the board and the lidar, check them and this computer, and give each cure. It moves nothing.',
    )
    .option(...AS_JSON);
  const examples = ['ugv doctor', 'ugv doctor -p port:=/dev/ttyUSB0 --json'];
  return defineTool<{ json?: boolean }>(doctor, examples, async ({ parameters, options }) => {
    const isJetbot = parameters.get('model') === 'jetbot_mini' && !parameters.get('sim');
    const board = isJetbot ? checkJetbot(parameters) : await checkWaveshare(parameters);
    const boardPort = board.find(({ name }) => name === 'port')?.values?.path;
    const lidar = await checkLidar(parameters, boardPort?.toString());
    const checks = [...board, ...lidar, checkTransport(parameters)];

    const errors = checks.filter(({ level }) => level === 'error');
    if (options.json) printJson({ ok: errors.length === 0, checks });
    else printTable(checks.map(({ level, name, message }) => [level, name, message]));
    if (errors.length === 0) return;
    process.exitCode = errors.some(({ name }) => name === 'port') ? NO_LINK : FAULT;
  });
}
