import type { Ports } from './wire';
import { candidatePorts } from './candidates';
import { openWire } from './open';
import { describeUser, portUsers } from './port-users';

/** `root` stands for `/` when ports are looked for, so that a test can lay out a host of its own. */
export function portsUnder(root: string): Ports {
  return {
    candidates: () => candidatePorts(root),
    open: openWire,
    otherUsers: async (path) => (await portUsers(path)).map(describeUser),
  };
}

/** Where the host's /dev, /proc, /sys and /etc are: elsewhere in some containers, and in tests. */
export const HOST_ROOT = process.env.UGV_HOST_ROOT ?? '/';

export const systemPorts: Ports = portsUnder(HOST_ROOT);
