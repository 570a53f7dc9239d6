import { bench } from './bench';

const FORWARD = { T: 1, L: 0.2, R: 0.2 };
const TWIST = { T: 13, X: 0.2, Z: 0 };
const STOP = { T: 1, L: 0, R: 0 };
const NO_HEARTBEAT = { T: 136, cmd: -1 };

describe('a zero speed is not a stop', () => {
  const POWER_OFF = { T: 11, L: 0, R: 0 };

  function moving(model: 'ugv_rover' | 'ugv_beast' = 'ugv_beast') {
    const moved = bench({ model });
    moved.send(NO_HEARTBEAT, { T: 1, L: 0.3, R: 0.3 });
    moved.listen(3);
    return moved;
  }

  test("a UGV Beast's integrator takes over half a second to run down", () => {
    const { send, listen, truth } = moving();
    send(STOP);
    listen(0.5);
    expect(truth.pwm.left).toBeGreaterThan(22);
    listen(0.5);
    expect(truth.driven).toBe(false);
  });

  test('with no integral gain, or a swapped motor, it never does', () => {
    const [gainless, swapped] = [moving(), moving()];
    gainless.send({ T: 2, P: 20, I: 0, D: 0 });
    swapped.board.setFaults({ swappedMotors: ['left'] });
    for (const { send, listen, truth } of [gainless, swapped]) {
      listen(1);
      send(STOP);
      listen(10);
      expect(Math.abs(truth.wheelSpeeds.left)).toBeGreaterThan(0.2);
    }
  });

  test('T:11 cuts the power, but leaves the integrator to act on the next command', () => {
    const { send, listen, truth } = moving();
    send(POWER_OFF);
    listen(0.01);
    expect(truth.driven).toBe(false);
    listen(1);
    const { x } = truth.pose;
    send({ T: 1, L: -0.1, R: -0.1 });
    listen(0.5);
    expect(truth.pose.x - x).toBeGreaterThan(0.04);
  });

  test.each([
    [500, true],
    [-1, false],
  ])('after T:11 and a heartbeat of %d ms, a nudge powers the motors: %s', (cmd, powers) => {
    const { board, send, listen, truth } = moving();
    send(POWER_OFF, { T: 136, cmd });
    listen(3);
    expect(truth.driven).toBe(false);
    board.nudge(0.03);
    listen(0.1);
    expect(truth.driven).toBe(powers);
  });

  test('one blocked wheel winds up alone', () => {
    const { board, listen, truth } = moving('ugv_rover');
    board.setFaults({ blockedWheels: ['right'] });
    listen(2);
    expect([truth.pwm.right, truth.wheelSpeeds.right]).toEqual([255, 0]);
    expect(truth.pwm.left).toBeLessThan(128);
  });
});

describe('the heartbeat', () => {
  test('is not fed by T:13 on ros, so the robot never stops', () => {
    const { send, listen, truth } = bench();
    listen(0.1);
    send({ T: 136, cmd: 500 }, TWIST);
    listen(30);
    expect(truth.driven).toBe(true);
    expect(truth.pose.x).toBeGreaterThan(3);
  });

  test.each([
    ['T:1 on ros', 'ugv_rover', FORWARD],
    ['T:11', 'ugv_rover', { T: 11, L: 100, R: 100 }],
    ['T:13 on general', 'ugv01', TWIST],
    ['T:13 in open loop', 'wave_rover', TWIST],
  ] as const)('stops the wheels after %s', (_, model, command) => {
    const { send, listen, truth } = bench({ model });
    send({ T: 136, cmd: 500 }, command);
    listen(0.49);
    expect(truth.driven).toBe(true);
    listen(0.03);
    expect([truth.wheelGoals.left, truth.heartbeatStops, truth.heartbeat]).toEqual([0, 1, 0.5]);
    listen(5);
    expect(truth.driven).toBe(false);
    expect(truth.wheelSpeeds).toEqual({ left: 0, right: 0 });
  });

  test('interrupts T:13 once after a T:1, and never again', () => {
    const { send, listen, truth } = bench();
    send(FORWARD);
    listen(4);
    expect(truth.driven).toBe(false);
    send(TWIST);
    listen(10);
    expect([truth.driven, truth.heartbeatStops]).toEqual([true, 1]);
  });

  test('cannot fire while the loop is blocked', () => {
    const { send, listen, truth } = bench({ model: 'ugv01' });
    send({ T: 136, cmd: 500 }, FORWARD);
    listen(0.4);
    send({ T: 111, cmd: 2000 });
    listen(1.9);
    expect(truth.driven).toBe(true);
    expect(truth.wheelSpeeds.left).toBeGreaterThan(0.1);
    listen(0.2);
    expect(truth.heartbeatStops).toBe(1);
  });

  test('is 0 for a missing value, and 3 s again after a reboot', () => {
    const { board, ask, truth } = bench();
    ask({ T: 136 });
    expect(truth.heartbeat).toBe(0);
    board.reboot();
    expect(truth.heartbeat).toBe(3);
  });
});

