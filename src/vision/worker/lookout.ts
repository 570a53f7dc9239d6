import type { Task } from '../../config/table/vision';
import type { Graph } from '../../graph/graph';
import type { Header } from '../../graph/messages';
import type { Clock, Timer } from '../../robot/clock';
import type { Detection, Settings } from '../detection';
import type { Size } from '../image/jpeg';
import type { Look, Report, StartWorker, Worker } from './protocol';

export interface Picture {
  header: Header;
  jpeg: Uint8Array;
  /** On the monotonic clock. */
  arrivedAt: number;
}

export interface TaskState {
  kind: 'preparing' | 'ready' | 'failed';
  text: string;
}

export interface LookoutOwner {
  settings(): Settings;
  /** Asked as the work on a picture begins. */
  circumstances(picture: Picture): Pick<Look, 'lens' | 'cut' | 'annotate'>;
  onSeen(picture: Picture, task: Task, detections: Detection[], size: Size): void;
  onAnnotated(picture: Picture, jpeg: Uint8Array): void;
}

/** The wait doubles, since a retry may be a download. */
const RETRY_SECONDS = { first: 10, longest: 600 };
const LONGEST_LOOK = 30;
/** After such a pause in a task's pictures, what it remembers is of no use. */
const LONGEST_GAP = 3;
const FAULT_LOG_SECONDS = 10;

/** The node's side of the worker. It is given one picture at a time, and always the newest. */
export class Lookout {
  readonly states = new Map<Task, TaskState>();
  /** What was wrong with the last picture. */
  fault: string | undefined;
  pictures = 0;
  private tasks: readonly Task[] = [];
  private worker: Worker | undefined;
  private current: { picture: Picture; patience: Timer } | undefined;
  private newest: Picture | undefined;
  private readonly lookedAt = new Map<Task, number>();
  private readonly logged = new Set<string>();
  private faultLoggedAt = -Infinity;
  private retry: Timer | undefined;
  private retrySeconds = RETRY_SECONDS.first;

  constructor(
    private readonly owner: LookoutOwner,
    private readonly startWorker: StartWorker,
    private readonly graph: Pick<Graph, 'log'>,
    private readonly clock: Clock,
  ) {}

  /** They run in this order. Without any the worker ends, which frees the networks' memory. */
  setTasks(tasks: readonly Task[]): void {
    if (tasks.join() === this.tasks.join()) return;
    this.tasks = tasks;
    this.logged.clear();
    this.retrySeconds = RETRY_SECONDS.first;
    // An install is left to finish.
    const isPreparing = [...this.states.values()].some(({ kind }) => kind === 'preparing');
    if (tasks.length === 0 && !isPreparing) this.stopWorker();
    this.openTasks();
  }

  offer(picture: Picture): void {
    const tasks = this.tasks.filter((task) => this.states.get(task)?.kind === 'ready');
    this.newest = this.current && picture;
    if (this.current || !this.worker || tasks.length === 0) return;
    const { cut, ...circumstances } = this.owner.circumstances(picture);
    for (const task of tasks) {
      if (picture.arrivedAt - (this.lookedAt.get(task) ?? -Infinity) > LONGEST_GAP) cut.push(task);
      this.lookedAt.set(task, picture.arrivedAt);
    }
    const giveUp = (): void => this.onEnded(`no answer for ${LONGEST_LOOK} s`);
    this.current = { picture, patience: this.clock.after(LONGEST_LOOK, giveUp) };
    const settings = this.owner.settings();
    this.worker.send({ kind: 'look', jpeg: picture.jpeg, tasks, settings, cut, ...circumstances });
  }

  close(): void {
    this.retry?.cancel();
    this.stopWorker();
  }

  private openTasks(): void {
    this.retry?.cancel();
    this.retry = undefined;
    for (const task of this.tasks) {
      const state = this.states.get(task);
      if (state && state.kind !== 'failed') continue;
      this.states.set(task, { kind: 'preparing', text: state?.text ?? 'Loading.' });
      this.worker ??= this.startWorker((report) => this.onReport(report));
      this.worker.send({ kind: 'open', task, settings: this.owner.settings() });
    }
  }

  private onReport(report: Report): void {
    const picture = this.current?.picture;
    if (report.kind === 'ended') this.onEnded(report.how);
    else if (report.kind === 'done') this.onDone(report);
    else if (report.kind !== 'seen') {
      this.setState(report.task, { text: `Running ${report.task}.`, ...report });
    } else if (picture && this.tasks.includes(report.task)) {
      this.owner.onSeen(picture, report.task, report.detections, report.size);
    }
  }

  private onDone({ annotated, fault }: Report & { kind: 'done' }): void {
    const { current, newest, clock } = this;
    current?.patience.cancel();
    this.current = undefined;
    this.fault = fault;
    if (!fault) this.pictures++;
    else if (clock.now() - this.faultLoggedAt >= FAULT_LOG_SECONDS) {
      this.faultLoggedAt = clock.now();
      this.graph.log('warn', `A picture was skipped. ${fault}`);
    }
    if (newest) this.offer(newest);
    if (current && annotated) this.owner.onAnnotated(current.picture, annotated);
  }

  private onEnded(how: string): void {
    this.stopWorker();
    const text = `The detectors' process has ended (${how}), and is started again. If this repeats, run fewer tasks, or check your own model.`;
    for (const task of this.tasks) this.setState(task, { kind: 'failed', text });
  }

  private setState(task: Task, { kind, text }: TaskState): void {
    this.states.set(task, { kind, text });
    if (!this.logged.has(text)) this.graph.log(kind === 'failed' ? 'error' : 'info', text);
    this.logged.add(text);
    if (kind !== 'failed' || this.retry) return;
    this.retry = this.clock.after(this.retrySeconds, () => this.openTasks());
    this.retrySeconds = Math.min(2 * this.retrySeconds, RETRY_SECONDS.longest);
  }

  private stopWorker(): void {
    this.worker?.stop();
    this.current?.patience.cancel();
    this.worker = this.current = this.newest = this.fault = undefined;
    this.states.clear();
  }
}
