import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import type { Domain } from './domain';
import { run, start } from './process';

/** The environment that sourcing a setup file gives. */
export function sourced(setupFile: string, env = process.env): NodeJS.ProcessEnv {
  const script = 'source "$0" >&2 && "$1" -p "JSON.stringify(process.env)"';
  return JSON.parse(
    execFileSync('bash', ['-c', script, setupFile, process.execPath], { env, encoding: 'utf8' }),
  );
}

function findRos() {
  if (process.env.AMENT_PREFIX_PATH && process.env.ROS_DISTRO) return process.env;
  const prefix = (existsSync('/opt/ros') ? readdirSync('/opt/ros') : [])
    .sort()
    .map((distro) => `/opt/ros/${distro}`)
    .findLast((folder) => existsSync(`${folder}/setup.bash`) && existsSync(`${folder}/bin/ros2`));
  return prefix ? sourced(`${prefix}/setup.bash`) : undefined;
}

/** The environment of the ROS 2 that is sourced, or else installed under /opt/ros. */
export const ROS_ENV = findRos();

export const NO_ROS_ENV = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(ROS_|AMENT_|COLCON_|RMW_|LD_LIBRARY_PATH$)/.test(name),
  ),
);

export function hasRosPackage(name: string) {
  const prefixes = ROS_ENV?.AMENT_PREFIX_PATH?.split(':') ?? [];
  return prefixes.some((prefix) =>
    existsSync(`${prefix}/share/ament_index/resource_index/packages/${name}`),
  );
}

/** Runs where ROS 2 and the named packages are present, and is reported as skipped elsewhere. */
export function describeWithRos(name: string, body: () => void, packages: string[] = []) {
  const missing = ROS_ENV ? packages.filter((wanted) => !hasRosPackage(wanted)) : ['ROS 2'];
  if (missing.length === 0) describe(name, body);
  else describe.skip(`${name} (skipped: no ${missing.join(', ')})`, body);
}

/** For what Iron brought: type hashes and descriptions, discovery ranges and static peers. */
export function describeAfterHumble(name: string, body: () => void) {
  describeWithRos(name, body, ['type_description_interfaces']);
}

export const TRANSPORTS = ['embedded', 'rclnodejs'] as const;
export type TransportName = (typeof TRANSPORTS)[number];

/** A `describe` for each transport. That of rclnodejs is skipped without ROS 2. */
export function describeEachTransport(name: string, body: (transport: TransportName) => void) {
  describe(`${name}, on embedded`, () => body('embedded'));
  describeWithRos(`${name}, on rclnodejs`, () => body('rclnodejs'));
}

/** What makes a node choose that transport by itself. */
export function transportEnv(transport: TransportName, domain: Pick<Domain, 'env'>) {
  return { ...(transport === 'embedded' ? NO_ROS_ENV : ROS_ENV), ...domain.env };
}

/** The commands that would otherwise leave a daemon behind. */
const USES_DAEMON = /^(node|param|topic (echo|list|info|type)|service (list|type)) /;

function withoutDaemon(args: string[]) {
  return USES_DAEMON.test(`${args.join(' ')} `)
    ? [...args, '--no-daemon', '--spin-time', '2']
    : args;
}

/** Runs the real `ros2` to its end. */
export function ros2(domain: Pick<Domain, 'env'>, args: string[], env = ROS_ENV) {
  return run('ros2', withoutDaemon(args), {
    env: { ...env, ...domain.env, PYTHONUNBUFFERED: '1' },
  });
}

export function startRos2(domain: Pick<Domain, 'env'>, args: string[], env = ROS_ENV) {
  return start('ros2', withoutDaemon(args), {
    env: { ...env, ...domain.env, PYTHONUNBUFFERED: '1' },
  });
}

/** ROS is built for the system's Python, which need not be the first on the PATH. */
export function startPython(
  domain: Pick<Domain, 'env'>,
  script: string,
  args: string[] = [],
  env = ROS_ENV,
) {
  return start('/usr/bin/python3', [script, ...args], {
    env: { ...env, ...domain.env, PYTHONUNBUFFERED: '1' },
  });
}
