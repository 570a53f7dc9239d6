import { existsSync, readFileSync } from 'node:fs';
import { wantedNodes } from '../../../src/cli/wanted-nodes';
import { steadyName } from '../../../src/serial/candidates';
import { plugPad } from '../../gamepad/fake-pad';
import { robotOnPtys } from '../../lidar/ptys';
import { fakeHost } from '../../serial/fake-host';
import { runUgv } from '../../support/process';
import { useCleanup } from '../../support/cleanup';
import { boardOnPty } from '../../support/pty';
import { isolated } from './rig';

const later = useCleanup();

const ID = 'dev/serial/by-id/usb-1a86_USB_Single_Serial_5A7A-if00';
const VIDEO = 'sys/class/video4linux/video0';

test('it shows the gamepad, and writes a file that starts what it found', async () => {
  const rig = later(
    await boardOnPty({
      model: 'ugv_beast',
      module: 'pan_tilt',
      storedModel: { main: 3, module: 0 },
    }),
  );
  const root = fakeHost({
    ...{ 'dev/ttyACM0': `-> ${rig.path}`, [ID]: '-> ../../ttyACM0' },
    ...{ [`${VIDEO}/device/modalias`]: 'usb:v0C45', [`${VIDEO}/index`]: '0' },
  });
  plugPad(root, 'generic', { held: [6, 9] }).move(1, -0.5);
  const file = `${root}/my robot.yaml`;
  const words = ['doctor', '--write', file, '-p', `port:=${root}/dev/ttyACM0`];
  const { stdout } = await runUgv(words, isolated(root));
  expect(stdout).toMatch(/gamepad +SHANWAN.*1 \(linear\) -0.50.*held: 6 \(deadman\), 9\./);
  expect(wantedNodes(['--params-file', file])).toMatchObject([
    {
      warnings: [],
      values: {
        model: 'ugv_beast',
        module: 'pan_tilt',
        port: `${root}/${ID}`,
        'gamepad.device': 'auto',
      },
    },
    { subcommand: 'camera', values: { 'camera.source': 'v4l2' } },
  ]);

  const written = readFileSync(file, 'utf8');
  expect((await runUgv(words, isolated(root))).code).toBe(2);
  expect(readFileSync(file, 'utf8')).toBe(written);
});

test('a model that is only assumed is left for the owner', async () => {
  const rig = later(await boardOnPty({ storedModel: null }));
  const file = `${fakeHost()}/robot.yaml`;
  await runUgv(['doctor', '--write', file, '-p', `port:=${rig.path}`], isolated());
  expect(readFileSync(file, 'utf8')).toMatch(/# model:.*name yours/);
  expect(wantedNodes(['--params-file', file])[0].values).toEqual({
    module: 'none',
    port: rig.path,
    'wheels.follow_gyro': true,
    heartbeat_timeout: 0.2,
  });
});

test('a lidar that the search finds is written too', async () => {
  const { ports } = later(await robotOnPtys());
  const root = fakeHost({
    'dev/ttyUSB0': `-> ${ports.port}`,
    'dev/ttyUSB1': `-> ${ports['lidar.port']}`,
  });
  const file = `${root}/robot.yaml`;
  await runUgv(['doctor', '--write', file], isolated(root));
  expect(readFileSync(file, 'utf8')).toMatch(/lidar.port: auto # now .*ttyUSB1/);
  expect(wantedNodes(['--params-file', file])[0].values).toMatchObject({ port: 'auto' });
});

test('nothing is written without a board', async () => {
  const root = fakeHost();
  const { code } = await runUgv(['doctor', '--write', `${root}/robot.yaml`], isolated(root));
  expect([code, existsSync(`${root}/robot.yaml`)]).toEqual([3, false]);
});

test('an id that two bridges share is not taken for a steady name', () => {
  const root = fakeHost({ 'dev/ttyUSB0': '', 'dev/ttyUSB1': '', [ID]: '-> ../../ttyUSB1' });
  for (const port of ['ttyUSB0', 'ttyUSB1'])
    expect(steadyName(root, `${root}/dev/${port}`)).toBeUndefined();
});

test("a JetBot-mini's old unit, which kills its guardian, is found", async () => {
  const root = fakeHost({ 'etc/systemd/system/ugv-base.service': '[Service]\nKillMode=mixed\n' });
  const words = ['doctor', '-p', 'model:=jetbot_mini', '-p', 'jetbot.bus:=250'];
  expect((await runUgv(words, isolated(root))).output).toMatch(
    /ugv service --install|needs the i2c-bus/,
  );
});
