import { PortError, type Ports, type WireListener } from '../../src/serial/wire';
import { openWaveshare } from '../../src/cli/open-waveshare';
import { ParameterStore } from '../../src/config/store';
import { DRIVER_PARAMETERS, type DriverParameters } from '../../src/config/table/driver';
import type { Lidar } from '../../src/lidar/lidar';
import { DriverNode } from '../../src/node/driver-node';
import type { Clock } from '../../src/robot/clock';
import { toEuler } from '../../src/robot/geometry';
import { KeptInMemory, type Kept } from '../../src/robot/kept';
import { Esp32Board } from '../../src/sim/esp32/board';
import type { BoardOptions } from '../../src/sim/esp32/options';
import { VirtualClock } from '../../src/sim/virtual-clock';
import { MAPPINGS } from '../base/waveshare/decode';
import { MemoryGraph } from '../support/memory-graph';

export const TWIST = 'geometry_msgs/msg/Twist';
export const STAMPED = 'geometry_msgs/msg/TwistStamped';
export const twist = (x: number, z = 0) => ({
  linear: { x, y: 0, z: 0 },
  angular: { x: 0, y: 0, z },
});

/** The driver's side of time and of the cable, which a test can freeze as SIGSTOP would. */
class Host {
  frozenAt = Infinity;
  /** What fell due while frozen. A timer that repeats falls due once. */
  private held: Map<unknown, () => void> | undefined;

  constructor(private readonly world: VirtualClock) {}

  now = () => this.world.now();
  date = () => this.world.date();
  after = (seconds, callback) => this.timer('after', seconds, callback);
  every = (seconds, callback) => this.timer('every', seconds, callback);

  freeze() {
    this.held ??= new Map();
    this.frozenAt = Math.min(this.frozenAt, this.now());
  }

  thaw() {
    const { held } = this;
    this.held = undefined;
    this.frozenAt = Infinity;
    for (const callback of held?.values() ?? []) callback();
  }

  do(callback: () => void, key: unknown = callback) {
    if (this.held) this.held.set(key, callback);
    else callback();
  }

  private timer(kind: 'after' | 'every', seconds: number, callback: () => void) {
    let cancelled = false;
    const fire = () => cancelled || callback();
    const timer = this.world[kind](seconds, () => this.do(fire));
    return {
      cancel() {
        cancelled = true;
        timer.cancel();
      },
    };
  }
}

/** One serial port, whose far end is the simulator or the test itself. */
class Cable implements Ports {
  writes: { time: number; text: string }[] = [];
  opens = 0;
  plugged = true;
  others: string[] = [];
  toBoard: (text: string) => void = () => {};
  private listener: WireListener | undefined;
  private unread: Buffer[] = [];

  constructor(private readonly host: Host) {}

  candidates = () => (this.plugged ? ['/dev/board'] : []);
  otherUsers = async () => this.others;

  async open(path: string, _baudRate: number, listener: WireListener) {
    if (!this.plugged) throw new PortError('missing', `${path} does not exist.`);
    this.opens++;
    this.listener = listener;
    return {
      write: (text: string) => {
        if (this.listener !== listener) return;
        this.writes.push({ time: this.host.now(), text });
        this.toBoard(text);
      },
      close: async () => void (this.listener === listener && (this.listener = undefined)),
    };
  }

  toHost(data: string | Buffer) {
    const { listener } = this;
    void Promise.resolve().then(() => {
      if (listener !== this.listener) return;
      this.unread.push(Buffer.from(data));
      this.host.do(this.read);
    });
  }

  /** As the kernel does, it hands over what has piled up in pieces of at most 4 kB. */
  private read = () => {
    const bytes = Buffer.concat(this.unread.splice(0));
    for (let at = 0; at < bytes.length; at += 4095)
      this.listener?.data(bytes.subarray(at, at + 4095));
  };

  unplug() {
    const { listener } = this;
    this.plugged = false;
    this.listener = undefined;
    this.host.do(() => listener?.lost('the device was unplugged'));
  }
}

