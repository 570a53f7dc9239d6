// Two hosts, each a network namespace of this test's own, joined by a veth pair and to nothing else.
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { useCleanup } from '../support/cleanup';
import { useDomain } from '../support/domain';
import { PROJECT, start, UGV } from '../support/process';
import { describeEachTransport, transportEnv } from '../support/ros';

const [ROBOT, LAPTOP] = ['robot', 'laptop'].map((host) => `ugv-${host}-${process.pid}`);
const ROBOT_ADDRESS = '192.0.2.1';
const ip = (words: string) => execFileSync('ip', words.split(' '));
const mayMakeNamespaces = spawnSync('unshare', ['--net', '--mount', 'true']).status === 0;

(mayMakeNamespaces ? describe : describe.skip)('across a network (needs root)', () => {
  const domain = useDomain();
  const later = useCleanup();

  beforeAll(() => {
    for (const host of [ROBOT, LAPTOP]) ip(`netns add ${host}`);
    ip(`-n ${ROBOT} link add wire type veth peer name wire netns ${LAPTOP}`);
    [ROBOT, LAPTOP].forEach((host, index) => {
      ip(`-n ${host} address add 192.0.2.${index + 1}/24 dev wire`);
      for (const link of ['lo', 'wire']) ip(`-n ${host} link set ${link} up`);
    });
  });
  afterAll(() => [ROBOT, LAPTOP].forEach((host) => spawnSync('ip', ['netns', 'delete', host])));

  function startOn(host: string, transport: any, localhostOnly: 0 | 1, ...args: string[]) {
    const words = [
      'netns',
      'exec',
      host,
      'env',
      `ROS_LOCALHOST_ONLY=${localhostOnly}`,
      `ROS_AUTOMATIC_DISCOVERY_RANGE=${localhostOnly ? 'LOCALHOST' : 'SUBNET'}`,
      process.execPath,
      ...args,
    ];
    return later(start('ip', words, { env: transportEnv(transport, domain) }));
  }
  /** Those that were delivered, and those for a port without a listener. */
  const udpCounts = () =>
    /^Udp: \d+ \d+/m.exec(String(ip(`netns exec ${LAPTOP} cat /proc/net/snmp`)))![0];

  describeEachTransport('a robot', (transport) => {
    test('puts nothing on the wire under ROS_LOCALHOST_ONLY', async () => {
      // A listener on the far side, so that multicast would be taken in.
      const pilot = startOn(
        LAPTOP,
        'embedded',
        0,
        '-e',
        `require('dgram').createSocket('udp4').bind(${7400 + 250 * domain.id}, function () { this.addMembership('239.255.0.1', '192.0.2.2'); console.log('listening'); }).on('message', () => console.log('heard'))`,
      );
      await pilot.says(/listening/);
      const before = udpCounts();
      await startOn(ROBOT, transport, 1, UGV, 'run', '--sim', '--status').says(/\| ok \|/);
      expect([pilot.stdout, udpCounts()]).toEqual(['listening\n', before]);
      startOn(ROBOT, transport, 0, UGV, 'run', '--sim');
      await pilot.says(/heard/);
    });

    test('is driven from the other host', async () => {
      await startOn(ROBOT, transport, 0, UGV, 'run', '--sim').says(/Connected to/);
      const pilot = startOn(
        LAPTOP,
        transport,
        0,
        join(PROJECT, 'scripts/run-typescript.mjs'),
        join(__dirname, 'pilot.ts'),
      );
      await pilot.says(/It has moved 0.3 m/);
      expect(await pilot.exited).toEqual({ code: 0, signal: null });
    });
  });

  test('a dashboard that is not on loopback makes a token, prints its link, and demands it', async () => {
    const driver = startOn(
      ROBOT,
      'embedded',
      1,
      UGV,
      'run',
      '--sim',
      '-p',
      'web.enabled:=true',
      '-p',
      'web.host:=0.0.0.0',
    );
    const [, token] = await driver.says(
      new RegExp(`Open http://${ROBOT_ADDRESS}:9090/#token=(\\S{20,})`),
    );
    expect(driver.stderr).not.toContain(token);
    const ask = `for (const query of ['', '?token=${token}']) console.log((await fetch('http://${ROBOT_ADDRESS}:9090/access' + query)).status)`;
    const browser = startOn(LAPTOP, 'embedded', 1, '--input-type=module', '-e', ask);
    await browser.exited;
    expect(browser.output).toBe('401\n200\n');
  });
});
