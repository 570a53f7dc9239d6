import type { Clock } from '../robot/clock';
import { deviceOf } from '../serial/host';
import { PortError, type Ports, type Wire, type WireListener } from '../serial/wire';

/** The board's search comes back to a port that it still wants within half a second. */
const BOARD_RETURNS_WITHIN = 1;

export interface SharingOptions {
  ports: Ports;
  clock: Pick<Clock, 'now'>;
  /** What the owner gave for each: a path, or a word such as `auto`. */
  named: { board: string; lidar: string };
  /** Names that can only lead to the board, such as the pin header's. */
  boardsOwn: readonly string[];
}

interface Listening {
  path: string;
  proven: boolean;
  opening: Promise<Wire>;
  listener: WireListener;
}

function isSame(path: string, other: string): boolean {
  return (deviceOf(path) ?? path) === (deviceOf(other) ?? other);
}

/**
 * Shares the host's ports between the board's search and the lidar's. Both use the same kind of USB
 * bridge, so no name tells them apart. A port that is named or proven belongs to its device, and at
 * any other the board has the right of way.
 */
export class PortSharing {
  readonly forBoard: Ports = {
    candidates: () => this.options.ports.candidates().filter((path) => !this.isLidars(path)),
    open: (path, baudRate, listener) => this.openForBoard(path, baudRate, listener),
    otherUsers: (path) => this.options.ports.otherUsers(path),
  };
  readonly forLidar: Pick<Ports, 'candidates' | 'open'> = {
    candidates: () => {
      const { ports, boardsOwn } = this.options;
      const isOpenToGuess = (path: string): boolean =>
        !this.isBoards(path) && !boardsOwn.some((own) => isSame(own, path));
      return ports.candidates().filter(isOpenToGuess);
    },
    open: (path, baudRate, listener) => this.openForLidar(path, baudRate, listener),
  };

  private readonly boardWantsUntil = new Map<string, number>();
  private listening: Listening | undefined;

  constructor(private readonly options: SharingOptions) {}

  /** The port that is open for the lidar has shown its checksums. */
  lidarFound(): void {
    if (this.listening) this.listening.proven = true;
  }

  private isLidars(path: string): boolean {
    const { listening, options } = this;
    if (isSame(path, options.named.board)) return false;
    return (
      isSame(path, options.named.lidar) || (!!listening?.proven && isSame(path, listening.path))
    );
  }

  private isBoards(path: string): boolean {
    const { named, clock } = this.options;
    for (const [wanted, until] of this.boardWantsUntil) {
      if (until <= clock.now()) this.boardWantsUntil.delete(wanted);
    }
    return [named.board, ...this.boardWantsUntil.keys()].some((wanted) => isSame(wanted, path));
  }

  private async openForBoard(path: string, rate: number, listener: WireListener): Promise<Wire> {
    const { ports, clock } = this.options;
    // Its list of candidates may be seconds old.
    if (this.isLidars(path)) throw new PortError('busy', `${path} is the lidar's port.`);
    const release = (): unknown =>
      this.boardWantsUntil.set(path, clock.now() + BOARD_RETURNS_WITHIN);
    this.boardWantsUntil.set(path, Infinity);
    try {
      if (this.listening && isSame(path, this.listening.path)) await this.evict(this.listening);
      return endingWith(await ports.open(path, rate, listener), release);
    } catch (error) {
      this.boardWantsUntil.delete(path);
      throw error;
    }
  }

  private async openForLidar(path: string, rate: number, listener: WireListener): Promise<Wire> {
    if (this.isBoards(path)) throw new PortError('busy', `${path} is the board's port.`);
    const opening = this.options.ports.open(path, rate, listener);
    const release = (): void => (this.listening = undefined);
    this.listening = { path, proven: false, opening, listener };
    try {
      return endingWith(await opening, release);
    } catch (error) {
      release();
      throw error;
    }
  }

  private async evict({ opening, listener }: Listening): Promise<void> {
    listener.lost("the board's search needs it");
    const wire = await opening.catch(() => undefined);
    await wire?.close();
  }
}

function endingWith(wire: Wire, release: () => unknown): Wire {
  const close = wire.close.bind(wire);
  wire.close = () => close().finally(release);
  return wire;
}
