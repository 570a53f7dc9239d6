// Arm and gimbal halt where they are, judged by the servos' own positions, in steps of 1.5 mrad.
import { createRig, type Rig } from './rig';

const swing = (base: number, speed = 0) => ({ joints: [base, 0.4, 1.2], speed, wait: false });
const positions = (rig: Rig) =>
  Object.values<any>(rig.board.truth.servos).map(({ position }) => position);

/** How far a servo goes on after `halt`, and how far it then comes back. Its move is downward. */
async function watchHalt(rig: Rig, id: number, halt: () => unknown, seconds = 1.5) {
  const at = () => rig.board.truth.servos[id].position;
  const start = at();
  let furthest = start;
  halt();
  for (let time = 0; time < seconds; time += 0.005) {
    await rig.run(0.005);
    furthest = Math.min(furthest, at());
  }
  return { onward: start - furthest, back: at() - furthest };
}

describe.each(['ros', 'general'] as const)('on the %s firmware', (firmware) => {
  const rigWith = (module) => createRig({ board: { firmware, model: 'ugv_beast', module } });
  const emergencyStop = (rig: Rig) => () => rig.graph.call('emergency_stop', { data: true });

  test.each([0.02, 0.06, 0.2, 0.225, 0.4])(
    'an arm at full speed halts %f s into its move',
    async (time) => {
      const rig = await rigWith('arm');
      void rig.graph.call('arm/set_joints', swing(3));
      await rig.run(time);
      const { onward, back } = await watchHalt(rig, 11, emergencyStop(rig));
      expect(onward).toBeLessThan(100);
      expect(back).toBeLessThanOrEqual(1);
      expect(rig.board.truth.servos[11].goal).toBe(rig.board.truth.servos[11].position);
    },
  );

  test('a gimbal at full speed halts, within its whole degree', async () => {
    const rig = await rigWith('pan_tilt');
    void rig.graph.call('gimbal/set', { pan: 3, tilt: 0, speed: 0, wait: false });
    await rig.run(0.23);
    const { onward, back } = await watchHalt(rig, 2, emergencyStop(rig));
    expect(onward).toBeLessThan(100);
    expect(back).toBeLessThanOrEqual(6);
  });

  test('no number of stops shifts an arm at rest', async () => {
    const rig = await rigWith('arm');
    for (const move of [undefined, swing(0.7)]) {
      if (move) await rig.call('arm/set_joints', { ...move, wait: true });
      const before = positions(rig);
      for (const pause of [0, 0.05, 0.1, 1, 1, 1]) {
        await rig.call('arm/stop');
        await rig.run(pause);
      }
      expect(positions(rig)).toEqual(before);
    }
  });
});

describe('an arm', () => {
  let rig: Rig;
  beforeEach(async () => void (rig = await createRig({ board: { module: 'arm' } })));

  test('that rests at its target is told nothing, so a load cannot sink it further', async () => {
    await rig.call('arm/set_joints', swing(0.5));
    await rig.run(2);
    rig.sent();
    await rig.call('arm/stop');
    expect(rig.sent(102)).toEqual([]);
  });

  test('on its slowest move is stopped too', async () => {
    await rig.call('arm/set_joints', { ...swing(0.04, 0.01), joints: [0.04, 0, 1.5708] });
    await rig.run(1);
    expect((await watchHalt(rig, 11, () => rig.graph.call('arm/stop', {}), 4)).onward).toBeLessThan(
      2,
    );
  });

  test("stays within 0.05 rad of where the driver's exit found it", async () => {
    void rig.graph.call('arm/set_joints', swing(3));
    await rig.run(0.3);
    const exit = () => (rig.node.close(), rig.base.close());
    await watchHalt(rig, 11, exit);
    const { goal, position } = rig.board.truth.servos[11];
    expect(Math.abs(goal - position)).toBeLessThan(33);
  });

  test('stops a gripper that has only just been told to close', async () => {
    await rig.call('arm/set_gripper', { opening: 1, force: 1 });
    await rig.run(2);
    await rig.call('arm/set_gripper', { opening: 0, force: 1 });
    await rig.call('emergency_stop', { data: true });
    await rig.run(2);
    expect(rig.board.truth.servos[15].position).toBeLessThan(900);
  });

  test('does not open its gripper again when it is halted after a reboot', async () => {
    await rig.call('arm/set_gripper', { opening: 1, force: 1 });
    await rig.run(2);
    await rig.call('emergency_stop', { data: true });
    rig.board.reboot();
    await rig.run(15);
    expect(rig.board.truth.servos[15].position).toBeGreaterThan(1200);
  });

  test('takes a new goal straight after a stop', async () => {
    await rig.call('arm/set_joints', swing(3));
    await rig.call('arm/stop');
    const answer = await rig.call('arm/set_joints', { ...swing(-1), wait: true });
    expect(answer.message).toBe('Reached.');
  });
});
