import { Command } from 'commander';
import type { Log } from '../../base/base';
import { DRIVER_PARAMETERS } from '../../config/table/driver';
import { combineGraphs } from '../../graph/combine';
import type { Graph } from '../../graph/graph';
import { serveParameters } from '../../graph/parameter-services';
import type { NodeContext } from '../../node/context';
import { DriverNode } from '../../node/driver-node';
import { openBase } from '../open-base';
import { chooseTransport, openGraph } from '../open-graph';
import { openKept } from '../open-kept';
import { withParameters, type NodeOptions } from '../options';
import { systemClock as clock } from '../system-clock';

const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
/** The wheels are stopped by then. This only keeps a hung device from holding the exit up. */
const LONGEST_SHUTDOWN = 3;

const EXAMPLES = `
Example:
  ugv run --sim
  ugv run -p model:=ugv_rover -p module:=pan_tilt -p port:=/dev/ttyAMA0
  ugv run --params-file robot.yaml --ros-args -r __ns:=/robot1`;

export function createCommand(): Command {
  const command = new Command('run')
    .description('Run the driver as the ROS 2 node ugv_base, until it is interrupted.')
    .option('--sim', 'drive a simulated robot')
    .option('--status', 'show a live one-line status')
    .addHelpText('after', EXAMPLES);
  const read = withParameters(command, DRIVER_PARAMETERS, 'ugv_base');
  return command.action(({ sim, status }: { sim?: true; status?: true }) =>
    run(read({ sim }), status ?? false),
  );
}

async function run(
  { parameters, identity }: NodeOptions<typeof DRIVER_PARAMETERS>,
  withStatus: boolean,
): Promise<void> {
  const ros = await openGraph(identity, parameters);
  const log: Log = {
    info: (text) => ros.log('info', text),
    warn: (text) => ros.log('warn', text),
    error: (text) => ros.log('error', text),
  };
  // With its threads still running, a transport can crash in the exit of the process.
  process.on('exit', () => void ros.close());
  const kept = openKept(parameters, identity, log);
  const { base, lidar, truePose, trueAim } = await openBase(parameters, clock, log);
  const graphs: [Graph, ...Graph[]] = [ros];
  if (parameters.get('web.enabled')) {
    const { openWeb } = await import('../open-web');
    graphs.push(await openWeb(parameters, ros));
  }

  const context: NodeContext = {
    base,
    lidar,
    graph: combineGraphs(graphs),
    parameters,
    clock,
    kept,
  };
  const node = new DriverNode(context, graphs);
  serveParameters(ros, parameters);
  stopOnEveryExit(context, node);
  if (truePose) {
    const { publishTrueCameraPose } = await import('../../node/true-camera-pose');
    publishTrueCameraPose(context, truePose, trueAim);
  }
  if (parameters.get('gamepad.device').toLowerCase() !== 'none') {
    (await import('../open-gamepad')).attachGamepad(context, node);
  }
  if (withStatus) (await import('../status-line')).showStatus(context, node);
  log.info(`Running on the ${chooseTransport(parameters).name} transport.`);
  // A simulated board ends with this process.
  if (!parameters.get('sim')) base.remember?.(kept);
  base.start();
}

function stopOnEveryExit({ base, lidar, graph }: NodeContext, node: DriverNode): void {
  let ending = false;
  // This runs after an uncaught error too, and ahead of all else that an exit does.
  process.prependListener('exit', () => {
    base.stop();
    if (ending) return;
    node.close({ onPurpose: false });
    void base.close();
  });
  const end = async (): Promise<void> => {
    if (ending) return;
    ending = true;
    node.close();
    clock.after(LONGEST_SHUTDOWN, () => process.exit(1));
    await base.close();
    await lidar?.close();
    await graph.close();
    process.exit(0);
  };
  for (const signal of ENDING_SIGNALS) process.on(signal, () => void end());
  // After a hang-up the terminal is gone, and a write to it must not cut the shutdown short.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
}
