import { chmodSync } from 'node:fs';
import { fakeHost } from '../../serial/fake-host';
import { runUgv, startUgv } from '../../support/process';
import { rawPty } from '../../support/pty';
import { until } from '../../support/until';
import { boardTest, FAMILIES, isolated } from './rig';

function findings({ stdout }) {
  const { checks } = JSON.parse(stdout);
  return Object.fromEntries(checks.toReversed().map((check) => [check.name, check]));
}

const doctor = (root: string, ...words: string[]) =>
  runUgv(['doctor', '--json', ...words], isolated(root));

for (const family of FAMILIES) {
  const { firmware, model } = family;
  boardTest(
    `${firmware}: it finds the board past a lidar, and only reads`,
    { ...family, module: 'pan_tilt' },
    async (rig) => {
      const lidar = await rawPty();
      const scan = setInterval(() => lidar.write(Buffer.alloc(47, 0x54)), 10);
      const root = fakeHost({ 'dev/ttyUSB0': `-> ${lidar.path}`, 'dev/ttyUSB1': `-> ${rig.path}` });
      const { files } = rig.truth;
      const result = await doctor(root);
      clearInterval(scan);
      await lidar.close();

      expect(findings(result)).toMatchObject({
        host: { level: 'ok' },
        port: { level: 'ok', values: { path: `${root}/dev/ttyUSB1` } },
        firmware: { values: { dialect: firmware } },
        commands: { level: 'ok' },
        feedback: { level: 'ok' },
        model: { level: 'ok', values: { stored: model } },
        module: { level: 'ok', values: { module: 'pan_tilt' } },
        imu: { level: 'ok' },
        transport: {
          level: 'ok',
          values: { transport: process.env.AMENT_PREFIX_PATH ? 'rclnodejs' : 'embedded' },
        },
        battery: { level: 'ok', values: { voltage: expect.closeTo(12.2, 0) } },
      });
      expect(lidar.received).toBe('');
      expect([126, 130, 131, 139, 602]).toEqual(expect.arrayContaining(rig.types()));
      expect(rig.truth.files).toEqual(files);
    },
  );
}

const FAULTS = [
  [{ deaf: true }, 1, 'commands', 'error', /receive-only/],
  [{ silent: true }, 3, 'port', 'error', /Nothing answers/],
  [{ echoOnly: true }, 3, 'port', 'error', /only echoes/],
  [{ corruptTx: 0.4 }, 1, 'feedback', 'error', /torn/],
  [{ imu: 'garbage' }, 1, 'imu', 'error', /implausible/],
  [{ batteryVoltage: 9.2 }, 1, 'battery', 'error', /9.20 V, 1 %. Charge it now/],
] as const;
for (const [faults, code, name, level, message] of FAULTS) {
  boardTest(`${JSON.stringify(faults)} shows under ${name}`, {}, async (rig) => {
    rig.board.setFaults(faults);
    // The firmware reads its battery only every 10 s, and on this command.
    rig.board.receive('{"T":-3}\n');
    const result = await rig.ugv('doctor --json');
    expect(findings(result)[name]).toMatchObject({
      level,
      message: expect.stringMatching(message),
    });
    expect(result.code).toBe(code);
  });
}

boardTest(
  'a frozen IMU and a module that is not fitted are warned of',
  { storedModel: { main: 2, module: 2 } },
  async (rig) => {
    rig.board.setFaults({ imu: 'frozen' });
    const { stdout } = await rig.ugv('doctor');
    expect(stdout).toMatch(/^warn +imu +.*frozen/m);
    expect(stdout).toMatch(/^warn +module +.*No answer from pan_joint/m);
    expect(stdout).toMatch(/^warn +feedback +\d frames a second/m);
  },
);

const MODULES = [
  ['none', 0, 'ok', 'none', /No module is stored, and no servo answers/],
  ['pan_tilt', 0, 'warn', 'pan_tilt', /no module is stored or set. Set module:=pan_tilt/],
  ['arm', 2, 'warn', 'arm', /set to pan_tilt. Set module:=arm/],
  ['none', 3, 'warn', 'unknown', /RoArm-M3/],
] as const;
for (const [module, stored, level, fitted, message] of MODULES) {
  const board = { module, storedModel: { main: 2, module: stored } };
  boardTest(`${module} is fitted, and module ${stored} is stored`, board, async (rig) => {
    expect(findings(await rig.ugv('doctor --json'))).toMatchObject({
      model: { level: 'ok' },
      module: { level, message: expect.stringMatching(message), values: { fitted } },
    });
    expect(rig.truth.told.module).toBe(stored);
  });
}

boardTest(
  'a boot is waited out, so the stored model holds',
  { model: 'ugv_beast' },
  async (rig) => {
    // As on USB, where opening the port resets the board.
    const port = await rawPty();
    const tool = startUgv(['doctor', '-p', `port:=${port.path}`], isolated());
    await until('the port to open', () => port.connected);
    rig.board.reboot();
    rig.board.onTransmit((bytes) => port.write(bytes));
    port.onData((bytes) => rig.board.receive(bytes));
    await tool.exited;
    await port.close();
    expect(tool.stderr).toMatch(/is starting/);
    expect(tool.stdout).toMatch(/ok +model +The board has ugv_beast/);
    expect(rig.truth.told.main).toBe(3);
  },
);

test.concurrent("a Pi's serial console and the vendor's app each get their cure", async () => {
  const root = fakeHost({
    'proc/device-tree/model': 'Raspberry Pi 4 Model B',
    'proc/cmdline': 'console=ttyS0,115200 console=tty1 rootwait\n',
    'proc/812/cmdline': '/home/ws/ugv_rpi/ugv-env/bin/python\0/home/ws/ugv_rpi/app.py\0',
    'dev/ttyS0': '',
    'dev/serial0': '-> ttyS0',
  });
  const { code, stdout } = await runUgv(['doctor'], isolated(root));
  expect(stdout).toMatch(/serial console runs on .*serial0.*raspi-config/);
  expect(stdout).toMatch(/python app.py \(pid 812\).*kill 812.*crontab -e/);
  expect(code).toBe(3);
});

test.concurrent("a Jetson's getty, and an app that only starts at boot", async () => {
  const root = fakeHost({
    'proc/device-tree/model': 'NVIDIA Jetson Nano Developer Kit',
    'proc/90/cmdline': '/sbin/getty\0-L\x00115200\0ttyTHS1\0',
    'dev/ttyTHS1': '',
    'bin/crontab': '#!/bin/sh\necho "@reboot python ~/ugv_jetson/app.py"',
  });
  chmodSync(`${root}/bin/crontab`, 0o755);
  const { stdout } = await doctor(root);
  expect(stdout).toMatch(/disable --now nvgetty/);
  expect(stdout).toMatch(/app starts at boot/);
});

test.concurrent('a Pi 5 without its UART is told how to enable it', async () => {
  const found = findings(await doctor(fakeHost({ 'proc/device-tree/model': 'Raspberry Pi 5' })));
  expect(found.host.message).toContain('dtparam=uart0=on');
  expect(found.port.message).toContain('Found no serial port');
});

test.concurrent('a JetBot-mini is looked for on its I2C bus', async () => {
  const result = await doctor(fakeHost(), '-p', 'model:=jetbot_mini', '-p', 'jetbot.bus:=250');
  expect(result.output).toMatch(/\/dev\/i2c-250.*does not exist|needs the i2c-bus package/);
  expect(result.code).toBe(3);
});
