import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ChargeMemory } from '../../src/base/waveshare/sending/charge-memory';
import { FACTORY_TUNING, Integrator } from '../../src/base/waveshare/sending/integrator';
import { defaultStateFolder, KeptState } from '../../src/config/kept-state';
import { numbersIn } from '../../src/robot/kept';
import { createRig } from '../node/rig';
import { useScratchFolder } from '../support/scratch';

const scratch = useScratchFolder();
const parse = (value) => numbersIn(value, ['x']);

function open(folder: string) {
  const warnings: string[] = [];
  return { kept: new KeptState(folder, (text) => warnings.push(text)), warnings };
}

test('what one run writes the next reads, and can forget', () => {
  const folder = scratch.path('runs', 'robot1');
  const first = open(folder);
  expect(first.kept.read('subject', parse)).toBeUndefined();
  first.kept.write('subject', { x: 1.5 });
  const { kept, warnings } = open(folder);
  expect(kept.read('subject', parse)).toEqual({ x: 1.5 });
  kept.write('subject', undefined);
  expect([readdirSync(folder), first.warnings, warnings]).toEqual([[], [], []]);
});

test.each([
  '',
  '{"format":1,"val',
  'null',
  '{"format":2,"value":{"x":1}}',
  '{"format":1,"value":{"x":null}}',
])('a file that holds %j costs one warning, which names it', (content) => {
  const path = scratch.write('damaged.json', content);
  const { kept, warnings } = open(scratch.path());
  expect(kept.read('damaged', parse)).toBeUndefined();
  expect(warnings).toEqual([expect.stringContaining(path)]);
});

test('a folder that cannot be written costs one warning, and the emergency stop still works', async () => {
  const { kept, warnings } = open(join(scratch.write('a-file', ''), 'state'));
  const rig = await createRig({ kept });
  await rig.drive(0.3, 0, 1);
  expect(await rig.call('emergency_stop', { data: true })).toMatchObject({ success: true });
  await rig.drive(0.3, 0, 1);
  expect(rig.board.truth.driven).toBe(false);
  expect(warnings).toEqual([expect.stringMatching(/Nothing can be kept.*"state_folder"/)]);
});

test('robots on one computer, and a simulated one, have folders of their own', () => {
  const folders = [
    defaultStateFolder('//ugv_base', false),
    defaultStateFolder('//ugv_base', true),
    defaultStateFolder('/robot1/ugv_base', false),
  ];
  expect(new Set(folders).size).toBe(3);
});

describe('state of format 1', () => {
  function sample(name: string) {
    cpSync(join(__dirname, '../fixtures/state-v1'), scratch.path(name), { recursive: true });
    return open(scratch.path(name));
  }

  test('keeps the emergency stop on, with its reason, beside a damaged file', async () => {
    const { kept } = sample('latch');
    writeFileSync(scratch.path('latch', 'speed-control.json'), '\0\0');
    const rig = await createRig({ kept });
    await rig.drive(0.3, 0, 1);
    expect(rig.board.truth.pose.x).toBe(0);
    expect(rig.status('emergency_stop').message).toMatch(/^The robot has tipped over/);
  });

  test.each([
    ['still stands there', 1.2, [255, -120]],
    ['has driven since', 1.3, [0, 0]],
  ])("gives the integrators' charge for a robot that %s", (_, total, charges) => {
    const memory = Object.assign(new ChargeMemory(), { kept: sample('charge').kept });
    const [left, right] = [0, 1].map(() => new Integrator(1, { ...FACTORY_TUNING }));
    memory.begin(
      { integrators: { left, right }, totals: { left: total, right: 1.1 } } as any,
      false,
    );
    expect([left.charge, right.charge]).toEqual(charges);
  });
});
