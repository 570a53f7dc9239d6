// The board's search and the lidar's, side by side on one host, in simulated time.
import { openLidar } from '../../src/cli/open-lidar';
import { ParameterStore } from '../../src/config/store';
import { DRIVER_PARAMETERS } from '../../src/config/table/driver';
import { Reception } from '../../src/lidar/reception';
import { PortError, type Ports, type WireListener } from '../../src/serial/wire';
import type { SimulatedLidar } from '../../src/sim/lidar';
import { VirtualClock } from '../../src/sim/virtual-clock';
import { createRig } from '../node/rig';
import { signed, simulatedBytes, standing } from './streams';

const [FIRST, SECOND] = ['/dev/ttyACM90', '/dev/ttyACM91'];

interface Device {
  baudRate: number;
  onTransmit(listener: (bytes: Buffer) => void): () => void;
  receive(text: string): void;
}

/** USB ports that open exclusively. At a wrong rate, bytes turn to noise. */
class Usb implements Ports {
  opens: { device: Device; baudRate: number }[] = [];
  private readonly devices = new Map<string, Device>();
  private readonly users = new Map<string, { listener: WireListener; close(): void }>();

  candidates = () => [...this.devices.keys()].sort();
  otherUsers = async () => [];
  plug = (path: string, device: Device) => this.devices.set(path, device);

  unplug(path: string) {
    const user = this.users.get(path);
    this.devices.delete(path);
    user?.close();
    user?.listener.lost('the device was unplugged');
  }

  async open(path: string, baudRate: number, listener: WireListener) {
    const device = this.devices.get(path);
    if (!device) throw new PortError('missing', `${path} does not exist.`);
    if (this.users.has(path)) throw new PortError('busy', `${path} is in use.`);
    this.opens.push({ device, baudRate });
    const isOpen = () => this.users.get(path) === user;
    const stop = device.onTransmit((bytes) => {
      const heard =
        baudRate === device.baudRate ? bytes : Buffer.from(bytes.map((byte) => byte ^ 0xa5));
      void Promise.resolve().then(() => isOpen() && listener.data(heard));
    });
    const user = { listener, close: () => isOpen() && (stop(), this.users.delete(path)) };
    this.users.set(path, user);
    return {
      write: (text) => isOpen() && device.receive(text),
      close: async () => void user.close(),
    };
  }
}

async function host(values = {}, model: 'd500' | 'stl27l' = 'd500', robot = {}) {
  const usb = new Usb();
  const parameters = { port: 'auto', 'lidar.port': 'auto', ...values };
  let opened!: ReturnType<typeof openLidar>;
  const rig = await createRig({
    parameters,
    board: robot,
    settle: 0,
    ports(_, clock) {
      opened = openLidar({
        parameters: new ParameterStore(DRIVER_PARAMETERS, parameters),
        clock,
        ports: usb,
      });
      return opened.boardPorts;
    },
    lidar: () => opened.lidar,
  });
  const sensor: SimulatedLidar = standing({ clock: rig.clock, model }).device;
  const written: string[] = [];
  const lidar: Device = {
    baudRate: sensor.model.baudRate,
    onTransmit: (listener) => sensor.onTransmit(listener),
    receive: (text) => written.push(text),
  };
  const board: Device = {
    baudRate: 115200,
    onTransmit: (listener) => rig.board.onTransmit(listener),
    receive: (text) => rig.board.receive(text),
  };
  const condition = () => rig.status('lidar').values.condition;
  async function within(seconds: number, holds: () => unknown) {
    for (let waited = 0; waited < seconds && !(await rig.run(1), holds());) waited++;
    expect(holds()).toBeTruthy();
  }
  const bothWork = (seconds = 15) =>
    within(seconds, () => rig.base.robot && condition() === 'turning');
  return { rig, usb, sensor, lidar, board, written, condition, within, bothWork };
}

describe.each([
  ['d500', 'ugv_rover'],
  ['stl27l', 'ugv01'],
] as const)('a %s and a %s, both on auto', (model, robot) => {
  test.each([
    [FIRST, SECOND],
    [SECOND, FIRST],
  ])('are found on %s and %s, and again after they swap names', async (one, other) => {
    const { rig, usb, lidar, board, written, bothWork } = await host({}, model, { model: robot });
    for (const [lidarPath, boardPath] of [
      [one, other],
      [other, one],
    ]) {
      usb.plug(lidarPath, lidar);
      usb.plug(boardPath, board);
      await bothWork();
      if (lidarPath === one)
        expect(rig.graph.logs.filter(({ level }) => level === 'error')).toEqual([]);
      expect(rig.status('lidar').values).toMatchObject({
        port: lidarPath,
        baud_rate: String(lidar.baudRate),
      });
      usb.opens.length = 0;
      await rig.run(3);
      expect(usb.opens).toEqual([]);
      [one, other].forEach((path) => usb.unplug(path));
    }
    expect(written).toEqual([]);
  });
});

test("a lidar that is missing, late or dropping out leaves the board's port alone", async () => {
  const { rig, usb, lidar, board, condition, within, bothWork } = await host();
  usb.plug(FIRST, board);
  await within(10, () => rig.base.robot);
  usb.opens.length = 0;
  for (const path of [SECOND, '/dev/ttyUSB90']) {
    await within(7, () => condition() === 'no_port');
    usb.plug(path, lidar);
    await bothWork(3);
    usb.unplug(path);
  }
  // Nor is the port taken while the board is silent and its search opens it again and again.
  rig.board.setFaults({ silent: true });
  await rig.run(30);
  expect(
    usb.opens.filter(({ device, baudRate }) => device === board && baudRate !== 115200),
  ).toEqual([]);
});

