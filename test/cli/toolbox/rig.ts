import { fakeHost } from '../../serial/fake-host';
import { sampleOf } from '../../support/extent';
import { runUgv, startUgv, type Started } from '../../support/process';
import { boardOnPty } from '../../support/pty';

export const FAMILIES = sampleOf([
  { firmware: 'ros', model: 'ugv_rover' },
  { firmware: 'general', model: 'ugv01' },
] as const);

type Options = Parameters<typeof boardOnPty>[0];

/** An environment in which a tool sees none of this machine's devices, jobs or backups. */
export function isolated(root = fakeHost()) {
  return {
    env: { ...process.env, UGV_HOST_ROOT: root, XDG_STATE_HOME: root, PATH: `${root}/bin` },
  };
}

async function openRig(options: Options) {
  const rig = await boardOnPty(options);
  const home = fakeHost();
  const started: Started[] = [];
  const words = (args: string | string[]) => [
    ...(typeof args === 'string' ? args.split(' ') : args),
    ...['-p', `port:=${rig.path}`],
  ];
  return {
    ...rig,
    home,
    truth: rig.board.truth,
    /** The T of every command that the board has read. */
    types: () => rig.lines.flatMap((line) => (line.trim() ? JSON.parse(line).T : [])),
    /** A stored file's lines, without the CRs that the firmware piles up. */
    stored: (name: string) => rig.board.truth.files[name]?.split(/\r*\n/).slice(0, -1),
    ugv: (args: string | string[], input?: string) => runUgv(words(args), isolated(home), input),
    start(args: string | string[]) {
      started.push(startUgv(words(args), isolated(home)));
      return started.at(-1)!;
    },
    async close() {
      await Promise.all(started.map((program) => program.end()));
      await rig.close();
    },
  };
}

/** These tests mostly wait for a board that runs in real time, so they run side by side. */
export function boardTest(
  name: string,
  options: Options,
  body: (rig: Awaited<ReturnType<typeof openRig>>) => Promise<void>,
) {
  test.concurrent(name, async () => {
    const rig = await openRig(options);
    try {
      await body(rig);
    } finally {
      await rig.close();
    }
  });
}

export function fileOf(...lines: string[]) {
  return lines.map((line) => `${line}\r\n`).join('');
}
