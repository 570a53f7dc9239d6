import { UGV, start } from '../../support/process';
import { boardTest, FAMILIES } from './rig';

const PASSWORD = ' p"ss\\wörd ';
const networks = { 'Home Net': PASSWORD };
const config = (rig) => JSON.parse(rig.truth.files['wifiConfig.json']);

for (const family of FAMILIES) {
  boardTest(
    `${family.firmware}: a network is joined and saved, and no password is shown`,
    { ...family, networks },
    async (rig) => {
      expect((await rig.ugv('wifi status')).stdout).toMatch(/no network is joined.*factory/s);
      const join = await rig.ugv(['wifi', 'join', 'Home Net'], `\ufeff${PASSWORD}\r\n`);
      expect([join.code, join.stderr]).toEqual([0, expect.stringContaining('as 192.0.2.17')]);
      expect(config(rig)).toMatchObject({
        wifi_mode_on_boot: 3,
        sta_password: PASSWORD,
        ap_ssid: 'UGV',
      });

      const status = await rig.ugv('wifi status --json');
      expect(JSON.parse(status.stdout)).toEqual({
        ...{ ip: '192.0.2.17', rssi: -55, mode: 'both' },
        access_point: { ssid: 'UGV', password: '********' },
        station: { ssid: 'Home Net', password: '********' },
      });
      expect(join.output).not.toContain('wörd');
      expect((await rig.ugv('wifi status --show-passwords')).stdout).toContain(PASSWORD.trim());

      await rig.ugv('wifi leave');
      expect(JSON.parse((await rig.ugv('wifi status --json')).stdout).ip).toBeNull();
      expect(await rig.ugv('wifi mode off')).toMatchObject({ code: 0 });
      expect(config(rig)).toMatchObject({ wifi_mode_on_boot: 0, sta_password: PASSWORD });
    },
  );
}

boardTest('a wrong password is reported', { networks }, async (rig) => {
  const { code, stderr } = await rig.ugv(['wifi', 'join', 'Home Net', '--only'], 'not the one');
  expect([code, stderr]).toEqual([1, expect.stringContaining('could not join Home Net')]);
  expect(rig.truth.files['wifiConfig.json']).toBeUndefined();
});

boardTest('what was tried once is not saved by a later change of mode', {}, async (rig) => {
  expect(await rig.ugv('wifi ap Rover --once', 'hunter22\n')).toMatchObject({ code: 0 });
  expect(rig.lines).toContain('{"T":402,"ssid":"Rover","password":"hunter22"}');
  expect(await rig.ugv('send wifi-boot-mode cmd=0 --force')).toMatchObject({ code: 0 });
  expect(config(rig)).toMatchObject({ wifi_mode_on_boot: 0, ap_ssid: 'UGV' });
});

boardTest('at a terminal the password is asked for, and not shown', {}, async (rig) => {
  const command = `${process.execPath} ${UGV} wifi ap Rover -p port\\:=${rig.path}`;
  const session = start('socat', ['STDIO', `EXEC:${command},pty,setsid,ctty,stderr`]);
  try {
    await session.says(/Password for Rover: /);
    session.child.stdin!.write('hunter22\r');
    await session.says(/The access point is Rover/);
    expect(session.output).not.toContain('hunter22');
    expect(config(rig)).toMatchObject({ wifi_mode_on_boot: 1, ap_password: 'hunter22' });
  } finally {
    await session.end();
  }
});

boardTest('a bad name or password is refused before the port is opened', {}, async (rig) => {
  expect((await rig.ugv('wifi ap Rover', 'short\n')).stderr).toMatch(/8 to 64 characters/);
  expect((await rig.ugv('wifi ap Rover', '')).stderr).toMatch(/add --open/);
  expect((await rig.ugv(`wifi join ${'é'.repeat(17)} --open`)).stderr).toMatch(/1 to 32 bytes/);
  expect(rig.lines).toEqual([]);
});
