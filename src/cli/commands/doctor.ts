import { Command } from 'commander';

import { checkLidar } from '../doctor/lidar-checkup';
import { checkJetbot, checkTransport, checkWaveshare } from '../doctor/checkup';
import { refuseToOverwrite, writeFound } from '../doctor/found-parameters';
import { checkGamepad } from '../doctor/gamepad-checkup';
import { AS_JSON, printJson, printTable } from '../../toolbox/output';
import { defineTool } from '../tool';

const FAULT = 1;
const NO_LINK = 3;

interface Options {
  json?: boolean;
  write?: string;
}

export function createCommand(): Command {
  const doctor = new Command('doctor')
    .description(
      'Find the board and the lidar, check them and this computer, and give each cure. It moves nothing.',
    )
    .option('--write <FILE>', 'also write a new parameter file for what was found')
    .option(...AS_JSON);
  const examples = ['ugv doctor --write robot.yaml', 'ugv doctor -p port:=/dev/ttyUSB0 --json'];
  return defineTool<Options>(doctor, examples, async ({ parameters, options }) => {
    if (options.write !== undefined) refuseToOverwrite(options.write);
    const isJetbot = parameters.get('model') === 'jetbot_mini' && !parameters.get('sim');
    const board = isJetbot ? checkJetbot(parameters) : await checkWaveshare(parameters);
    const boardPort = board.find(({ name }) => name === 'port')?.values?.path;
    const lidar = await checkLidar(parameters, boardPort?.toString());
    const checks = [
      ...board,
      ...lidar,
      ...(await checkGamepad(parameters)),
      checkTransport(parameters),
    ];

    const errors = checks.filter(({ level }) => level === 'error');
    if (options.json) printJson({ ok: errors.length === 0, checks });
    else printTable(checks.map(({ level, name, message }) => [level, name, message]));
    if (options.write !== undefined) writeFound(options.write, checks, parameters);
    if (errors.length === 0) return;
    process.exitCode = errors.some(({ name }) => name === 'port') ? NO_LINK : FAULT;
  });
}
