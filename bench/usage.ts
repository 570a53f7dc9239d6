import { readdirSync, readFileSync } from 'node:fs';

export interface Usage {
  cpuSeconds: number;
  /** The most that was resident. A kernel that reclaims idle pages makes the present figure erratic. */
  megabytes: number;
  /** Resident now, without the pages of files. This is where a leak shows. */
  ownMegabytes: number;
  descriptors: number;
}

function read(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    // The process or thread has just ended.
    return '';
  }
}

/** A process and all that it has started. */
function familyOf(ancestor: number): string[] {
  const pids = readdirSync('/proc').filter((name) => /^\d+$/.test(name));
  const parents = pids.map(
    (pid) =>
      read(`/proc/${pid}/stat`)
        .replace(/^.*\) /s, '')
        .split(' ')[1],
  );
  const family = [String(ancestor)];
  for (const member of family) family.push(...pids.filter((_, index) => parents[index] === member));
  return family;
}

/** What a process and its descendants have used, so that a driver may be several programs. */
export function usageOf(ancestor: number): Usage {
  const usage = { cpuSeconds: 0, megabytes: 0, ownMegabytes: 0, descriptors: 0 };
  for (const pid of familyOf(ancestor)) {
    // In nanoseconds, where /proc/PID/stat counts hundredths of a second.
    for (const thread of readdirSync(`/proc/${pid}/task`)) {
      usage.cpuSeconds += Number(read(`/proc/${pid}/task/${thread}/schedstat`).split(' ')[0]) / 1e9;
    }
    const status = read(`/proc/${pid}/status`);
    usage.megabytes += Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? 0) / 1024;
    usage.ownMegabytes += Number(/RssAnon:\s*(\d+)/.exec(status)?.[1] ?? 0) / 1024;
    usage.descriptors += readdirSync(`/proc/${pid}/fd`).length;
  }
  return usage;
}