test("a board that is missing, late or dropping out leaves the lidar's port alone", async () => {
  const { rig, usb, sensor, lidar, board, written, condition, within, bothWork } = await host();
  usb.plug(FIRST, lidar);
  await within(10, () => condition() === 'turning');
  usb.opens.length = 0;
  usb.plug(SECOND, board);
  await bothWork();
  usb.unplug(SECOND);
  sensor.faults.rotorStopped = true;
  await rig.run(70);
  expect([usb.opens.filter(({ device }) => device === lidar), written]).toEqual([[], []]);
});

test('a named lidar that is silent from the start is never opened for the board', async () => {
  const { rig, usb, sensor, lidar, board, written, condition, bothWork } = await host({
    'lidar.port': FIRST,
  });
  sensor.faults.rotorStopped = true;
  usb.plug(FIRST, lidar);
  await rig.run(15);
  expect(condition()).toBe('stopped');
  usb.plug(SECOND, board);
  sensor.faults.rotorStopped = false;
  await bothWork();
  expect(written).toEqual([]);
});

test("a lidar that is given the board's named port says so, and the board keeps it", async () => {
  const { rig, usb, board } = await host({ port: FIRST, 'lidar.port': FIRST });
  usb.plug(FIRST, board);
  await rig.run(8);
  expect(rig.base.robot).toBeDefined();
  expect(rig.status('lidar').message).toContain("is the board's port");
});

test.each(['auto', FIRST])(
  'on %s, /diagnostics tells the faults apart and sees each end',
  async (port) => {
    const { rig, usb, sensor, lidar, condition, within } = await host({
      port: '/dev/none',
      'lidar.port': port,
    });
    const shows = async (name: string, level: number, cure: RegExp) => {
      await within(7, () => condition() === name);
      expect(rig.status('lidar')).toMatchObject({ level, message: expect.stringMatching(cure) });
    };
    await shows('no_port', 2, /USB cable of its own/);
    usb.plug(FIRST, lidar);
    for (const [fault, ...expected] of [
      [{ rotorStopped: true }, 'stopped', 2, /rotor can turn/],
      [{ damagedShare: 0.1 }, 'damaged', 1, /cable and power/],
      [{ covered: true }, 'covered', 1, /cover or film/],
    ] as const) {
      Object.assign(sensor.faults, { rotorStopped: false, covered: false, damagedShare: 0 });
      await shows('turning', 0, /is turning/);
      Object.assign(sensor.faults, fault);
      await shows(...(expected as [string, number, RegExp]));
    }
    lidar.baudRate = 9600;
    await shows('unreadable', 2, /no lidar's packets/);
  },
);

test('a lidar that sends while its rotor stands is stopped, not turning', async () => {
  const { rig, usb, condition, within } = await host({ port: '/dev/none', 'lidar.port': FIRST });
  const packet = signed(simulatedBytes(0.01).fill(0, 2, 4));
  const onTransmit = (listener) => rig.clock.every(0.01, () => listener(packet)).cancel;
  usb.plug(FIRST, { baudRate: 230400, onTransmit, receive: () => {} });
  await within(5, () => condition() === 'stopped');
  expect(rig.status('lidar').message).toMatch(/sends, but its rotor has stopped/);
  expect(rig.graph.all('scan')).toEqual([]);
});

describe('reading', () => {
  /** A port whose kernel hands over what `waiting` answers, whenever the reader is not paused. */
  function read(seconds: number, waiting: (now: number) => Buffer) {
    const clock = new VirtualClock();
    const seen = { reads: 0, largest: 0, ages: [] as number[] };
    const reception = new Reception(clock, (turn) =>
      seen.ages.push(clock.now() - turn.began - turn.seconds),
    );
    let paused = false;
    reception.begin({ pause: () => (paused = true), resume: () => (paused = false) } as any);
    clock.every(0.0005, () => {
      const bytes = paused ? Buffer.alloc(0) : waiting(clock.now());
      if (bytes.length === 0) return;
      seen.reads++;
      seen.largest = Math.max(seen.largest, bytes.length);
      reception.data(bytes);
    });
    clock.advance(seconds);
    return { ...seen, ...reception.counts };
  }

  test.each([
    ['d500', 5003, 35],
    ['stl27l', 21600, 110],
  ] as const)(
    'a %s wakes the driver seldom, overfills no buffer and is not late',
    (model, rate, wakes) => {
      const stream = simulatedBytes(3, { model });
      let at = 0;
      const { reads, largest, ages } = read(3, (now) =>
        stream.subarray(at, (at = 47 * Math.floor((now * rate) / 12))),
      );
      expect(reads / 3).toBeLessThan(wakes);
      expect(largest).toBeLessThan(3000);
      expect(ages.length).toBeGreaterThanOrEqual(28);
      expect(Math.max(...ages)).toBeLessThan(0.005);
    },
  );

  test.each([
    ['false headers', Buffer.alloc(4096, 'T,')],
    ['good packets', simulatedBytes(0.3).subarray(0, 4089)],
  ])('a flood of %s is read at a bounded rate', (_, flood) => {
    expect(read(2, () => flood).bytes / 2).toBeLessThan(270_000);
  });
});
