// Random fault sequences against the whole driver and the simulator, in simulated time.
import fc from 'fast-check';
import { SIDES } from '../../src/robot/drive';
import { FULL } from '../support/extent';
import { sendGoal } from '../support/goal';
import { createRig, type Rig } from './rig';

const SEQUENCES = FULL ? 1000 : 50;
const TIMEOUT = 0.6;
/** While the driver runs and the board hears it. */
const ALLOWED = 0.1;
/** Otherwise the heartbeat's 0.5 s pass, and the speed control runs down from up to full power. */
const ALLOWED_ALONE = { openLoop: 0.6, regulated: 2 };
/** How long a driver may take to find its board again. */
const RECOVERY = 3;
const STEP = 0.01;

const setStop = (data: boolean) => (rig: Rig) =>
  rig.host.do(() => void rig.graph.call('emergency_stop', { data }));

/** The faults that keep a stop from the board. */
const CUT_OFF = ['freeze', 'unplug', 'silent', 'deaf', 'echo'];

const FAULTS: Record<string, [begin: (rig: Rig) => void, end?: (rig: Rig) => void]> = {
  none: [() => {}],
  freeze: [(rig) => rig.host.freeze(), (rig) => rig.host.thaw()],
  unplug: [(rig) => rig.cable.unplug(), (rig) => (rig.cable.plugged = true)],
  reboot: [(rig) => rig.board.reboot()],
  silent: [
    (rig) => rig.board.setFaults({ silent: true }),
    (rig) => rig.board.setFaults({ silent: false }),
  ],
  deaf: [
    (rig) => rig.board.setFaults({ deaf: true }),
    (rig) => rig.board.setFaults({ deaf: false }),
  ],
  echo: [
    (rig) => rig.board.setFaults({ echoOnly: true }),
    (rig) => rig.board.setFaults({ echoOnly: false }),
  ],
  torn: [
    (rig) => rig.board.setFaults({ corruptTx: 0.4 }),
    (rig) => rig.board.setFaults({ corruptTx: 0 }),
  ],
  junk: [(rig) => rig.board.inject('\xff{"T":1001,'.repeat(300))],
  imu: [
    (rig) => rig.board.setFaults({ imu: 'garbage' }),
    (rig) => rig.board.setFaults({ imu: 'ok' }),
  ],
  stall: [
    (rig) => rig.board.setFaults({ stalledWheels: true }),
    (rig) => rig.board.setFaults({ stalledWheels: false }),
  ],
  block: [
    (rig) => rig.board.setFaults({ blockedWheels: ['left'] }),
    (rig) => rig.board.setFaults({ blockedWheels: [] }),
  ],
  swap: [
    (rig) => rig.board.setFaults({ swappedMotors: ['right'] }),
    (rig) => (rig.board.setFaults({ swappedMotors: [] }), setStop(false)(rig)),
  ],
  nudge: [(rig) => rig.board.nudge(0.03)],
  stop: [setStop(true), setStop(false)],
  services: [
    (rig) =>
      rig.host.do(() => {
        void rig.graph.call('oled/set', { lines: Array(4).fill('x'.repeat(21)), first_line: 0 });
        void rig.graph.call('gimbal/set', { pan: 1, tilt: 1, speed: 0, wait: false });
        void rig.graph.call('arm/move_to', {
          target: { x: 0.2, y: 0.2, z: 0.1 },
          hand: -1,
          speed: 0,
          wait: false,
        });
      }),
  ],
  date: [(rig) => (rig.clock.epoch -= 3600)],
};

const hundredths = (min, max) => fc.integer({ min, max }).map((value) => value / 100);
const phase = fc.record({
  seconds: fc.oneof(hundredths(5, 200), hundredths(5, 200), hundredths(200, 900)),
  /** Commands a second; 0 is a publisher that has gone. */
  rate: fc.constantFrom(0, 0, 2, 10, 20, 20, 100),
  topic: fc.constantFrom('cmd_vel', 'cmd_vel_teleop'),
  linear: fc.oneof(
    { weight: 9, arbitrary: hundredths(-150, 150) },
    { weight: 1, arbitrary: fc.constantFrom(0, NaN, 30) },
  ),
  angular: hundredths(-300, 300),
  /** Sent as the phase ends, so that the next one's fault meets it under way. */
  goal: fc.constantFrom(undefined, undefined, undefined, 'drive_distance', 'rotate_angle'),
  fault: fc.constantFrom(...Object.keys(FAULTS)),
  /** The fault goes on through the next phase, so that faults overlap. */
  lingers: fc.boolean(),
});
const sequence = fc.noBias(
  fc.record({
    model: fc.constantFrom('wave_rover', 'ugv01', 'ugv02', 'rasp_rover', 'ugv_rover', 'ugv_beast'),
    firmware: fc.constantFrom('ros', 'ros', 'general'),
    module: fc.constantFrom('none', 'pan_tilt', 'arm'),
    followGyro: fc.boolean(),
    ramp: fc.constantFrom(0, 0, 0.5),
    phases: fc.array(phase, { minLength: 2, maxLength: 6 }),
    killed: fc.boolean(),
  }),
);

