// Two hosts, each a network namespace of the test's own, joined by a veth pair and to nothing else.
import { execFileSync, spawnSync } from 'node:child_process';
import { useCleanup } from './cleanup';
import { start } from './process';

const mayMakeNamespaces = spawnSync('unshare', ['--net', '--mount', 'true']).status === 0;

export function describeWithHosts(name: string, body: () => void) {
  if (mayMakeNamespaces) describe(name, body);
  else describe.skip(`${name} (skipped: network namespaces need root)`, body);
}

const ip = (words: string) => String(execFileSync('ip', words.split(' ')));
const DISCOVERY = ['ROS_LOCALHOST_ONLY', 'ROS_AUTOMATIC_DISCOVERY_RANGE', 'ROS_STATIC_PEERS'];

/** A robot and a laptop, made anew for each test. */
export function useHosts() {
  // First, so that the programs end before their hosts do.
  const later = useCleanup();

  function host(role: string, address: string) {
    const name = `ugv-${role}-${process.pid}`;
    const exec = (words: string) => ip(`netns exec ${name} ${words}`);
    return {
      name,
      address,
      exec,
      /** Of the three variables that limit discovery, the program has only those in `discovery`. */
      start(command: string[], env: NodeJS.ProcessEnv | undefined, discovery = {}) {
        const unset = DISCOVERY.flatMap((variable) => ['-u', variable]);
        const set = Object.entries(discovery).map(([variable, value]) => `${variable}=${value}`);
        const words = ['netns', 'exec', name, 'env', ...unset, ...set, ...command];
        return later(start('ip', words, { env: { ...env, PYTHONUNBUFFERED: '1' } }));
      },
      /** The UDP datagrams that have come to it, whether or not their port had a listener. */
      datagrams() {
        const [, delivered, refused] = /^Udp: (\d+) (\d+)/m.exec(exec('cat /proc/net/snmp'))!;
        return Number(delivered) + Number(refused);
      },
      /** Puts a queueing discipline of tc's on what it sends. */
      shape: (discipline: string) => exec(`tc qdisc replace dev wire root ${discipline}`),
    };
  }

  const hosts = { robot: host('robot', '198.51.100.1'), laptop: host('laptop', '198.51.100.2') };
  const { robot, laptop } = hosts;
  beforeEach(() => {
    for (const { name } of [robot, laptop]) ip(`netns add ${name}`);
    ip(`-n ${robot.name} link add wire type veth peer name wire netns ${laptop.name}`);
    for (const { name, address } of [robot, laptop]) {
      ip(`-n ${name} address add ${address}/24 dev wire`);
      for (const link of ['lo', 'wire']) ip(`-n ${name} link set ${link} up`);
    }
  });
  afterEach(() =>
    [robot, laptop].forEach(({ name }) => spawnSync('ip', ['netns', 'delete', name])),
  );
  return hosts;
}

export type Host = ReturnType<typeof useHosts>['robot'];
