// The part of rclnodejs that we use. Its own typings are absent where npm has left it out, and
// give errors until its messages are generated.
import { existsSync, readdirSync } from 'node:fs';
import { createRequire, Module } from 'node:module';
import { join } from 'node:path';
import { GraphError, type LogLevel } from '../graph';

export interface RclPublisher {
  publish(bytes: Buffer): void;
  readonly subscriptionCount: number;
}

export interface RclMessageClass {
  new (): object;
  type(): unknown;
}

export interface RclMessageInfo {
  /** Nanoseconds since 1970. */
  sourceTimestamp: bigint;
  publisherGid: Buffer;
}

export interface RclClient {
  isServiceServerAvailable(): boolean;
  sendRequestAsync(request: unknown, options: { signal: AbortSignal }): Promise<unknown>;
}

export interface RclLogger extends Record<LogLevel, (text: string) => void> {
  setLoggerLevel(severity: number): void;
}

export interface RclNode {
  createPublisher(type: string, topic: string, options: { qos: unknown }): RclPublisher;
  createSubscription(
    type: string,
    topic: string,
    options: { qos: unknown; isRaw: true },
    callback: (bytes: Buffer) => void,
  ): object;
  createSubscription(
    type: RclMessageClass,
    topic: string,
    options: { qos: unknown },
    callback: (message: unknown, info: RclMessageInfo) => void,
  ): object;
  destroySubscription(subscription: object): void;
  createService(
    type: string,
    name: string,
    options: { qos: unknown; enableTypedArray: boolean },
    callback: (request: unknown, response: { send(response: unknown): void }) => void,
  ): object;
  createClient(
    type: string,
    name: string,
    options: { qos: unknown; enableTypedArray: boolean },
  ): RclClient;
  getLogger(): RclLogger;
  getPublishersInfoByTopic(topic: string): { topic_type: string }[];
  spin(timeoutMilliseconds: number): void;
}

export interface Rclnodejs {
  init(context: undefined, argv: string[]): Promise<void>;
  removeSignalHandlers(): void;
  require(type: string): RclMessageClass;
  shutdown(): void;
  Node: new (name: string, namespace: string, context: undefined, options: object) => RclNode;
  NodeOptions: new () => object;
  QoS: new (history: number, depth: number, reliability: number, durability: number) => unknown;
}

const load = createRequire(__filename);
const SET_UP = 'Run `ugv setup` with ROS 2 sourced (in a checkout, `npm start` does it)';
const CURE = `${SET_UP}, or use -p transport:=embedded.`;

export function isRosSourced(env = process.env): boolean {
  return Boolean(env.AMENT_PREFIX_PATH && env.ROS_DISTRO);
}

function packageFolder(): string | undefined {
  const folders = (load.resolve.paths('rclnodejs') ?? []).map((path) => join(path, 'rclnodejs'));
  return folders.find((folder) => existsSync(join(folder, 'package.json')));
}

/** Why rclnodejs cannot run, if that can be told without loading it. */
export function rclnodejsProblem(): string | undefined {
  if (!isRosSourced()) {
    const [distro = 'DISTRO'] = existsSync('/opt/ros') ? installedDistros() : [];
    return `rclnodejs needs ROS 2. Run \`source /opt/ros/${distro}/setup.bash\` first, or use -p transport:=embedded.`;
  }
  const folder = packageFolder();
  if (!folder) return `rclnodejs is not installed. ${CURE}`;
  if (!existsSync(binaryIn(folder)) || !existsSync(join(folder, 'generated', 'generator.json'))) {
    return `rclnodejs is not built for this ROS 2. ${CURE}`;
  }
  return undefined;
}

function installedDistros(): string[] {
  return readdirSync('/opt/ros').filter((name) => existsSync(`/opt/ros/${name}/setup.bash`));
}

function binaryIn(folder: string): string {
  return join(folder, 'build', 'Release', 'rclnodejs.node');
}

export function loadRclnodejs(): Rclnodejs {
  const problem = rclnodejsProblem();
  if (problem) throw new GraphError(problem);
  try {
    // If rclnodejs itself finds that its binary does not load, it deletes it and starts a build.
    load(binaryIn(packageFolder() ?? ''));
  } catch (error) {
    throw new GraphError(`rclnodejs cannot load (${(error as Error).message}). ${CURE}`);
  }
  return withoutRxjs(() => load('rclnodejs') as Rclnodejs);
}

/** rclnodejs loads rxjs's 220 files for observable subscriptions alone, and we make none. */
function withoutRxjs<Result>(loading: () => Result): Result {
  const path = createRequire(load.resolve('rclnodejs')).resolve('rxjs');
  if (load.cache[path]) return loading();
  load.cache[path] = Object.assign(new Module(path), { loaded: true });
  try {
    return loading();
  } finally {
    Reflect.deleteProperty(load.cache, path);
  }
}

/** What to do if a type cannot be used. A part of an action goes with the action. */
export function missingTypeAdvice(type: string): string | undefined {
  const [owner = '', kind = '', name = ''] = type.replace(/_[A-Za-z]+$/, '').split('/');
  const own = owner === 'ugv_base';
  const effect = own
    ? 'The services and actions with ugv_base types (lights, gimbal, arm and more) are not offered'
    : `What has a type of ${owner} is not offered`;
  const prefixes = process.env.AMENT_PREFIX_PATH?.split(':') ?? [];
  if (
    !prefixes.some((prefix) => existsSync(join(prefix, 'share', owner, kind, `${name}.${kind}`)))
  ) {
    const debian = `ros-${process.env.ROS_DISTRO ?? ''}-${owner.replaceAll('_', '-')}`;
    const cure = own
      ? '`colcon build` and `source install/setup.bash`'
      : `\`sudo apt install ${debian}\``;
    return `${effect}, since rclnodejs needs those types built. Run ${cure}, or use -p transport:=embedded.`;
  }
  const generated = join(
    packageFolder() ?? '',
    'generated',
    owner,
    `${owner}__${kind}__${name}.js`,
  );
  return existsSync(generated)
    ? undefined
    : `${effect}, since rclnodejs was set up before those types were built. ${SET_UP}.`;
}
