import { FRAMES } from '../base/waveshare/decode';
import { createRig, type Rig } from './rig';

const SET_UP = [11, 11, 143, 131, 142, 136, 605, 602, 900];
const types = (commands) => commands.map(({ T }) => T).filter((T) => T !== 139 && T !== 126);
const movingCommands = (rig: Rig) =>
  rig.sent(1, 11, 13).filter(({ L, R, X, Z }) => L || R || X || Z);
const info = (rig: Rig) => JSON.parse(rig.graph.last('robot_info').data);

describe('on connect', () => {
  test('a half line is ended, the wheels are stopped, and the board is set up in order', async () => {
    const on_connect = ['{"T":2, "P":30, "I":1000, "D":0, "L":255}'];
    const parameters = {
      model: 'ugv_beast',
      module: 'pan_tilt',
      heartbeat_timeout: 0.3,
      on_connect,
    };
    const rig = await createRig({
      parameters,
      board: { model: 'ugv_beast', module: 'pan_tilt', storedModel: null },
      settle: 0,
    });
    rig.board.receive('{"T":13,"X":0.3,"Z":0}\n{"T":1,"L":0.');
    await rig.run(1);
    expect(rig.cable.writes[0].text).toBe('\n{"T":11,"L":0,"R":0}\n{"T":11,"L":0,"R":0}\n');
    expect(types(rig.sent()).slice(0, 10)).toEqual([...SET_UP, 2]);
    expect(rig.board.truth).toMatchObject({
      driven: false,
      told: { main: 3, module: 2 },
    });
    await rig.drive(0.2, 0, 0.3);
    expect(rig.board.truth.heartbeat).toBe(0.3);
  });

  test.each([
    ['ros', 'rasp_rover', 'none'],
    ['ros', 'ugv_rover', 'pan_tilt'],
    ['ros', 'ugv_beast', 'arm'],
    ['general', 'wave_rover', 'none'],
    ['general', 'ugv02', 'arm'],
    ['general', 'ugv01', 'pan_tilt'],
  ] as const)(
    'auto finds what a %s board has stored: %s with %s',
    async (firmware, model, module) => {
      const rig = await createRig({
        parameters: { port: 'auto' },
        board: { firmware, model, module },
        settle: 4,
      });
      expect(info(rig)).toMatchObject({ model, module, firmware });
      expect(rig.graph.logs.filter(({ level }) => level !== 'info')).toEqual([]);
    },
  );

  test('auto never guesses a T:900, and says what it assumes', async () => {
    const rig = await createRig({
      parameters: { module: 'pan_tilt' },
      board: { module: 'pan_tilt', storedModel: null },
    });
    expect(rig.sent(900, 4)).toEqual([{ T: 4, cmd: 2 }]);
    expect(rig.logged(/no stored model.*"model"/)).toHaveLength(1);
  });

  test('naming the model keeps the stored module', async () => {
    const rig = await createRig({
      parameters: { model: 'ugv_rover' },
      board: { module: 'arm', storedModel: { main: 3, module: 1 } },
    });
    expect(rig.board.truth.told).toEqual({ main: 2, module: 1 });
  });

  test('on_connect skips a command for servos that are not there', async () => {
    const rig = await createRig({ parameters: { on_connect: ['{"T":109}'] } });
    expect(rig.sent(109)).toEqual([]);
    expect(rig.logged(/on_connect.*no arm/)).toHaveLength(1);
  });

  test('on_connect refuses gains with which the heartbeat would not stop the wheels', async () => {
    const parameters = { on_connect: ['{"T":2,"P":20,"I":0,"D":0}'] };
    await expect(createRig({ parameters })).rejects.toThrow(/on_connect, command 1: .*I is 0/);
  });

  test('on_connect refuses a command that moves the wheels, before any port is opened', async () => {
    const parameters = { on_connect: ['{"T":139}', '{"T":1,"L":1,"R":1}'] };
    await expect(createRig({ parameters })).rejects.toThrow(/on_connect, command 2: .*cmd_vel/);
  });

  test.each(['ros', 'general'] as const)(
    'a %s board that is booting finishes its boot mission',
    async (firmware) => {
      const rig = await createRig({
        board: { firmware, model: 'ugv_beast', booted: false },
        settle: 0,
      });
      let said = '';
      rig.board.onTransmit((bytes) => (said += bytes));
      await rig.run(15);
      expect(said).toContain('[missionPlay finished.]');
      expect(rig.status('link')).toMatchObject({ level: 0, values: { bad_lines: '0' } });
      expect(JSON.stringify([rig.graph.logs, rig.graph.all('/diagnostics')])).not.toMatch(
        /password|simulated/i,
      );
    },
  );
});

