// What the driver does to devices and boards that it has not set up yet.
import { openWaveshare } from '../../src/cli/open-waveshare';
import { Esp32Board } from '../../src/sim/esp32/board';
import { LoneArm } from '../../src/sim/esp32/lone-arm';
import { MAPPINGS } from '../base/waveshare/decode';
import { createRig, type Rig } from './rig';

const SILENT = { info() {}, warn() {}, error() {} };
const LIGHTS = '{"T":132,"IO4":200,"IO5":0}';
const bootMission = (...steps: string[]) => ({
  'boot.mission': ['{"name":"boot"}', '{"T":900,"main":3,"module":0}', ...steps, ''].join('\r\n'),
});
const warnings = (rig: Rig) =>
  rig.graph.logs.filter(
    ({ level, text }) => level !== 'info' && !/is starting|not exist/.test(text),
  );

test.each(['auto', '/dev/board'])(
  'port:=%s only asks a stand-alone RoArm, and names it',
  async (port) => {
    const rig = await createRig({ parameters: { port }, board: false, settle: 0 });
    const arm = new LoneArm((text) => rig.cable.toHost(text));
    rig.cable.toBoard = (text) => arm.receive(text);
    await rig.drive(0.3, 0, 65);
    await rig.base.close();
    expect(arm.moved).toBe(false);
    expect(new Set(rig.sent().map(({ T }) => T))).toEqual(new Set([126, 105]));
    expect(rig.logged(/stand-alone RoArm/)).toHaveLength(1);
    expect(rig.cable.opens === 1).toBe(port === 'auto');
  },
);

test('a device that says nothing gets nothing but a question', async () => {
  const rig = await createRig({ parameters: { port: 'auto' }, board: false, settle: 20 });
  expect(new Set(rig.sent().map(({ T }) => T))).toEqual(new Set([126]));
});

/** The port appears, and so is opened, once the board has been starting for about this long. */
async function joinBoot(firmware, seconds: number, steps: string[]) {
  const rig = await createRig({
    board: { firmware, model: 'ugv_beast', booted: false, files: bootMission(...steps) },
    settle: 0,
    ports: (cable) => {
      cable.plugged = false;
      return cable;
    },
  });
  let said = '';
  rig.board.onTransmit((bytes) => (said += bytes));
  await rig.run(seconds);
  rig.cable.plugged = true;
  await rig.run(18);
  return { rig, timesRun: (step: string) => said.split(`[cmd]: ${step}`).length - 1 };
}

describe.each(['ros', 'general'] as const)("a %s board's boot mission", (firmware) => {
  test.each([0.4, 1.4, 2.9, 4.4])('runs once if the driver joins at %f s', async (at) => {
    const { rig, timesRun } = await joinBoot(firmware, at, [LIGHTS]);
    expect([timesRun(LIGHTS), rig.board.truth.lights.chassis]).toEqual([1, 200]);
    expect(rig.board.truth.told.main).toBe(3);
    expect(rig.base.robot).toBeDefined();
    expect(warnings(rig)).toEqual([]);
  });

  test('is not cut short in a long wait, or by a frame of its own', async () => {
    const { rig } = await joinBoot(firmware, 0.4, ['{"T":130}', '{"T":111,"cmd":9000}', LIGHTS]);
    expect([rig.board.truth.lights.chassis, rig.base.robot?.firmware]).toEqual([200, firmware]);
  });

  test('may switch its own commentary off', async () => {
    const { rig } = await joinBoot(firmware, 0.4, ['{"T":605,"cmd":0}', LIGHTS]);
    expect([rig.board.truth.lights.chassis, rig.base.robot?.firmware]).toEqual([200, firmware]);
  });

  test('that drives is not played again, and the owner is told', async () => {
    const drive = '{"T":11,"L":200,"R":200}';
    const { rig, timesRun } = await joinBoot(firmware, 0.4, [drive]);
    expect([timesRun(drive), rig.logged(/ugv send reboot/).length]).toEqual([0, 1]);
  });

  test('that was joined in a silent step is reported as cut short', async () => {
    const { rig } = await joinBoot(firmware, 10, ['{"T":111,"cmd":7000}', LIGHTS]);
    expect(rig.logged(/playing a mission.*ugv send reboot/)).toHaveLength(1);
    expect(rig.base.robot).toBeDefined();
  });

  test('with gains that defeat the heartbeat has them replaced', async () => {
    const files = bootMission('{"T":2,"P":20,"I":0,"D":0}');
    const rig = await createRig({ board: { firmware, model: 'ugv_beast', files } });
    expect(rig.logged(/gains were replaced.*I is 0/)).toHaveLength(1);
    await rig.drive(0.3, 0, 2);
    const { x } = rig.board.truth.pose;
    rig.cable.unplug();
    await rig.run(3);
    const rest = rig.board.truth.pose.x;
    await rig.run(3);
    expect([x > 0.3, rig.board.truth.pose.x]).toEqual([true, expect.closeTo(rest, 3)]);
  });
});

test('a stored RoArm-M3 is named, kept and left alone', async () => {
  const rig = await createRig({ board: { storedModel: { main: 2, module: 3 } } });
  expect(rig.logged(/module 3 stored, a RoArm-M3.*not moved, reported or halted/)).toHaveLength(1);
  expect([rig.base.robot?.module, rig.board.truth.told.module]).toEqual(['none', 3]);
});

test('a stored model that is unknown is not said to be missing', async () => {
  const rig = await createRig({ board: { storedModel: { main: 4, module: 0 } } });
  expect(rig.logged(/unknown model 4 stored/)).toHaveLength(1);
});

test.each([0, 1.3, 2.5, 3.6, 5.5])(
  'a real port that opens %f s into a boot is not written to',
  async (at) => {
    const rig = await createRig({ board: false, settle: 0 });
    await rig.base.close();
    const { clock, cable, parameters } = rig;
    const board = new Esp32Board({ clock, model: 'ugv01', files: bootMission(LIGHTS) });
    board.onTransmit((bytes) => cable.toHost(bytes));
    let early = '';
    cable.toBoard = (text) => (board.truth.booted ? board.receive(text) : (early += text));
    await rig.run(at);
    const setting = { parameters, ports: cable, clock, log: SILENT, mappings: MAPPINGS };
    const base = await openWaveshare({ ...setting, mayBeStarting: true });
    base.start();
    await rig.run(12);
    expect([early, base.robot?.model.name]).toEqual(['', 'ugv01']);
  },
);
