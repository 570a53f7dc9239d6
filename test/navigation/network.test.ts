// The whole driver on one host, and its user on another.
import { bundled } from '../support/bundled';
import { useDomain } from '../support/domain';
import { describeWithHosts, useHosts, type Host } from '../support/hosts';
import { UGV } from '../support/process';
import { describeEachTransport, transportEnv, type TransportName } from '../support/ros';

describeWithHosts('across a network', () => {
  const domain = useDomain();
  const { robot, laptop } = useHosts();

  function startOn(host: Host, transport: TransportName, localhostOnly: 0 | 1, ...args: string[]) {
    const discovery = localhostOnly ? { ROS_LOCALHOST_ONLY: 1 } : {};
    return host.start([process.execPath, ...args], transportEnv(transport, domain), discovery);
  }

  describeEachTransport('a robot', (transport) => {
    test('puts nothing on the wire under ROS_LOCALHOST_ONLY', async () => {
      // A listener on the far side, so that multicast would be taken in.
      const pilot = startOn(
        laptop,
        'embedded',
        0,
        '-e',
        `require('dgram').createSocket('udp4').bind(${7400 + 250 * domain.id}, function () { this.addMembership('239.255.0.1', '${laptop.address}'); console.log('listening'); }).on('message', () => console.log('heard'))`,
      );
      await pilot.says(/listening/);
      await startOn(robot, transport, 1, UGV, 'run', '--sim', '--status').says(/\| ok \|/);
      expect([pilot.stdout, laptop.datagrams()]).toEqual(['listening\n', 0]);
      startOn(robot, transport, 0, UGV, 'run', '--sim');
      await pilot.says(/heard/);
    });

    test('is driven from the other host', async () => {
      await startOn(robot, transport, 0, UGV, 'run', '--sim').says(/Connected to/);
      const pilot = startOn(laptop, transport, 0, bundled('test/navigation/pilot.ts'));
      await pilot.says(/It has moved 0.3 m/);
      expect(await pilot.exited).toEqual({ code: 0, signal: null });
    });
  });

  test('a dashboard that is not on loopback makes a token, prints its link, and demands it', async () => {
    const web = ['-p', 'web.enabled:=true', '-p', 'web.host:=0.0.0.0'];
    const driver = startOn(robot, 'embedded', 1, UGV, 'run', '--sim', ...web);
    const [, token] = await driver.says(
      new RegExp(`Open http://${robot.address}:9090/#token=(\\S{20,})`),
    );
    expect(driver.stderr).not.toContain(token);
    const ask = `for (const query of ['', '?token=${token}']) console.log((await fetch('http://${robot.address}:9090/access' + query)).status)`;
    const browser = startOn(laptop, 'embedded', 1, '--input-type=module', '-e', ask);
    await browser.exited;
    expect(browser.output).toBe('401\n200\n');
  });
});
