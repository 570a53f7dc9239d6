import type { Velocity } from '../robot/drive';

/** A step on a command's way from the limits to the base. No stop passes through one. */
export interface CommandStep {
  /** Called for each command and each repeat of it, but never with a zero. */
  adjust(velocity: Velocity, now: number): Velocity;
  /** The wheels have been stopped, by a zero, by an earlier step or for any other reason. */
  rest?(): void;
}

/** Answers why a command that is not zero must not be obeyed, if there is a reason. */
export type Interlock = (wanted: Velocity) => string | undefined;
