import type { Limits } from '../limits';
import type { Connection } from './connection';
import type { Directory } from './directory';
import type { Operation } from './request';

/** What the handlers of one client's operations work with. */
export interface Peer {
  directory: Directory;
  connection: Connection;
  limits: Limits;
  /** Counts one message against the client's rate, and throws a Refusal beyond it. */
  spend(): void;
  warn(operation: Operation, text: string): void;
  /** To the node's log, for a client that may not be reading. Continues "A rosbridge client". */
  complain(text: string): void;
}
