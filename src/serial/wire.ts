/** An open serial line. */
export interface Wire {
  /**
   * Hands the text to the kernel before it returns, and queues nothing. Never throws: a failed or
   * partial write ends the wire through `lost`.
   */
  write(text: string): void;
  /** Leaves what arrives in the kernel until `resume`. Absent where nothing would be saved. */
  pause?(): void;
  resume?(): void;
  close(): Promise<void>;
}

export interface WireListener {
  data(bytes: Buffer): void;
  /** The device went away and the wire is closed. Called at most once, and not for `close`. */
  lost(reason: string): void;
}

export type PortFault = 'missing' | 'permission' | 'busy' | 'not_serial' | 'failed';

/** A port could not be opened. The message names the cause and the cure. */
export class PortError extends Error {
  readonly exitCode = 3;

  constructor(
    readonly fault: PortFault,
    message: string,
  ) {
    super(message);
  }
}

/** The host's serial ports, or a simulator in their place. */
export interface Ports {
  /** The ports that `port:=auto` tries, likeliest first. Only ones that exist now. */
  candidates(): string[];
  /** Opens exclusively, or rejects with a PortError. */
  open(path: string, baudRate: number, listener: WireListener): Promise<Wire>;
  /** Other programs that have the port open, as "name (pid N)". */
  otherUsers(path: string): Promise<string[]>;
}
