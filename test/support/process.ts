import { spawn, type SpawnOptions } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LOOPBACK_ONLY } from './domain';
import { until } from './until';

export const PROJECT = join(__dirname, '..', '..');
export const UGV = join(PROJECT, 'dist', 'cli', 'main.js');

/**
 * Starts a program in a process group of its own, with DDS kept on loopback. What it remembers
 * between runs is its own too, unless the test gives it an XDG_STATE_HOME.
 */
export function start(command: string, args: string[], options: SpawnOptions = {}) {
  const env: NodeJS.ProcessEnv = { ...(options.env ?? process.env), ...LOOPBACK_ONLY };
  const ownState = join(tmpdir(), `ugv-state-${randomUUID()}`);
  if (env.XDG_STATE_HOME === process.env.XDG_STATE_HOME) env.XDG_STATE_HOME = ownState;
  const child = spawn(command, args, { detached: true, ...options, env });
  let closed = false;
  child.on('close', () => {
    closed = true;
    rmSync(ownState, { recursive: true, force: true });
  });
  const started = {
    child,
    stdout: '',
    stderr: '',
    /** Both streams, in the order they arrived. */
    output: '',
    exited: new Promise<{ code: number | null; signal: string | null }>((resolve, reject) => {
      child.on('close', (code, signal) => resolve({ code, signal }));
      child.on('error', reject);
    }),
    async says(pattern: RegExp) {
      try {
        return await until(`${pattern} from ${command}`, () => {
          const match = pattern.exec(started.output);
          if (!match && closed) throw new Error(`${command} ended without saying ${pattern}`);
          return match;
        });
      } catch (error) {
        throw new Error(`${(error as Error).message}. It said:\n${started.output}`, {
          cause: error,
        });
      }
    },
    /** Ends the program and whatever it started. */
    async end() {
      const signalGroup = (signal: NodeJS.Signals) => {
        try {
          process.kill(-child.pid!, signal);
        } catch {
          // Already gone.
        }
      };
      signalGroup('SIGCONT');
      signalGroup('SIGINT');
      const force = setTimeout(() => signalGroup('SIGKILL'), 5000);
      await started.exited;
      clearTimeout(force);
    },
  };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream]?.setEncoding('utf8').on('data', (text) => {
      started[stream] += text;
      started.output += text;
    });
  }
  return started;
}

export type Started = ReturnType<typeof start>;

export function startUgv(args: string[], options?: SpawnOptions) {
  return start(process.execPath, [UGV, ...args], options);
}

/** Runs a program to its end. */
export async function run(command: string, args: string[], options?: SpawnOptions, input = '') {
  const started = start(command, args, options);
  started.child.stdin?.on('error', () => {}).end(input);
  const { code } = await started.exited;
  return { code, stdout: started.stdout, stderr: started.stderr, output: started.output };
}

export function runUgv(args: string[], options?: SpawnOptions, input?: string) {
  return run(process.execPath, [UGV, ...args], options, input);
}