describe('closed loop', () => {
  test('drops a command beyond 2 m/s, which still feeds the heartbeat', () => {
    const { ask, truth } = bench();
    ask(FORWARD, 2);
    ask({ T: 13, X: 1.9, Z: 3 });
    ask({ T: 1, L: 2.1, R: 0 }, 2);
    expect(truth.wheelGoals).toEqual({ left: 0.2, right: 0.2 });
  });

  test('ignores a T:1 unless both speeds are numbers', () => {
    const { ask, truth } = bench();
    ask({ T: 1, L: '0.2', R: 0.2 });
    ask({ T: 1, L: 0.2 });
    expect(truth.driven).toBe(false);
  });

  test('holds the speed on average, and reports it in coarse steps', () => {
    const { send, frames, truth } = bench();
    send(NO_HEARTBEAT, { T: 1, L: 0.3, R: 0.3 });
    const sent = frames(20);
    expect(sent.map(({ L }) => L)).toEqual(expect.arrayContaining([0.190399555, 0.38079911]));
    const { odl, odr } = sent.at(-1);
    expect(Math.abs((odl + odr) / 200 - 6)).toBeLessThan(0.4);
    expect(truth.driven).toBe(true);
  });

  test('gives no power until the output has grown past 23 counts', () => {
    const { ask, listen, truth } = bench();
    ask({ T: 1, L: 0.02, R: 0.02 }, 0.45);
    expect(truth.pwm.left).toBe(0);
    listen(0.2);
    expect(truth.pwm.left).toBeGreaterThanOrEqual(23);
  });

  test('winds up to full power without encoders, and keeps the integral over a stop', () => {
    const { ask, truth } = bench({ model: 'wave_rover', firmware: 'ros' });
    ask(FORWARD, 1);
    expect(truth.pwm).toEqual({ left: 255, right: 255 });
    ask(STOP, 1);
    expect(truth.pwm).toEqual({ left: 0, right: 0 });
    ask({ T: 1, L: 0.01, R: 0.01 }, 0.15);
    expect(truth.pwm.left).toBe(255);
  });

  test('skips a command whose scaled value equals the last unscaled one', () => {
    const { send, ask, truth } = bench();
    send({ T: 138, L: -0.5, R: 7 }, FORWARD);
    expect(ask({ T: 139 })).toEqual(['{"T":139,"L":0.5,"R":1}']);
    ask({ T: 1, L: 0.4, R: 0.4 });
    expect(truth.wheelGoals).toEqual({ left: 0.1, right: 0.4 });
  });

  test('undoes T:115, and is suspended by T:11', () => {
    const { ask, truth } = bench({ model: 'ugv01' });
    ask(FORWARD, 1);
    ask({ T: 115 }, 0.02);
    expect(truth.pwm.left).toBeGreaterThan(100);
    ask({ T: 11, L: 50, R: -300 }, 1);
    expect(truth.pwm).toEqual({ left: 50, right: -300 });
  });
});

describe('open loop', () => {
  test.each(['wave_rover', 'ugv02'] as const)('%s takes 0.5 for full power', (model) => {
    const { ask, truth } = bench({ model });
    ask({ T: 1, L: 0.5, R: 0.25 });
    expect(truth.pwm).toEqual({ left: 256, right: 128 });
    expect(truth.velocity.linear).toBeGreaterThan(0.8);
    ask({ T: 115 });
    expect(truth.driven).toBe(false);
  });

  test('a turn of 1 rad/s gives too little power to move real motors', () => {
    const { ask, truth } = bench({ model: 'wave_rover', ideal: false });
    ask({ T: 13, X: 0, Z: 1 }, 1);
    expect(truth.pwm).toEqual({ left: -32, right: 32 });
    expect(truth.pose.yaw).toBe(0);
  });

  test('a T:130 in the same pass shows the PWM for the speed, and a later one 0', () => {
    const { send, frames } = bench({ model: 'wave_rover', baudRate: Infinity });
    send({ T: 1, L: 0.25, R: 0.25 }, { T: 130 });
    expect(frames(0.5)).toMatchObject([{ L: 128, R: 128 }]);
    send({ T: 130 });
    expect(frames(0.1)).toMatchObject([{ L: 0, R: 0 }]);
  });
});

describe('the model that the firmware is told', () => {
  test('drives a UGV Rover backwards at 2.5 times the speed if it is 3', () => {
    const { send, frames, truth } = bench({ storedModel: { main: 3, module: 0 } });
    send(NO_HEARTBEAT, FORWARD);
    frames(2);
    const before = frames(0.06).at(-1).odl;
    const { x, y } = truth.pose;
    const reported = (frames(2).at(-1).odl - before) / 100;
    expect(truth.pose.x).toBeLessThan(x);
    expect(Math.hypot(truth.pose.x - x, truth.pose.y - y) / reported).toBeCloseTo(2.5, 0);
  });

  test('rescales the whole odometer, which only a reboot resets', () => {
    const { board, ask, frames } = bench();
    ask(FORWARD, 8);
    const { odl } = frames(0.1)[0];
    ask({ T: 900, main: 3, module: 0 });
    expect(frames(0.1)[0].odl / odl).toBeCloseTo(-0.395, 1);
    board.reboot();
    expect(frames(6)[0].odl).toBe(0);
  });

  test.each([
    ['ugv_rover', { main: 1, module: 0 }],
    ['ugv01', { main: 3, module: 0 }],
  ] as const)('is saved by ros alone: %s', (model, told) => {
    const { board, ask, listen, truth } = bench({ model });
    ask({ T: 900, main: 1, module: 0 });
    ask({ T: 4, cmd: 2 });
    expect(truth.told).toEqual({ main: 1, module: 2 });
    board.reboot();
    listen(10);
    expect(truth.told).toEqual(told);
  });
});
