// The process that runs the detectors. A network blocks its event loop, and a damaged one can
// crash it; neither may happen to the process that sends velocities.
import { constants, getPriority, setPriority } from 'node:os';
import { Inspector } from './inspector';
import type { Order } from './protocol';

// On busy cores the driver goes first.
setPriority(Math.min(getPriority() + 5, constants.priority.PRIORITY_LOW));
const inspector = new Inspector((report) => process.send?.(report, () => undefined));
process.on('message', (order: Order) => void inspector.obey(order));
process.on('disconnect', () => process.exit(0));
// A terminal's Ctrl-C reaches this process too, but it is the node's to end.
process.on('SIGINT', () => undefined);
