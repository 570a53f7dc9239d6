import type { Session } from '../session/session';

/** The session of a board that is set up. Throws a Refusal when there is none. */
export type Board = () => Session;

export function line(command: Record<string, number | string>): string {
  return `${JSON.stringify(command)}\n`;
}
