import { setTimeout as delay } from 'node:timers/promises';
import type { Graph } from '../src/graph/graph';
import type { MessageType } from '../src/graph/messages';
import { twist, TWIST } from '../test/support/driver';
import { start } from '../test/support/process';
import { until } from '../test/support/until';
import type { Driver } from './drivers';
import { ScriptedBoard } from './scripted-board';
import { usageOf } from './usage';

export const WARM_UP_MS = 3000;
/** Frames and Twists a second, while a driver is being aged. */
const AGEING_RATE = 500;
/** Just off 20 Hz, so that Twists drift through every phase of the frames. */
const TWIST_PERIOD_MS = 51;
/** What was sent last has this long to arrive. */
const GRACE_SECONDS = 0.2;
const IMU = 'imu/data_raw';
const OTHER_TOPICS: [string, MessageType][] = [
  ['imu', 'sensor_msgs/msg/Imu'],
  ['imu/mag', 'sensor_msgs/msg/MagneticField'],
  ['odom', 'nav_msgs/msg/Odometry'],
  ['joint_states', 'sensor_msgs/msg/JointState'],
  ['battery_state', 'sensor_msgs/msg/BatteryState'],
  ['cmd_vel_applied', 'geometry_msgs/msg/TwistStamped'],
  ['/tf', 'tf2_msgs/msg/TFMessage'],
  ['/diagnostics', 'diagnostic_msgs/msg/DiagnosticArray'],
];

export interface RoundOptions {
  seconds: number;
  frameRate: number;
  readAll: boolean;
  /** First the traffic of this many minutes, in a hurry: V8 optimises only code that has run often. */
  age?: number;
}

/** Times are in milliseconds. */
export interface Round {
  twistTimes: number[];
  frameTimes: number[];
  frames: number;
  lostFrames: number;
  cpuShare: number;
  megabytes: number;
  startTime: number;
}

/** Calls `action` `rate` times a second on average, however late the timer is. */
function pace(rate: number, action: () => void): NodeJS.Timeout {
  const began = performance.now();
  let done = 0;
  return setInterval(() => {
    for (; done < Math.round(((performance.now() - began) * rate) / 1000); done++) action();
  }, 1000 / rate);
}

/** The probe's side of every round. It stays up, as the rest of a robot's software would. */
export function prepareRounds(
  probe: Graph,
): (driver: Driver, options: RoundOptions) => Promise<Round> {
  const commands = probe.advertise('cmd_vel', TWIST);

  return async (driver, { seconds, frameRate, readAll, age = 0 }) => {
    const board = await ScriptedBoard.open();
    const twistTimes: number[] = [];
    const frameTimes: number[] = [];
    const awaited = { twists: new Map<number, number>(), frames: new Set<number>() };
    let firstImuAt: number | undefined;
    let measuring = false;
    let frames = 0;
    let twists = 0;

    const readers = [
      probe.subscribe(
        IMU,
        'sensor_msgs/msg/Imu',
        ({ linear_acceleration }) => {
          const time = performance.now();
          firstImuAt ??= time;
          const { number, sentAt } = board.frameOf(linear_acceleration);
          if (awaited.frames.delete(number)) frameTimes.push(time - sentAt);
        },
        { depth: 1000 },
      ),
      ...(readAll ? OTHER_TOPICS : []).map(([topic, type]) =>
        probe.subscribe(topic, type, () => undefined),
      ),
    ];
    board.onTwist = (x, time) => {
      const sentAt = awaited.twists.get(x);
      if (sentAt !== undefined) twistTimes.push(time - sentAt);
      awaited.twists.delete(x);
    };
    const timers = [
      pace(frameRate, () => {
        const number = board.sendFrame();
        if (!measuring) return;
        awaited.frames.add(number);
        frames++;
      }),
    ];

    const startedAt = performance.now();
    const running = start('sh', ['-c', driver.command], {
      env: { ...process.env, PORT: board.pty.path },
    });
    try {
      await until(`the first Imu of ${driver.name}`, () => firstImuAt);

      const sendTwist = (): void => {
        const x = (1000 + (twists++ % 1000)) / 1e4;
        if (measuring) awaited.twists.set(x, performance.now());
        commands.publish(twist(x));
      };
      const ageing = pace(AGEING_RATE, () => (board.sendFrame(), sendTwist()));
      await delay((1000 * 60 * age * frameRate) / AGEING_RATE);
      clearInterval(ageing);

      timers.push(setInterval(sendTwist, TWIST_PERIOD_MS));
      await delay(WARM_UP_MS);
      const before = usageOf(running.child.pid!);
      measuring = true;
      await delay(seconds * 1000);
      measuring = false;
      await delay(GRACE_SECONDS * 1000);
      const after = usageOf(running.child.pid!);
      return {
        ...{ twistTimes, frameTimes, frames, lostFrames: awaited.frames.size },
        cpuShare: (after.cpuSeconds - before.cpuSeconds) / (seconds + GRACE_SECONDS),
        megabytes: after.megabytes,
        startTime: firstImuAt! - startedAt,
      };
    } catch (error) {
      throw new Error(`${(error as Error).message}. It said:\n${running.output}`, { cause: error });
    } finally {
      timers.forEach(clearInterval);
      readers.forEach((reader) => reader.close());
      await running.end();
      await board.pty.close();
    }
  };
}
