// Every stop is judged by the motors' power.
import fc from 'fast-check';
import { KeptInMemory } from '../../src/robot/kept';
import { MODELS } from '../../src/robot/models';
import { FULL } from '../support/extent';
import { BUILDS, poweredFor, REGULATED, travelUnder } from './power';
import { createRig, type Rig, type RigOptions } from './rig';

const TIMEOUT = 0.6;
const stopped = (rig: Rig, data: boolean) => void rig.graph.call('emergency_stop', { data });

function robot(build: RigOptions['board'] & object, options: RigOptions = {}) {
  const parameters = { model: build.model, ...options.parameters };
  return createRig({ ...options, parameters, board: build });
}

/** Each follows a command at once, and answers how long the stop is allowed to wait. */
const STOPS: Record<string, (rig: Rig) => number> = {
  'the emergency stop': (rig) => (stopped(rig, true), 0),
  'the timeout': () => TIMEOUT,
  'a NaN': (rig) => (rig.command(NaN), 0),
  'the end of the driver': (rig) => (rig.node.close(), void rig.base.close(), 0),
};

const HANDICAPS: Record<string, (rig: Rig) => void> = {
  'as built': () => {},
  'with a swapped motor': (rig) => rig.board.setFaults({ swappedMotors: ['left'] }),
  'with no integral gain': (rig) => rig.board.receive('{"T":2,"P":20,"I":0,"D":0}\n'),
};