export interface RigOptions {
  parameters?: Record<string, unknown>;
  /** False where the test plays the board, through `cable.toHost`. */
  board?: Partial<BoardOptions> | false;
  /** How long to run before the test begins. */
  settle?: number;
  /** What an earlier run left. */
  kept?: Kept;
  lidar?: (parts: { board: Esp32Board; parameters: DriverParameters; clock: Clock }) => Lidar;
  /** A rig whose driver has ended. This one gets its board, its time and what it kept. */
  /** The date at the start, for a rig that follows another on a board of its own. */
  date?: number;
  after?: { clock: VirtualClock; board: Esp32Board; kept: Kept };
  ports?: (cable: Cable, clock: VirtualClock) => Ports;
}

/** The whole driver, from graph to wire, against the simulator in simulated time. */
export async function createRig({
  parameters: given = {},
  board: build = {},
  settle = 1.5,
  date,
  after,
  kept = after?.kept ?? new KeptInMemory(),
  lidar: openLidar,
  ports,
}: RigOptions = {}) {
  const clock = after?.clock ?? new VirtualClock();
  clock.epoch = date ?? clock.epoch;
  const host = new Host(clock);
  const cable = new Cable(host);
  const graph = new MemoryGraph();
  const parameters = new ParameterStore(DRIVER_PARAMETERS, { port: '/dev/board', ...given });
  const board = (after?.board ??
    (build && new Esp32Board({ clock, model: 'ugv_rover', booted: true, ...build }))) as Esp32Board;
  if (board) {
    board.onTransmit((bytes) => cable.toHost(bytes));
    cable.toBoard = (text) => board.receive(text);
  }
  const log = Object.fromEntries(
    ['info', 'warn', 'error'].map((level) => [level, (text) => graph.log(level, text)]),
  ) as any;
  const base = await openWaveshare({
    parameters,
    ports: ports?.(cable, clock) ?? cable,
    clock: host,
    log,
    mappings: MAPPINGS,
  });
  const lidar = openLidar?.({ board, parameters, clock });
  const node = new DriverNode({ base, lidar, graph, parameters, clock: host, kept }, [graph]);
  base.remember(kept);
  base.start();

  const rig = {
    ...{ clock, host, cable, graph, parameters, board, base, node, kept },
    run: (seconds: number) => clock.run(seconds),
    /** As DDS does with a depth of 1, a frozen driver keeps the newest message of each topic. */
    command: (linear: number, angular = 0, topic = 'cmd_vel') =>
      host.do(() => graph.send(topic, TWIST, twist(linear, angular)), topic),
    /** Publishes at 20 Hz. */
    async drive(linear: number, angular: number, seconds: number, topic = 'cmd_vel') {
      for (let step = 0; step < Math.round(seconds * 20); step++) {
        rig.command(linear, angular, topic);
        await rig.run(0.05);
      }
    },
    /** Plays the board: 20 frames a second. */
    async stream(seconds: number, frame: (index: number) => string) {
      for (let index = 0; index < Math.round(seconds * 20); index++) {
        cable.toHost(`${frame(index)}\r\n`);
        await rig.run(0.05);
      }
    },
    /** Lets time pass until the service has answered. */
    async call(name: string, request: unknown = {}) {
      let response: any;
      void graph.call(name, request).then((answer) => (response = answer));
      for (let step = 0; step < 6000 && !response; step++) await rig.run(0.01);
      return response;
    },
    /** The commands written since the last look, parsed. */
    sent(...types: number[]): any[] {
      const lines = cable.writes.splice(0).flatMap(({ text }) => text.split('\n'));
      const commands = lines.filter(Boolean).map((line) => JSON.parse(line));
      return types.length > 0 ? commands.filter(({ T }) => types.includes(T)) : commands;
    },
    status(name: string) {
      const status = graph.last('/diagnostics').status.find((s) => s.name === `ugv_base: ${name}`);
      return (
        status && {
          ...status,
          values: Object.fromEntries(status.values.map((v) => [v.key, v.value])),
        }
      );
    },
    logged: (pattern: RegExp) => graph.logs.filter(({ text }) => pattern.test(text)),
    pose() {
      const { position, orientation } = graph.last('odom').pose.pose;
      return { x: position.x, y: position.y, yaw: toEuler(orientation).yaw };
    },
  };
  await rig.run(settle);
  return rig;
}

export type Rig = Awaited<ReturnType<typeof createRig>>;
