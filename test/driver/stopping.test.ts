import { useCleanup } from '../support/cleanup';
import { useDomain } from '../support/domain';
import { settings, startDriver, twist, TWIST } from '../support/driver';
import { openProbe } from '../support/probe';
import { boardOnPty } from '../support/pty';
import { describeEachTransport } from '../support/ros';
import { useScratchFolder } from '../support/scratch';
import { until } from '../support/until';

const scratch = useScratchFolder();

describeEachTransport('a moving robot', (transport) => {
  const domain = useDomain();
  const later = useCleanup();

  /** The publisher goes on, and the timeout is long, so that only what the test does can stop it. */
  async function driving(env = {}, more = {}) {
    const cable = later(await boardOnPty());
    const args = settings({ port: cable.path, 'cmd_vel.timeout': 5, ...more });
    const driver = later(await startDriver(transport, domain, args, env));
    const probe = later(openProbe(domain));
    const commands = await probe.publisher('cmd_vel', TWIST);
    const timer = setInterval(() => commands.publish(twist(0.2)), 50);
    later({ close: () => clearInterval(timer) });
    const { truth } = cable.board;
    await until('the wheels to turn', () => truth.driven);
    /** With the heartbeat off and no power, nothing can bring the speed control back. */
    const switchedOff = () =>
      until('the stop', () => truth.heartbeat === Infinity && !truth.driven);
    return { cable, driver, probe, commands, truth, switchedOff };
  }

  test.each(
    [['SIGINT'], ['SIGTERM'], ['SIGHUP'], ['SIGINT', 'SIGINT']].map((signals) => [signals]),
  )('is stopped by %j, and the shutdown ends without an exception', async (signals: any) => {
    const { driver, switchedOff } = await driving();
    for (const signal of signals) driver.child.kill(signal);
    expect(await driver.exited).toEqual({ code: 0, signal: null });
    await switchedOff();
    expect(driver.stderr).not.toMatch(/error|exception/i);
  });

  test.each([
    [
      'in a timer',
      'process.on("SIGUSR2", () => setTimeout(() => { throw new Error("planted"); }));',
    ],
    ['in a promise', 'process.on("SIGUSR2", () => Promise.reject(new Error("planted")));'],
    [
      "in the transport's callback",
      `const { isFinite } = Number;
       process.on("SIGUSR2", () => { Number.isFinite = (value) => { Number.isFinite = isFinite; throw new Error("planted"); }; });`,
    ],
  ])('is stopped by an uncaught error %s', async (_, fault) => {
    const { driver, switchedOff } = await driving({
      NODE_OPTIONS: `--require ${scratch.write('fault.js', fault)}`,
    });
    driver.child.kill('SIGUSR2');
    expect(await driver.exited).toEqual({ code: 1, signal: null });
    expect(driver.stderr).toContain('planted');
    await switchedOff();
  });

  test.each(['SIGKILL', 'SIGSTOP'] as const)(
    "whose Pi crashes (%s) is stopped by the board's heartbeat, also after a reboot",
    async (signal) => {
      const { cable, driver, truth } = await driving();
      cable.board.reboot();
      await until('the wheels to turn again', () => truth.booted && truth.driven);
      driver.child.kill(signal);
      await until('the heartbeat', () => truth.heartbeatStops > 0 && !truth.driven);
      expect(truth.heartbeat).toBe(0.5);
    },
  );

  test('stops when its cable is pulled, and drives again once it is back', async () => {
    const { cable, driver, truth } = await driving();
    await cable.unplug();
    await driver.says(/Lost .*[^]*does not exist/);
    await until('the heartbeat', () => !truth.driven);
    await cable.plug();
    await until('the wheels to turn again', () => truth.driven);
    expect(driver.stderr.match(/does not exist/g)).toHaveLength(1);
  });

  test('is stopped by the emergency stop, which outlasts a crash', async () => {
    const state = { state_folder: scratch.path(transport) };
    const { cable, driver, probe, truth, switchedOff } = await driving({}, state);
    expect(
      await probe.call('emergency_stop', 'std_srvs/srv/SetBool', { data: true }),
    ).toMatchObject({ success: true });
    await switchedOff();
    await probe
      .collect('emergency_stopped', 'std_msgs/msg/Bool', { latched: true })
      .any(({ data }) => data);

    driver.child.kill('SIGKILL');
    await driver.exited;
    const { x } = truth.pose;
    const next = later(
      await startDriver(transport, domain, settings({ port: cable.path, ...state })),
    );
    await next.says(/was on when the driver last ended[^]*The emergency stop is on/);
    expect(truth.pose.x - x).toBeLessThan(0.005);
    await probe.call('emergency_stop', 'std_srvs/srv/SetBool', { data: false });
    await until('the wheels to turn again', () => truth.driven);
  });

  test('takes 1,000 commands a second without overrunning the board', async () => {
    const { commands, truth } = await driving();
    let sent = 0;
    await until('the flood to end', () => {
      for (let burst = 0; burst < 20; burst++) commands.publish(twist(0.3 + Math.sin(sent++) / 10));
      return sent >= 2000;
    });
    await until('the newest command', () => Math.abs(truth.wheelGoals.left - 0.2) < 1e-6);
    expect(truth.overruns).toBe(0);
  });
});