describe.each(['ros', 'general'] as const)(
  'with %s firmware, the driver reconnects and replays no motion',
  (firmware) => {
    const outages: [string, (rig: Rig) => void, (rig: Rig) => void, RegExp][] = [
      [
        'after unplugging',
        (rig) => rig.cable.unplug(),
        (rig) => (rig.cable.plugged = true),
        /^Lost/,
      ],
      [
        'when the board goes quiet without closing',
        (rig) => rig.board.setFaults({ silent: true }),
        (rig) => rig.board.clearFaults(),
        /went silent/,
      ],
      ['after a reboot', (rig) => rig.board.reboot(), () => {}, /is starting/],
    ];

    test.each(outages)('%s', async (_, begin, end, message) => {
      const rig = await createRig({
        parameters: { 'cmd_vel.timeout': 5 },
        board: { firmware, model: 'ugv_beast' },
      });
      await rig.drive(0.2, 0, 1);
      begin(rig);
      await rig.run(3);
      expect(rig.status('link').level).toBe(2);
      expect(rig.board.truth.driven).toBe(false);
      rig.sent();
      rig.command(0.2);
      end(rig);
      await rig.run(9);
      const sent = rig.sent();
      expect(types(sent).join()).toContain(SET_UP.join());
      expect(sent.filter(({ X, L }) => X || L)).toEqual([]);
      expect(rig.logged(message)).toHaveLength(1);
      await rig.drive(0.2, 0, 0.2);
      expect(rig.board.truth).toMatchObject({ driven: true, heartbeat: 0.5 });
    });
  },
);

test('a port that appears an hour late is reported once, and then used', async () => {
  const rig = await createRig({ board: false, settle: 0 });
  rig.cable.unplug();
  await rig.run(3600);
  expect(rig.logged(/does not exist/)).toHaveLength(1);
  rig.cable.plugged = true;
  await rig.stream(2, () => FRAMES.ros());
  expect(rig.base.robot).toBeDefined();
});

