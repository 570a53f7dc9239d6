import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import type { Domain } from './domain';
import { IS_SOURCED, NEWEST_INSTALLED } from './find-ros';
import { run, start } from './process';
import { until } from './until';

/** The environment that sourcing a setup file gives. */
export function sourced(setupFile: string, env = process.env): NodeJS.ProcessEnv {
  const script = 'source "$0" >&2 && "$1" -p "JSON.stringify(process.env)"';
  return JSON.parse(
    execFileSync('bash', ['-c', script, setupFile, process.execPath], { env, encoding: 'utf8' }),
  );
}

function findRos() {
  if (IS_SOURCED) return process.env;
  return NEWEST_INSTALLED ? sourced(`${NEWEST_INSTALLED}/setup.bash`) : undefined;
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

/** How `ros2` ends when its one look at the graph came before discovery was done. */
const LOOKED_TOO_SOON =
  /Node not found|Unable to find node|Unknown topic|Could not determine the type/;

/** Runs the real `ros2` to its end, and again if it has not found the node or topic that is named. */
export function ros2(domain: Pick<Domain, 'env'>, args: string[], env = ROS_ENV) {
  return until(`ros2 ${args.join(' ')} to find what it names`, async () => {
    const result = await run('ros2', withoutDaemon(args), {
      env: { ...env, ...domain.env, PYTHONUNBUFFERED: '1' },
    });
    return LOOKED_TOO_SOON.test(result.output) ? undefined : result;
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
