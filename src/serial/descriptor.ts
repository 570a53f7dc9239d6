// serialport's native layer, without the port object above it. That makes a new Poller for each
// opening and never frees it, and a search reopens a silent port every few seconds for ever.
// These two files are not its public face, which is why package.json names an exact version.
import * as bindings from '@serialport/bindings-cpp/dist/load-bindings';
import { Poller } from '@serialport/bindings-cpp/dist/poller';

const { asyncOpen, asyncFlush, asyncClose } = bindings as unknown as {
  asyncOpen: (path: string, settings: object) => Promise<number>;
  asyncFlush: (fd: number) => Promise<void>;
  asyncClose: (fd: number) => Promise<void>;
};

const RAW_8N1 = { dataBits: 8, parity: 'none', stopBits: 1, vmin: 1, vtime: 0 };
const NO_FLOW_CONTROL = { rtscts: false, xon: false, xoff: false, xany: false };

/** A stopped Poller knows only a number, so it serves whichever port is given that number next. */
const pollers = new Map<number, Poller>();

export interface Descriptor {
  fd: number;
  /** Must be stopped, and have no listeners left, before `close`. */
  poller: Poller;
  /** Discards what has not been sent or read. */
  flush(): Promise<void>;
  close(): Promise<void>;
}

/** Opens a port, locked and non-blocking. */
export async function openDescriptor(path: string, baudRate: number): Promise<Descriptor> {
  const settings = { ...RAW_8N1, ...NO_FLOW_CONTROL, baudRate, lock: true, hupcl: false };
  const fd = await asyncOpen(path, settings);
  const poller = pollers.get(fd) ?? new Poller(fd);
  pollers.set(fd, poller);
  return { fd, poller, flush: () => asyncFlush(fd), close: () => asyncClose(fd) };
}
