import type { WebSocket } from 'ws';
import type { Limits } from '../limits';
import { Calls } from './calls';
import { Connection } from './connection';
import type { Directory } from './directory';
import { Goals } from './goals';
import type { Peer } from './peer';
import { Publications } from './publications';
import { Rate } from './rate';
import { idIn, nameIn, parseOperation, Refusal, type Operation } from './request';
import { Subscriptions } from './subscriptions';

const STATUS_LEVELS = ['none', 'error', 'warning', 'info'];
const STATUSES_PER_SECOND = 20;
const COMPLAINTS_PER_CLIENT = 5;

type Handler = (operation: Operation) => void;

/** One client's side of the rosbridge v2 protocol. */
export class Client implements Peer {
  readonly connection: Connection;
  private readonly subscriptions = new Subscriptions(this);
  private readonly publications = new Publications(this);
  private readonly calls = new Calls(this);
  private readonly goals = new Goals(this);
  private readonly complaints = new Set<string>();
  private readonly statusRate = new Rate(STATUSES_PER_SECOND);
  private readonly rate: Rate;
  private statusLevel = 'warning';

  /** These may be stops, so they decide for themselves whether the rate applies. */
  private readonly urgent = new Map<string, Handler>([
    ['publish', (operation) => this.publications.publish(operation)],
    ['unadvertise', (operation) => this.publications.unadvertise(operation)],
    ['call_service', (operation) => this.calls.call(operation)],
    ['send_action_goal', (operation) => this.goals.send(operation)],
    ['cancel_action_goal', (operation) => this.goals.cancel(operation)],
  ]);
  private readonly ordinary = new Map<string, Handler>([
    ['advertise', (operation) => this.publications.advertise(operation)],
    ['subscribe', (operation) => this.subscriptions.subscribe(operation)],
    ['unsubscribe', (operation) => this.subscriptions.unsubscribe(operation)],
    ['set_level', (operation) => this.setLevel(nameIn(operation, 'level'))],
  ]);

  constructor(
    socket: WebSocket,
    readonly directory: Directory,
    readonly limits: Limits,
    private readonly log: (warning: string) => void,
  ) {
    this.rate = new Rate(limits.messagesPerSecond);
    this.connection = new Connection(socket, limits, {
      mustRead: () => !this.subscriptions.isEmpty,
      onText: (text) => this.receive(text),
      onRoom: () => {
        this.goals.review();
        this.subscriptions.resume();
      },
      onLate: () => {
        if (this.publications.isDriving) {
          this.complain(
            `fell silent for ${limits.lateMs / 1000} s while it drove, so the robot was stopped. It should repeat its command ten times a second, and read what it has subscribed to.`,
          );
        }
        this.publications.halt();
      },
      onTick: () => this.goals.review(),
      onClose: (reason) => {
        this.publications.close();
        this.goals.cancelAll();
        this.subscriptions.close();
        if (reason) this.complain(`was dropped: ${reason}.`);
      },
    });
  }

  spend(): void {
    if (this.rate.allows()) return;
    throw new Refusal(`More than ${this.limits.messagesPerSecond} messages a second. Send fewer.`);
  }

  warn(operation: Operation, text: string): void {
    this.report('warning', operation, text);
  }

  complain(text: string): void {
    if (this.complaints.has(text) || this.complaints.size >= COMPLAINTS_PER_CLIENT) return;
    this.complaints.add(text);
    this.log(`A rosbridge client ${text}`);
  }

  private receive(text: string): void {
    const operation = parseOperation(text);
    if (!operation) {
      // It may have been meant as a stop. Python, for one, writes NaN into its JSON.
      this.publications.halt();
      this.goals.cancelAll();
      this.refuse({}, 'A message must be a JSON object with an "op".');
      return;
    }
    try {
      this.perform(operation);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.refuse(operation, error.message);
    }
  }

  private perform(operation: Operation): void {
    const op = nameIn(operation, 'op');
    if (!this.urgent.has(op)) this.spend();
    const handler = this.urgent.get(op) ?? this.ordinary.get(op);
    if (!handler) {
      const known = [...this.urgent.keys(), ...this.ordinary.keys()];
      throw new Refusal(`"${op}" is not supported. Use one of ${known.join(', ')}.`);
    }
    handler(operation);
  }

  /** A script that only sends never reads its statuses. The quotes keep its words on one line. */
  private refuse(operation: Operation, reason: string): void {
    this.report('error', operation, reason);
    this.complain(`was refused: ${JSON.stringify(reason)}`);
  }

  private setLevel(level: string): void {
    if (!STATUS_LEVELS.includes(level)) {
      throw new Refusal(`"level" must be one of ${STATUS_LEVELS.join(', ')}.`);
    }
    this.statusLevel = level;
  }

  private report(level: 'error' | 'warning', operation: Operation, msg: string): void {
    const isWanted = STATUS_LEVELS.indexOf(level) <= STATUS_LEVELS.indexOf(this.statusLevel);
    if (!isWanted || !this.statusRate.allows()) return;
    this.connection.send(JSON.stringify({ op: 'status', id: idIn(operation), level, msg }));
  }
}
