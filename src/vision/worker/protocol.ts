// What the node and its worker say to each other.
import type { Task } from '../../config/table/vision';
import type { Detection, Settings } from '../detection';
import type { Size } from '../image/jpeg';
import type { Lens } from '../lens';

export interface Look {
  kind: 'look';
  jpeg: Uint8Array;
  /** In the order in which they are to run. */
  tasks: Task[];
  settings: Settings;
  lens: Lens | undefined;
  /** Tasks for which this picture does not continue the one before. */
  cut: Task[];
  annotate: boolean;
}

export type Order = { kind: 'open'; task: Task; settings: Settings } | Look;

export type Report =
  | { kind: 'preparing' | 'failed'; task: Task; text: string }
  | { kind: 'ready'; task: Task }
  | { kind: 'seen'; task: Task; detections: Detection[]; size: Size }
  /** Ends every look. `fault` is about the picture. */
  | { kind: 'done'; annotated?: Uint8Array; fault?: string }
  | { kind: 'ended'; how: string };

export interface Worker {
  send(order: Order): void;
  /** Nothing is reported afterwards. */
  stop(): void;
}

export type StartWorker = (onReport: (report: Report) => void) => Worker;
