import type { LogLevel, NodeIdentity } from './graph';
import { fullNodeName } from './names';

export const LOG = 'rcl_interfaces/msg/Log';

export const SEVERITY: Record<LogLevel, number> = {
  debug: 10,
  info: 20,
  warn: 30,
  error: 40,
  fatal: 50,
};

export function loggerName(identity: NodeIdentity): string {
  return fullNodeName(identity).slice(1).replaceAll('/', '.');
}