describe.each(BUILDS)('a $model on the $firmware firmware', (build) => {
  describe.each(Object.keys(HANDICAPS))('%s', (handicap) => {
    test.each(Object.keys(STOPS))(
      'loses power at %s, and a nudge brings none back',
      async (stop) => {
        const rig = await robot(build);
        await rig.drive(0.3, 0, 1.5);
        HANDICAPS[handicap](rig);
        await rig.drive(0.3, 0, 0.1);
        rig.command(0.3);
        expect(rig.board.truth.driven).toBe(true);
        const wait = STOPS[stop](rig);
        expect(await poweredFor(rig, 1.5)).toBeLessThanOrEqual(wait + 0.03);

        // Longer than any heartbeat, with no driver to step in.
        rig.host.freeze();
        await rig.run(4);
        rig.board.nudge(0.03);
        expect(await poweredFor(rig, 0.5)).toBe(0);
      },
    );
  });

  test('loses power after a commanded zero, also where braking cannot work', async () => {
    const rig = await robot(build);
    await rig.drive(0.3, 0, 1.5);
    HANDICAPS['with no integral gain'](rig);
    expect(await poweredFor(rig, 3, (step) => step % 5 === 1 && rig.command(0))).toBeLessThan(1.1);
  });

  test('has a heartbeat again before the first byte of the next motion', async () => {
    const rig = await robot(build);
    await rig.drive(0.3, 0, 1);
    await rig.run(2);
    const toBoard = rig.cable.toBoard;
    rig.cable.toBoard = (text) => {
      toBoard(text.replace(/(\{"T":1,.*\n)[^]*/, '$1'));
      rig.cable.toBoard = () => {};
    };
    rig.command(0.3);
    expect(await poweredFor(rig, 4)).toBeLessThan(1.6);
  });
});

describe.each(REGULATED)('the integrator of a $model', (build) => {
  const ENDS: Record<string, (rig: Rig) => Promise<unknown>> = {
    'an emergency stop': async (rig) => {
      stopped(rig, true);
      await rig.run(0.5);
      stopped(rig, false);
    },
    'the timeout': (rig) => rig.run(1),
    'a commanded zero': (rig) => rig.drive(0, 0, 1.2),
  };

  async function woundUp(options?: RigOptions) {
    const rig = await robot(build, options);
    await rig.drive(0.2, 0, 0.5);
    rig.board.setFaults({ stalledWheels: true });
    await rig.drive(0.2, 0, 2);
    expect(rig.board.truth.integrals).toEqual({ left: 255, right: 255 });
    return rig;
  }

  test.each(Object.keys(ENDS))(
    'sends a freed robot no way but the right one after %s',
    async (end) => {
      const rig = await woundUp();
      await ENDS[end](rig);
      rig.board.clearFaults();
      const { wrongWay, rightWay } = await travelUnder(rig, -0.1, 2);
      expect(wrongWay).toBeLessThan(0.01);
      expect(rightWay).toBeGreaterThan(0.12);
    },
  );

  test('does not throw a freed robot forward when it is told to creep', async () => {
    const rig = await woundUp();
    await rig.run(1);
    rig.board.clearFaults();
    const { wrongWay, rightWay } = await travelUnder(rig, 0.1, 0.5);
    expect(wrongWay).toBeLessThan(0.01);
    expect(rightWay).toBeLessThan(0.1);
  });

  test('lets a robot that is pushing back off with no stop between', async () => {
    const rig = await woundUp();
    await rig.drive(-0.1, 0, 0.25);
    rig.board.clearFaults();
    expect((await travelUnder(rig, -0.1, 1)).wrongWay).toBeLessThan(0.01);
  });

  test("is undone with the owner's own gains and speed ratio", async () => {
    const on_connect = ['{"T":2,"P":20,"I":2500,"D":0}', '{"T":138,"L":0.8,"R":0.8}'];
    const rig = await woundUp({ parameters: { on_connect } });
    await rig.run(1);
    rig.board.clearFaults();
    const { wrongWay, fastest } = await travelUnder(rig, -0.1, 1);
    expect(wrongWay).toBeLessThan(0.01);
    expect(fastest).toBeLessThan(0.4);
  });

  test('is undone by the next driver too, unless the board has rebooted', async () => {
    for (const reboots of [false, true]) {
      const first = await woundUp();
      first.node.close();
      await first.base.close();
      first.board.clearFaults();
      if (reboots) first.board.reboot();
      await first.run(12);
      const second = await createRig({ parameters: { model: build.model }, after: first });
      const { wrongWay, fastest } = await travelUnder(second, reboots ? 0.1 : -0.1, 1);
      expect(wrongWay).toBeLessThan(0.01);
      expect(fastest).toBeLessThan(0.4);
    }
  });

  test('is not undone by a fast goal that outlives the driver', async () => {
    const rig = await woundUp();
    await rig.run(1.5);
    rig.board.clearFaults();
    const before = rig.board.truth.pose.x;
    rig.command(-0.1);
    rig.host.freeze();
    await rig.run(3);
    expect(Math.abs(rig.board.truth.pose.x - before)).toBeLessThan(0.04);
  });

  test('moves the robot under 1 cm the wrong way after any stop', async () => {
    const { topSpeed } = MODELS[build.model];
    const speed = fc.integer({ min: 5, max: 100 }).map((share) => (share / 100) * topSpeed);
    const sign = fc.constantFrom(-1, 1);
    const seconds = fc.integer({ min: 1, max: 60 }).map((steps) => steps / 20);
    const leg = fc.tuple(sign, speed, seconds, fc.boolean(), fc.constantFrom(...Object.keys(ENDS)));
    await fc.assert(
      fc.asyncProperty(fc.noBias(fc.array(leg, { minLength: 4, maxLength: 4 })), async (legs) => {
        const rig = await robot(build);
        for (const [direction, fast, time, blocked, end] of legs) {
          const { wrongWay } = await travelUnder(rig, direction * fast, time);
          expect(wrongWay).toBeLessThan(0.01);
          rig.board.setFaults({ stalledWheels: blocked });
          await rig.drive(direction * fast, 0, blocked ? time / 2 : 0);
          await ENDS[end](rig);
          rig.board.clearFaults();
        }
      }),
      { seed: 12, numRuns: FULL ? 25 : 5, endOnFailure: true },
    );
  });
});

test("another sender's command is undone at the next frame", async () => {
  const rig = await createRig();
  rig.board.receive('{"T":1,"L":0.4,"R":0.4}\n');
  expect(await poweredFor(rig, 2)).toBeLessThan(0.15);
});

test.each([0, NaN])('a stream of %d does not keep resuming the speed control', async (linear) => {
  const rig = await createRig();
  await rig.drive(0.3, 0, 1);
  await rig.run(2);
  await rig.drive(linear, 0, 1);
  rig.sent();
  await rig.drive(linear, 0, 1);
  expect(rig.sent(1, 13)).toEqual([]);
});

test('a stop that is lost on the wire is repeated', async () => {
  const rig = await createRig();
  await rig.drive(0.3, 0, 1);
  rig.board.setFaults({ deaf: true });
  stopped(rig, true);
  rig.board.clearFaults();
  expect(await poweredFor(rig, 2)).toBeLessThan(0.08);
});

describe('a latched emergency stop', () => {
  async function restarted(onPurpose: boolean | undefined, released = false) {
    const kept = new KeptInMemory();
    const first = await createRig({ kept });
    await first.call('emergency_stop', { data: true });
    if (released) await first.call('emergency_stop', { data: false });
    if (onPurpose !== undefined) first.node.close({ onPurpose });
    const rig = await createRig({ kept });
    const { rightWay } = await travelUnder(rig, 0.2, 1);
    return { rig, drove: rightWay > 0 };
  }

  test.each([
    ['SIGKILL', undefined],
    ['an uncaught error', false],
  ])('outlasts %s, until it is released', async (_, onPurpose) => {
    const { rig, drove } = await restarted(onPurpose);
    expect(drove).toBe(false);
    expect(rig.graph.all('emergency_stopped')).toEqual([{ data: true }]);
    await rig.call('emergency_stop', { data: false });
    expect((await travelUnder(rig, 0.2, 1)).rightWay).toBeGreaterThan(0.1);
  });

  test('ends with a deliberate restart, and stays released across a crash', async () => {
    expect((await restarted(true)).drove).toBe(true);
    expect((await restarted(undefined, true)).drove).toBe(true);
  });
});
