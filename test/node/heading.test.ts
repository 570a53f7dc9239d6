import { cpSync, mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { KeptState } from '../../src/config/kept-state';
import { DEGREE } from '../../src/robot/geometry';
import { KeptInMemory } from '../../src/robot/kept';
import { useScratchFolder } from '../support/scratch';
import { earlyRig } from './early-firmware';
import { SPEED_PROFILES, speedTracking } from './manoeuvres';
import { createRig, type Rig } from './rig';
import { driveSquare, poseError } from './square';

const folders = useScratchFolder();
const scratch = () => mkdtempSync(folders.path('kept-'));
const degrees = (x: number, y: number, z: number) => ({
  x: x * DEGREE,
  y: y * DEGREE,
  z: z * DEGREE,
});
const biased = (gyroBias, more = {}) => ({ physics: { gyroBias, ...more } });
/** In °/s, as last reported. */
const biasZ = (rig: Rig) => rig.status('imu').values.gyro_bias.split(' ')[2] / DEGREE;

test('a gyro that reads 12 °/s at rest does not spin odom, and can be calibrated', async () => {
  const rig = await createRig({ board: biased(degrees(10, -1, -7)), settle: 10 });
  expect(poseError(rig).degrees).toBeLessThan(0.5);
  expect(await rig.call('imu/calibrate')).toMatchObject({ success: true });
  await rig.drive(0.2, 1, 4);
  await rig.run(2);
  expect(poseError(rig).degrees).toBeLessThan(2);
});

describe('the bias', () => {
  test('is learnt on a straight run by a robot that never stood, and the heading is mended', async () => {
    const rig = await createRig({ board: biased(degrees(0, 0, 4)), settle: 0.3 });
    expect(rig.node['imu']!.estimator.bias.known).toBe(false);
    await rig.drive(0.3, 0, 8);
    expect(biasZ(rig)).toBeCloseTo(4, 0.2);
    expect(poseError(rig).degrees).toBeLessThan(3);
  });

  test('is followed on a long straight run as the chip warms', async () => {
    const gyroWarmUp = { drift: degrees(0, 0, 0.4), seconds: 120 };
    const rig = await createRig({ board: biased(degrees(0, 0, 0), { gyroWarmUp }), settle: 5 });
    await rig.drive(0.3, 0, 60);
    // The bias of the start would have left 5°.
    expect(poseError(rig).degrees).toBeLessThan(2.5);
  });

  test('is not led astray by wheels of unequal size', async () => {
    const physics = { treadScale: { left: 0.99, right: 1.01 } };
    const rig = await createRig({ board: { physics }, settle: 10 });
    await rig.drive(0.3, 0, 20);
    expect(rig.board.truth.pose.yaw).toBeGreaterThan(15 * DEGREE);
    expect(poseError(rig).degrees).toBeLessThan(2);
  });

  test.each(['wave_rover', 'ugv02'] as const)(
    'is not learnt from the end of a turn that fades slowly, on %s',
    async (model) => {
      const physics = { motorLag: 0.2, gyroNoise: 0.01 * DEGREE };
      const rig = await createRig({ board: { model, physics }, settle: 3 });
      await driveSquare(rig);
      expect(poseError(rig).degrees).toBeLessThan(1);
    },
  );

  test('of a polled gyro gets twice the samples at first, but never on the move', async () => {
    const pollsPerFrame = async (rig: Rig, linear: number) => {
      const frames = rig.graph.all('odom').length;
      rig.sent();
      await (linear ? rig.drive(linear, 0, 2) : rig.run(2));
      return rig.sent(126).length / (rig.graph.all('odom').length - frames);
    };
    const [waiting, driving] = await Promise.all(
      [1, 2].map(() => createRig({ board: { model: 'wave_rover' } })),
    );
    expect(await pollsPerFrame(driving, 0.2)).toBeCloseTo(1, 1);
    expect(await pollsPerFrame(waiting, 0)).toBeCloseTo(2, 1);
    await waiting.run(3);
    expect(await pollsPerFrame(waiting, 0)).toBeCloseTo(1, 1);
  });

  test('that was first learnt on a turning robot is overturned within 2 s', async () => {
    const gyroBias = degrees(0, 0, 6);
    const rig = await createRig({ board: biased(gyroBias), settle: 3 });
    gyroBias.z = -DEGREE;
    await rig.run(2.1);
    expect(biasZ(rig)).toBeCloseTo(-1, 0.4);
  });
});

describe('the kept bias', () => {
  async function keptFrom(gyroBias, kept: any = new KeptInMemory(), parameters = {}) {
    (await createRig({ board: biased(gyroBias), settle: 20, kept, parameters })).node.close();
    return kept;
  }

  test('serves a robot that sets off at once, also after a change of scale', async () => {
    const kept = await keptFrom(degrees(1, 0, 3), new KeptState(scratch(), fail), {
      'imu.gyro_scale': 1.5,
    });
    const rig = await createRig({
      board: { ...biased(degrees(1, 0, 3)), seed: 2 },
      settle: 0.3,
      kept,
    });
    await rig.drive(0.2, 1, 10);
    await rig.run(1);
    expect(poseError(rig).degrees).toBeLessThan(1.5);
  });

  test.each([0.4, 8])(
    'that is %d °/s off is dropped within 3 s, and turns nothing',
    async (off) => {
      const kept = await keptFrom(degrees(0, 0, 0));
      const rig = await createRig({
        board: { ...biased(degrees(0, 0, off)), seed: 2 },
        settle: 3.1,
        kept,
      });
      expect(biasZ(rig)).toBeCloseTo(off, 0.6);
      expect(poseError(rig).degrees).toBeLessThan(0.2);
    },
  );

  test('of a warm chip is surer after a quick restart, and no surer after a long break', async () => {
    const rig = await createRig({ settle: 400 });
    rig.node.close();
    const deviationAfter = async (seconds: number) => {
      const kept = new KeptInMemory();
      kept.write(
        'gyro-bias',
        rig.kept.read('gyro-bias', (value) => value),
      );
      const next = await createRig({ kept, date: rig.clock.date() + seconds, settle: 30 });
      return Math.sqrt(next.node['imu']!.estimator.bias.drift.biasVariance) / DEGREE;
    };
    expect(await deviationAfter(2)).toBeLessThan(0.008);
    expect(await deviationAfter(3600)).toBeGreaterThan(0.012);
  });

  test('of format 1 is read', async () => {
    const folder = scratch();
    cpSync(join(__dirname, '../fixtures/gyro-bias-v1.json'), join(folder, 'gyro-bias.json'));
    const rig = await createRig({ board: false, settle: 0, kept: new KeptState(folder, fail) });
    expect(rig.node['imu']!.estimator.bias).toMatchObject({ known: true, value: { z: -0.0175 } });
  });

  test.each([
    ['torn', '{"format":1,"val'],
    ['of a later format', '{"format":2,"value":{}}'],
    [
      'absurd',
      '{"format":1,"value":{"x":0,"y":0,"z":9,"variance":1,"veer":0,"veerVariance":1,"date":0}}',
    ],
    ['unwritable', undefined],
  ])('in a file that is %s costs a warning', async (_, content) => {
    const folder = scratch();
    if (content) writeFileSync(join(folder, 'gyro-bias.json'), content);
    else mkdirSync(join(folder, 'gyro-bias.json.new'));
    const warn = jest.fn();
    const rig = await createRig({ settle: 8, kept: new KeptState(folder, warn) });
    expect(warn).toHaveBeenCalledTimes(1);
    expect(biasZ(rig)).toBeCloseTo(-1, 0.6);
  });
});

function fail(text: string) {
  throw new Error(text);
}

test.each([{ deaf: true }, { batteryVoltage: 0 }])(
  'commands that cannot work (%j) do not move a WAVE ROVER in odom',
  async (faults) => {
    const rig = await createRig({ board: { model: 'wave_rover' } });
    rig.board.setFaults(faults);
    await rig.run(11);
    await rig.drive(0.3, 0, 4);
    expect([rig.pose().x, rig.graph.last('odom').twist.twist.linear.x]).toEqual([0, 0]);
  },
);

test('a WAVE ROVER counts each command for as long as it held, wherever the frames fall', async () => {
  const rig = await createRig({ board: { model: 'wave_rover' } });
  for (let burst = 1; burst <= 10; burst++) {
    rig.command(1);
    await rig.run(0.13);
    rig.command(0);
    await rig.run(0.31);
    expect(rig.pose().x).toBeCloseTo(0.13 * burst, 3);
  }
});

test("the scales undo owners' errors: 15.5 counts per °/s, and 108 a metre", async () => {
  const physics = { gyroScale: 15.5 / 16.4, wheelDiameter: 0.08 / 1.08 };
  const parameters = { 'imu.gyro_scale': 16.4 / 15.5, 'wheels.distance_scale': 1 / 1.08 };
  const rig = await createRig({ board: { physics }, parameters, settle: 5 });
  await rig.drive(0.3, 0, 5);
  await rig.drive(0, 2, 4);
  const [raw, filtered] = ['imu/data_raw', 'imu'].map(
    (name) => rig.graph.last(name).angular_velocity.z,
  );
  expect(raw - filtered).toBeCloseTo(-0.018, 2);
  await rig.run(2);
  expect(poseError(rig).metres).toBeLessThan(0.02);
  expect(poseError(rig).degrees).toBeLessThan(1.5);
});

describe('the speed in odom', () => {
  test.each(['ugv_rover', 'ugv_beast', 'ugv02'] as const)(
    'lags by 0.1 s at most on %s',
    async (model) => {
      const { lag } = await speedTracking(
        await createRig({ board: { model } }),
        SPEED_PROFILES.steps,
      );
      expect(lag).toBeLessThanOrEqual(0.1);
    },
  );

  test('is zero for blocked wheels, whatever they are told', async () => {
    const rig = await createRig();
    rig.board.setFaults({ stalledWheels: true });
    await rig.drive(0.5, 0, 1);
    expect(new Set(rig.graph.all('odom').map(({ twist }) => twist.twist.linear.x))).toEqual(
      new Set([0]),
    );
  });
});

test.each([
  ['e3', 3.5],
  ['e4', 0.5],
] as const)('the firmware %s loses no part of a turn to its filter', async (dialect, most) => {
  const board = { model: 'rasp_rover', physics: { trackMultiplier: 2.1 } } as const;
  const rig = await earlyRig(dialect, { board, settle: 10 });
  await rig.drive(0, 1, 3.6);
  await rig.run(3);
  expect(rig.board.truth.pose.yaw).toBeGreaterThan(85 * DEGREE);
  expect(poseError(rig).degrees).toBeLessThan(most);
});