/** Answers how long the motors had power at all, and at worst after they should have lost it. */
async function play({ model, firmware, module, followGyro, ramp, phases, killed }: any) {
  const parameters = {
    model,
    'limits.linear_acceleration': ramp,
    'wheels.follow_gyro': followGyro,
  };
  const rig = await createRig({ parameters, board: { model, firmware, module }, settle: 1 });
  rig.graph.listening = false;
  const result = {
    driven: 0,
    overrun: -Infinity,
    overrunAlone: -Infinity,
    goalDriven: 0,
    goalOutlived: false,
  };
  const goals: ReturnType<typeof sendGoal>[] = [];
  const faults: string[] = [];
  let staleAt = -Infinity;
  let stoppedAt = Infinity;
  let cutOffAt = -Infinity;
  let beyondHelpAt = -Infinity;
  let poweredSteps = 0;
  /** Under a zero goal, the speed control can hunt to and fro for as long as its noise has it. */
  const braked = { left: false, right: false };
  let pwmBefore = { left: 0, right: 0 };

  async function step() {
    await rig.run(STEP);
    const now = rig.clock.now();
    stoppedAt = rig.node.driving.emergencyStopped ? Math.min(stoppedAt, now) : Infinity;
    if (faults.some((fault) => CUT_OFF.includes(fault))) cutOffAt = now;
    const alone = now - cutOffAt < RECOVERY;
    // A zero goal is all that a board can give itself, and that stops neither of these.
    if (alone && (faults.includes('swap') || faults.includes('nudge'))) beyondHelpAt = now;

    const hasGoal = goals.some(({ outcome }) => !outcome);
    if (hasGoal) staleAt = Math.max(staleAt, now);
    result.goalOutlived ||= hasGoal && (stoppedAt < now || !rig.base.robot);

    const { pwm, wheelGoals, driven } = rig.board.truth;
    for (const side of SIDES) {
      braked[side] = wheelGoals[side] === 0 && (braked[side] || pwm[side] * pwmBefore[side] <= 0);
    }
    pwmBefore = pwm;
    poweredSteps = driven ? poweredSteps + 1 : 0;
    // A zero goal runs the speed control for 4 ms. A nudge that begins just then meets it.
    if (poweredSteps < (faults.includes('nudge') ? 2 : 1)) return;
    result.driven += STEP;
    if (rig.node.driving.active === 'goal') result.goalDriven += STEP;
    const late = now - Math.min(staleAt, stoppedAt, rig.host.frozenAt);
    if (!alone) result.overrun = Math.max(result.overrun, late);
    else if (now - beyondHelpAt > RECOVERY && !(braked.left && braked.right))
      result.overrunAlone = Math.max(result.overrunAlone, late);
  }

  let lingering: (() => void) | undefined;
  for (const { seconds, rate, topic, linear, angular, goal, fault, lingers } of phases) {
    const [begin, end] = FAULTS[fault];
    const finish = () => {
      end?.(rig);
      faults.splice(faults.indexOf(fault), 1);
    };
    faults.push(fault);
    begin(rig);
    for (let index = 0; index < seconds / STEP; index++) {
      if (rate > 0 && index % Math.round(1 / rate / STEP) === 0) {
        rig.command(linear, angular, topic);
        if (!Number.isNaN(linear)) staleAt = rig.clock.now() + TIMEOUT;
      }
      await step();
    }
    lingering?.();
    lingering = lingers ? finish : undefined;
    if (!lingers) finish();
    if (!goal) continue;
    const fields = { distance: linear, angle: angular };
    rig.host.do(() => goals.push(sendGoal(rig, goal, fields)));
    for (let index = 0; index < 0.7 / STEP; index++) await step();
  }
  if (killed) {
    faults.push('freeze');
    rig.host.freeze();
  }
  // Long enough for a board that is still booting to come up and run what it was left with.
  for (let index = 0; index < (rig.board.truth.booted ? 2 : 11) / STEP; index++) await step();
  return result;
}

test(`in ${SEQUENCES} fault sequences the motors lose power within ${ALLOWED} s of a timeout or an emergency stop, and soon after the host's death`, async () => {
  let drivenSequences = 0;
  let goalSequences = 0;
  await fc.assert(
    fc.asyncProperty(sequence, async (drawn) => {
      const { driven, overrun, overrunAlone, goalDriven, goalOutlived } = await play(drawn);
      if (driven > 0) drivenSequences++;
      if (goalDriven > 0) goalSequences++;
      expect(goalOutlived).toBe(false);
      expect(overrun).toBeLessThanOrEqual(ALLOWED);
      const regulated =
        drawn.model !== 'wave_rover' &&
        (drawn.firmware === 'ros' || ['ugv01', 'ugv_beast'].includes(drawn.model));
      expect(overrunAlone).toBeLessThanOrEqual(ALLOWED_ALONE[regulated ? 'regulated' : 'openLoop']);
    }),
    { seed: 20260918, numRuns: SEQUENCES, endOnFailure: true },
  );
  // A driver that never drove would pass too.
  expect(drivenSequences).toBeGreaterThan(0.6 * SEQUENCES);
  expect(goalSequences).toBeGreaterThan(0.2 * SEQUENCES);
}, 900_000);
