import { ERASE_LINE, redirectLines } from '../graph/terminal';
import type { NodeContext } from '../node/context';
import type { DriverNode } from '../node/driver-node';
import { chargeAt } from '../robot/battery';
import { DEGREE } from '../robot/geometry';

const SECONDS = { terminal: 0.25, log: 2 };

function describe({ base, parameters }: NodeContext, node: DriverNode): string {
  if (!base.robot) return 'not connected';
  const { applied, emergencyStopped } = node.driving;
  const { x, y, yaw } = node.odometry.odometry.pose;
  const volts = node.battery.restingVolts;
  const troubles = node.diagnostics.latest.filter(({ level }) => level !== 'ok');
  const state = troubles.length > 0 ? `check ${troubles.map(({ name }) => name).join(', ')}` : 'ok';
  return [
    base.robot.model.title + (parameters.get('sim') ? ' (sim)' : ''),
    emergencyStopped ? 'EMERGENCY STOP' : state,
    `${applied.linear.toFixed(2)} m/s ${applied.angular.toFixed(2)} rad/s`,
    `${x.toFixed(2)}, ${y.toFixed(2)} m ${Math.round(yaw / DEGREE)}°`,
    Number.isNaN(chargeAt(volts)) ? 'no battery' : `${volts.toFixed(1)} V`,
  ].join(' | ');
}

/** Keeps one line up to date under the log, or without a terminal, prints it when it changes. */
export function showStatus(context: NodeContext, node: DriverNode): void {
  const { stdout, stderr } = process;
  let shown = '';
  const draw = (): boolean => stdout.write(ERASE_LINE + shown.slice(0, (stdout.columns || 80) - 1));
  if (stdout.isTTY) {
    redirectLines((line) => {
      stdout.write(ERASE_LINE);
      stderr.write(`${line}\n`);
      draw();
    });
    process.on('exit', () => stdout.write('\n'));
  }
  context.clock.every(stdout.isTTY ? SECONDS.terminal : SECONDS.log, () => {
    const status = describe(context, node);
    const hasChanged = status !== shown;
    shown = status;
    // Another node's log line may have erased it.
    if (stdout.isTTY) draw();
    else if (hasChanged) stdout.write(`${status}\n`);
  });
}