describe('a port that is no board', () => {
  const lidar = Buffer.from(
    Array.from({ length: 470 }, (_, index) => [0x54, 0x2c][index % 47] ?? (index * 37) % 256),
  );

  test.each([
    ['a lidar', lidar, 0.02, /perhaps a lidar/],
    [
      'a GPS',
      '$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n',
      1,
      /something other/,
    ],
  ])('%s is not written to by auto', async (_, bytes, period, message) => {
    const rig = await createRig({ parameters: { port: 'auto' }, board: false, settle: 0 });
    rig.clock.every(period, () => rig.cable.toHost(bytes));
    await rig.drive(0.3, 0, 30);
    expect(rig.cable.writes).toEqual([]);
    expect(rig.cable.opens).toBe(1);
    expect(rig.logged(message)).toHaveLength(1);
  });

  test('auto passes over a lidar and finds the board behind it', async () => {
    const lidarPort = (listener, clock) => {
      const timer = clock.every(0.02, () => listener.data(lidar));
      return { write: (text) => expect(text).toBeUndefined(), close: async () => timer.cancel() };
    };
    const rig: Rig = await createRig({
      parameters: { port: 'auto' },
      settle: 0,
      ports: (cable, clock) => ({
        candidates: () => ['/dev/lidar', '/dev/board'],
        otherUsers: cable.otherUsers,
        open: async (path, baud, listener) => {
          return path === '/dev/board'
            ? cable.open(path, baud, listener)
            : lidarPort(listener, clock);
        },
      }),
    });
    await rig.run(6);
    expect(rig.status('link')).toMatchObject({ level: 0, values: { port: '/dev/board' } });
  });

  test.each([
    ['commands come back as echoes and do nothing', { echoOnly: true }, /only echoes/],
    ['nothing answers', { silent: true }, /Nothing answers/],
  ])('%s', async (_, faults, message) => {
    const rig = await createRig({ settle: 0 });
    rig.board.setFaults(faults);
    await rig.drive(0.3, 0, 40);
    expect(movingCommands(rig)).toEqual([]);
    expect(rig.graph.all('imu')).toEqual([]);
    expect(rig.status('link')).toMatchObject({ level: 2, message: expect.stringMatching(message) });
    expect(rig.graph.logs).toHaveLength(1);
  });

  test.each([
    ['an unknown dialect', FRAMES.ros({ tus: 1 }), /no mapping recognises .*tus.*"msg_mappings"/],
    ['lines that are all torn', '{"T":1001,"L":0,"R":0,"ax', /second reader/],
    ['a board that waits for its IMU', 'Trying again...', /does not finish starting/],
  ])('%s is named', async (_, line, message) => {
    const rig = await createRig({ board: false, settle: 0 });
    await rig.stream(45, () => line);
    expect(rig.logged(message)).toHaveLength(1);
  });
});

test('the header pins deliver telemetry but commands are ignored', async () => {
  const rig = await createRig({ board: false, settle: 0 });
  await rig.stream(10, () => '{"T":1001,"L":0,"R":0,"r":7,"p":-5,"y":-131,"temp":57,"v":11.1}');
  expect(rig.graph.last('battery_state').voltage).toBe(11.1);
  expect(rig.status('link').message).toMatch(/receive-only/);
  expect(rig.logged(/receive-only/)).toHaveLength(1);
});

test('a board that begins to hear late is set up again', async () => {
  const rig = await createRig({ board: { model: 'ugv_beast' }, settle: 0 });
  rig.board.setFaults({ deaf: true });
  await rig.run(5);
  expect(info(rig).model).toBe('ugv_rover');
  rig.board.clearFaults();
  await rig.run(3);
  await rig.drive(0.2, 0, 0.3);
  expect([info(rig).model, rig.board.truth.heartbeat, rig.status('link').level]).toEqual([
    'ugv_beast',
    0.5,
    0,
  ]);
});

test('feedback arrives spliced, with doubled braces and quotes', async () => {
  const rig = await createRig({ board: false, settle: 0 });
  rig.cable.toHost(`{{""T":1001,"L":0\r\n5\r\n${FRAMES.ros()}\r\n`);
  await rig.run(1.01);
  expect(rig.status('link').values).toMatchObject({ bad_lines: '2', frames: '1' });
  expect(rig.graph.all('imu/data_raw')).toHaveLength(1);
});

test('a second reader is named once, while the good frames are still used', async () => {
  const rig = await createRig();
  rig.cable.others = ['python3 app.py (pid 42)'];
  rig.board.setFaults({ corruptTx: 0.3 });
  await rig.run(20);
  expect(rig.logged(/second reader: python3 app.py \(pid 42\)/)).toHaveLength(1);
  expect(rig.graph.all('imu').length).toBeGreaterThan(250);
});

test('/diagnostics comes once a second, with every part', async () => {
  const rig = await createRig({ board: { module: 'pan_tilt' }, settle: 10.5 });
  expect(rig.graph.all('/diagnostics')).toHaveLength(10);
  const parts = [
    'link',
    'model',
    'servos',
    'emergency_stop',
    'drive',
    'battery',
    'imu',
    'odometry',
  ];
  for (const part of parts) {
    expect(rig.status(part)).toMatchObject({ level: 0, hardware_id: 'ugv_rover' });
  }
  expect(Number(rig.status('link').values.frame_rate)).toBeCloseTo(20, -0.5);
});
