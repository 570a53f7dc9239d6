import { spawnSync } from 'node:child_process';
import { basename, join } from 'node:path';
import type { Health } from '../../base/base';
import { findBrltty } from '../../serial/brltty';
import { deviceOf, hostKind, readText, type HostKind } from '../../serial/host';
import { describeUser, processIds, readProgram, type Program } from '../../serial/port-users';

const VENDOR_PROGRAM = /ugv_(pt_)?(rpi|jetson)\/app\.py|ugv_bringup\/ugv_(bringup|driver)\b/;
const RASPI_CONFIG =
  'run `sudo raspi-config`, choose Interface Options, Serial Port, answer No to the login shell ' +
  'and Yes to the hardware, and reboot';

const ENABLE_UART: Record<HostKind, string | undefined> = {
  pi: `To use the header's UART, ${RASPI_CONFIG}.`,
  pi5: "To use the header's UART, add dtparam=uart0=on to /boot/firmware/config.txt and reboot.",
  jetson: "To use the header's UART, enable it with `sudo /opt/nvidia/jetson-io/jetson-io.py`.",
  other: undefined,
};

/** What on this computer can keep the driver from its ports. `root` stands for `/`. */
export function checkHost(root: string, ports: readonly string[]): Health[] {
  const programs = processIds(root).map((pid) => readProgram(pid, root));
  const findings = [
    ...ports.map((path) => findConsole(root, path, programs)),
    findVendorProgram(programs),
    findBrltty(root),
    ports.length === 0 ? ENABLE_UART[hostKind(root)] : undefined,
  ].filter((message) => message !== undefined);
  if (findings.length === 0) {
    return [{ name: 'host', level: 'ok', message: 'No serial console, and no vendor program.' }];
  }
  return findings.map((message) => ({ name: 'host', level: 'warn', message }));
}

function findConsole(root: string, path: string, programs: Program[]): string | undefined {
  const device = deviceOf(path);
  if (!device) return undefined;
  const isThisPort = (name: string): boolean =>
    deviceOf(join(root, 'dev', name.replace(/^\/dev\//, ''))) === device;
  const bootWords = readText(root, 'proc/cmdline').split(/\s+/);
  const hasKernelConsole = bootWords.some((word) => {
    const name = /^console=(\w+)/.exec(word)?.[1];
    return name !== undefined && isThisPort(name);
  });
  const hasLogin = programs.some(({ pid, args: [program = '', ...rest] }) => {
    // systemd hands its getty the port as standard input, and names it only in the unit.
    const unit = /serial-getty@(\w+)/.exec(readText(root, `proc/${pid}/cgroup`))?.[1];
    return program.endsWith('getty') && [...rest, unit ?? '-'].some(isThisPort);
  });
  if (!hasKernelConsole && !hasLogin) return undefined;

  const kind = hostKind(root);
  let cure = `run \`sudo systemctl mask --now serial-getty@${basename(device)}\``;
  if (kind === 'jetson') cure = 'run `sudo systemctl disable --now nvgetty`, and reboot';
  if (hasKernelConsole) cure = `remove its console= from the kernel's command line, and reboot`;
  if (kind === 'pi' || kind === 'pi5') cure = RASPI_CONFIG;
  return `A serial console runs on ${path}, and garbles the link. To turn it off, ${cure}.`;
}

function findVendorProgram(programs: Program[]): string | undefined {
  const running = programs.filter(({ args }) =>
    args.slice(0, 3).some((arg) => !arg.includes(' ') && VENDOR_PROGRAM.test(arg)),
  );
  // There is no output where cron is not installed.
  const jobs = spawnSync('crontab', ['-l'], { encoding: 'utf8' }).stdout as string | null;
  const startsAtBoot = jobs
    ?.split('\n')
    .some((job) => /^\s*@/.test(job) && VENDOR_PROGRAM.test(job));
  const disable = 'Run `crontab -e` and put # before the line with app.py.';
  if (running.length === 0) {
    return startsAtBoot
      ? `Waveshare's app starts at boot and takes the port. ${disable}`
      : undefined;
  }
  return (
    `Waveshare's own software is running, and takes the port: ${running.map(describeUser).join(', ')}. ` +
    `End it with \`kill ${running.map(({ pid }) => pid).join(' ')}\`. If it starts at boot: ${disable}`
  );
}
