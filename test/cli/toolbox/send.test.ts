import { runUgv } from '../../support/process';
import { until } from '../../support/until';
import { boardTest, FAMILIES, fileOf, isolated } from './rig';

for (const family of FAMILIES) {
  const { firmware } = family;

  boardTest(`${firmware}: a command goes by name, by T or as JSON`, family, async (rig) => {
    expect(await rig.ugv('send lights IO4=255 IO5=1e1')).toMatchObject({ code: 0, output: '' });
    expect(rig.truth.lights).toEqual({ chassis: 255, head: 10 });
    await rig.ugv(['send', '3', 'lineNum=1', 'Text=007 "a=b"']);
    expect(rig.truth.oled[1]).toBe('007 "a=b"');
    expect(JSON.parse((await rig.ugv(['send', '{ "T": 139 }', '--json'])).stdout)).toEqual({
      sent: '{"T":139}',
      replies: ['{"T":139,"L":1,"R":1}'],
    });
    expect((await rig.ugv('send feedback')).stdout).toMatch(/^\{"T":1001,.*\}\n$/);
  });

  boardTest(
    `${firmware}: a twist is paired, repeated under a short heartbeat, and stopped`,
    family,
    async (rig) => {
      expect(await rig.ugv('send twist X=0.2 Z=1 --seconds 0.8 --force')).toMatchObject({
        code: 0,
      });
      const half = firmware === 'ros' ? 0.086 : 0.0705;
      const twists = rig.lines.flatMap((line, index) =>
        line === '{"T":13,"X":0.2,"Z":1}' ? [JSON.parse(rig.lines[index - 1])] : [],
      );
      expect(twists.length).toBeGreaterThan(1);
      for (const feeder of twists) {
        expect(feeder).toEqual({
          T: 1,
          L: expect.closeTo(0.2 - half, 6),
          R: expect.closeTo(0.2 + half, 6),
        });
      }
      expect(rig.truth).toMatchObject({ driven: false, heartbeat: 0.5 });
      expect(rig.truth.pose.x).toBeGreaterThan(0.02);
    },
  );

  boardTest(
    `${firmware}: raw power coasts, so the next speed sets off forwards`,
    family,
    async (rig) => {
      const powers: number[] = [];
      const watch = setInterval(() => powers.push(rig.truth.pwm.left), 10).unref();
      // On a busy machine the short heartbeat expires, and then the board brakes by itself.
      await rig.ugv('send wheel-pwm L=200 R=200 --force -p heartbeat_timeout:=3.0');
      expect(rig.truth.driven).toBe(false);
      expect(Math.min(...powers.splice(0))).toBe(0);
      await rig.ugv('send wheel-speed L=0.1 R=0.1 --force');
      clearInterval(watch);
      expect(powers.find((power) => power !== 0)).toBeGreaterThan(0);
    },
  );
}

boardTest('bad and dangerous commands are refused before the port is opened', {}, async (rig) => {
  const refusals = [
    ['wheel-speed L=0.1 R=0.1', /drives the wheels. Add --force/],
    ['{"T":0}', /can do damage. Add --force/],
    ['{"T":777}', /not in the table.* Add --force/],
    ['{"T":4294967296} --force', /no command T:4294967296/],
    ['{} --force', /needs "T"/],
    ['wheel-speed L=3 R=0 --force', /"L" to be a number from -2 to 2/],
    ['lights IO4= IO5=0', /"IO4" to be a whole number/],
    ['lights 255 0', /as FIELD=VALUE: ugv send lights IO4= IO5=/],
    ['wheel-pid P=20 I=0 D=0 --force', /I is 0, .*may not stop the wheels/],
    ['line-append name=boot.mission content={"T":2,"P":20} --force', /I is 0/],
    ['ligths', /Did you mean lights\?/],
  ] as const;
  for (const [words, reason] of refusals) {
    const { code, stderr } = await rig.ugv(`send ${words}`);
    expect([code, stderr]).toEqual([2, expect.stringMatching(reason)]);
  }
  expect(rig.lines).toEqual([]);
});

boardTest('even --force checks a line number', { files: { a: fileOf('one') } }, async (rig) => {
  const { stderr } = await rig.ugv('send line-replace name=a lineNum=2 content=x --force');
  expect(stderr).toMatch(/a has no line 2/);
  expect(rig.truth.crashes).toBe(0);
  expect((await rig.ugv('send line-read name=a lineNum=1 --force')).stdout).toBe('one\n');
});

boardTest(
  'a reboot is left to finish, and its passwords are masked',
  { model: 'ugv_beast' },
  async (rig) => {
    const { code, stdout } = await rig.ugv('send reboot');
    expect([code, stdout]).toEqual([0, expect.stringMatching(/Password: \*+\n.*finished\.\]\n$/s)]);
    expect(rig.truth.told.main).toBe(3);
  },
);

boardTest(
  'after a restart in mid-job, no byte cancels the boot mission',
  { model: 'ugv_beast' },
  async (rig) => {
    const tool = rig.start('send speed-ratio-get');
    const stop = rig.board.onLine(() => {
      stop();
      rig.board.reboot();
    });
    expect((await tool.exited).code).toBe(3);
    expect(tool.stderr).toMatch(/The board restarted/);
    await until('the boot', () => rig.truth.booted);
    expect(rig.truth.told.main).toBe(3);
  },
);

boardTest('a receive-only link is named', {}, async (rig) => {
  rig.board.setFaults({ deaf: true });
  const { code, stderr } = await rig.ugv('send lights IO4=1 IO5=1');
  expect([code, stderr]).toEqual([3, expect.stringContaining('receive-only')]);
});

test('the commands are listed and explained without a board', async () => {
  const list = await runUgv(['send', '--list'], isolated());
  expect(list.stdout).toMatch(/^1 +wheel-speed +! +Wheel speeds/m);
  expect(list.stdout).toMatch(/^132 +lights +Chassis/m);
  const { stdout } = await runUgv(['send', '--list', 'lights', '--json'], isolated());
  expect(JSON.parse(stdout).fields[0]).toMatchObject({ name: 'IO4', min: 0, max: 255 });
});
