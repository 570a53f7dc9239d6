// Vision beside the driver, through real DDS and in real time.
import { setTimeout as delay } from 'node:timers/promises';
import { table } from '../scripts/docs/markdown';
import type { Graph } from '../src/graph/graph';
import { cameraPose } from '../src/robot/camera-pose';
import { rotate } from '../src/robot/geometry';
import { MODELS } from '../src/robot/models';
import { ballAt } from '../src/sim/camera/props';
import { secondsOf } from '../src/vision/follow/robot-state';
import { claimDomain } from '../test/support/domain';
import { settings } from '../test/support/driver';
import { startUgv } from '../test/support/process';
import { degreesOff, offCourse } from '../test/vision/support/measures';
import { startWorld, transformOf } from '../test/vision/support/world';
import { OWN_DRIVERS } from './drivers';
import { median, percentile, short } from './figures';
import { prepareRounds, type Round } from './round';
import type { TransportName } from '../test/support/ros';

/** The point that the robot turns about, while its gimbal looks ahead. */
function baseOf(message: any): { x: number; y: number } {
  const { translation, rotation } = transformOf(message);
  const { x, y, z } = rotate(rotation, { x: 0, y: 0, z: 1 });
  const mount = { model: MODELS.ugv_rover, hasGimbal: true };
  const aim = { pan: 0, tilt: Math.asin(z) };
  const lens = cameraPose(mount, { x: 0, y: 0, yaw: Math.atan2(y, x) }, aim).translation;
  return { x: translation.x - lens.x, y: translation.y - lens.y };
}

async function follow(transport: TransportName): Promise<string[]> {
  const domain = await claimDomain();
  const world = await startWorld(transport, domain, { vision: { 'vision.follow': 'colour' } });
  const { poses } = world;
  const events = world.probe.collect('/parameter_events', 'rcl_interfaces/msg/ParameterEvent');
  const applied = world.probe.collect('cmd_vel_applied', 'geometry_msgs/msg/TwistStamped');
  const stamp = ({ header }: any): number => secondsOf(header.stamp);
  const during = async (work: Promise<unknown>): Promise<any[]> => {
    const from = poses.messages.length;
    await work;
    return poses.messages.slice(from);
  };
  /** Until the camera has truly come to rest, to a millimetre and a tenth of a degree. For
   * the base, the time until the driver's command is zero goes first. */
  async function timeToStop(cause: () => unknown): Promise<string> {
    const asked = Date.now() / 1000;
    const seen = await during(Promise.all([cause(), delay(2000)]));
    // A change of the scene counts from when the camera node made it.
    const began = Math.max(asked, ...events.messages.map((event) => secondsOf(event.stamp)));
    const numbers = ({ pose }: any): number[] =>
      [pose.position, pose.orientation].flatMap(Object.values);
    const last = numbers(seen.at(-1));
    const resting = seen.findLastIndex((pose) =>
      numbers(pose).some((value, at) => Math.abs(value - last[at]) > 0.001),
    );
    if (resting < 0) return 'was not moving';
    const driven = applied.messages.findLastIndex(({ twist }) => twist.linear.x !== 0);
    const moments = [...(driven < 0 ? [] : [applied.messages[driven + 1]]), seen[resting + 1]];
    return moments.map((message) => short(stamp(message) - began)).join(', ');
  }
  const ballIsFast = (): Promise<unknown> =>
    poses.next((pose) => Math.abs(ballAt(stamp(pose)).y) < 0.03);
  const offBall = (pose: any): number => degreesOff(transformOf(pose), ballAt(stamp(pose)));
  const onBall = async (): Promise<void> => {
    await poses.next((pose) => offBall(pose) < 1);
    await delay(2000);
  };
  let { camera } = world;
  const killCamera = (): boolean => camera.child.kill('SIGKILL');

  try {
    await onBall();
    const aim = Math.max(...(await during(delay(24_000))).map(offBall));
    await ballIsFast();
    const ballGone = await timeToStop(() => world.set('camera', { 'camera.scene.ball': 'none' }));
    await world.set('camera', { 'camera.scene.ball': 'moving' });
    await onBall();
    await ballIsFast();
    const gimbalBlind = await timeToStop(killCamera);

    camera = world.startCamera();
    await world.set('vision', { 'vision.follow': 'line' });
    await delay(2000);
    await world.set('vision', { 'vision.drive': true });
    const lap = poses
      .next((pose) => baseOf(pose).x < -1.3)
      .then(() => poses.next((pose) => baseOf(pose).x > 0));
    const off = Math.max(...(await during(lap)).map((pose) => offCourse(baseOf(pose))));
    const lineGone = await timeToStop(() => world.set('camera', { 'camera.scene.line': false }));
    await world.set('camera', { 'camera.scene.line': true });
    await delay(2000);
    return [
      transport,
      short(aim),
      ballGone,
      gimbalBlind,
      short(100 * off),
      lineGone,
      await timeToStop(killCamera),
    ];
  } finally {
    await world.end();
    domain.release();
  }
}

export async function measureFollowing(): Promise<void> {
  const rows: string[][] = [];
  for (const { name } of OWN_DRIVERS) rows.push(await follow(name as TransportName));
  const stops = (part: string, target: string): string[] =>
    [target, 'camera'].map((lost) => `${part}, ${lost} gone (s)`);
  console.log(
    table(
      [
        'Transport',
        'Most off the ball (°)',
        ...stops('Gimbal at rest', 'ball'),
        'Most off the line (cm)',
        ...stops('Base cut, at rest', 'line'),
      ],
      rows,
    ),
  );
}

/** The driver's delays beside a camera, in turns without vision and with its worker always busy. */
export async function measureVisionLoad(
  probe: Graph,
  { rounds, seconds }: { rounds: number; seconds: number },
): Promise<void> {
  const play = prepareRounds(probe);
  const results: Record<string, Round[]> = { none: [], '[objects, faces, hands]': [] };
  const camera = startUgv(['camera', ...settings({ 'camera.source': 'test' })]);
  try {
    for (let round = 0; round < rounds; round++) {
      for (const [tasks, played] of Object.entries(results)) {
        const vision = startUgv(['vision', ...settings({ 'vision.tasks': tasks })]);
        try {
          if (tasks !== 'none') await vision.says(/(Running \w+\.[^]*){3}/);
          played.push(await play(OWN_DRIVERS[0], { seconds, frameRate: 20, readAll: false }));
        } finally {
          await vision.end();
        }
      }
    }
  } finally {
    await camera.end();
  }
  const rows = Object.entries(results).map(([tasks, played]) => [
    tasks,
    ...(['twistTimes', 'frameTimes'] as const).flatMap((kind) =>
      [0.5, 0.99].map((share) =>
        short(median(played.map((round) => percentile(round[kind], share)))),
      ),
    ),
  ]);
  console.log(
    table(['Tasks', 'Twist to wire, p50 (ms)', 'p99', 'Frame to Imu, p50 (ms)', 'p99'], rows),
  );
}
