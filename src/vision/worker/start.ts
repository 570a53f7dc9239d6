import { fork } from 'node:child_process';
import { projectFile } from '../../project';
import type { Report, StartWorker } from './protocol';

export const startWorkerProcess: StartWorker = (onReport) => {
  const child = fork(projectFile('dist/vision/worker/main.js'), {
    serialization: 'advanced',
    execArgv: [],
  });
  let isOver = false;
  const end = (how: string): void => {
    if (!isOver) onReport({ kind: 'ended', how });
    isOver = true;
  };
  child.on('message', (report: Report) => isOver || onReport(report));
  child.on('error', ({ message }) => end(message));
  child.on('exit', (code, signal) => end(signal ?? `exit code ${String(code)}`));
  return {
    // A failed write is followed by the exit, which says more.
    send: (order) => void child.send(order, () => undefined),
    stop() {
      isOver = true;
      child.kill('SIGKILL');
    },
  };
};
