import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export class Interrupted extends Error {
  readonly exitCode: number;

  constructor(signal: (typeof SIGNALS)[number] | 'SIGPIPE') {
    super('Interrupted.');
    this.exitCode = 128 + constants.signals[signal];
  }
}

/**
 * Turns the first signal into an Interrupted error, so that a tool can stop the robot and tidy up.
 * A second one exits at once, through the exit handlers.
 */
export function catchInterruptions(): AbortController {
  const controller = new AbortController();
  for (const name of SIGNALS) {
    process.on(name, () => {
      const error = new Interrupted(name);
      if (controller.signal.aborted) process.exit(error.exitCode);
      controller.abort(error);
    });
  }
  // The reader has gone, as in `ugv monitor | head`.
  process.stdout.on('error', () => controller.abort(new Interrupted('SIGPIPE')));
  return controller;
}
