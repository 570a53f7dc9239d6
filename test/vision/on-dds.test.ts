import { readdirSync, readFileSync } from 'node:fs';
import { ballAt } from '../../src/sim/camera/props';
import { decodeJpeg } from '../../src/vision/image/jpeg';
import { useCleanup } from '../support/cleanup';
import { useDomain } from '../support/domain';
import { describeEachTransport, describeWithRos, startRos2, TRANSPORTS } from '../support/ros';
import { useScratchFolder } from '../support/scratch';
import { until } from '../support/until';
import { degreesOff } from './support/measures';
import { startWorld, transformOf } from './support/world';

const domain = useDomain();
const later = useCleanup();
const scratch = useScratchFolder();
const CAMERA = { 'camera.rate': 10, 'camera.scene.ball': 'still' };

// How well and how soon is in following.test.ts, in simulated time, and in the benchmark.
describeEachTransport('the three nodes', (transport) => {
  test('aim at the ball, drive along the line, stop at its end, and photograph motion', async () => {
    const folder = scratch.path(transport);
    const vision = { 'vision.follow': 'colour', 'vision.timeout': 2, 'vision.speed': 0.05 };
    const world = later(
      await startWorld(transport, domain, {
        camera: { ...CAMERA, 'camera.folder': folder },
        vision,
      }),
    );
    const applied = world.probe.collect('cmd_vel_applied', 'geometry_msgs/msg/TwistStamped');
    await world.poses.next((pose) => degreesOff(transformOf(pose), ballAt(0)) < 3);

    await world.set('vision', { 'vision.follow': 'line', 'vision.drive': true });
    await applied.next(({ twist }) => twist.linear.x > 0);
    await world.set('camera', { 'camera.scene.line': false });
    await applied.next(({ twist }) => twist.linear.x === 0);

    await world.set('vision', {
      'vision.follow': 'none',
      'vision.on_motion': 'photo',
      'vision.motion.min_area': 0,
    });
    await world.set('camera', { 'camera.scene.ball': 'moving' });
    await until('a photo', () => {
      try {
        return decodeJpeg(readFileSync(`${folder}/${readdirSync(folder)[0]}`));
      } catch {
        return undefined;
      }
    });
  });
});

test('a missing network and a killed worker are told, and the other tasks carry on', async () => {
  const vision = { 'vision.tasks': '[faces, colour]', 'vision.download': false };
  const env = { XDG_CACHE_HOME: scratch.path('empty') };
  const world = later(await startWorld('embedded', domain, { camera: CAMERA, vision }, env));
  const found = world.probe.collect('vision/colour', 'vision_msgs/msg/Detection2DArray');
  await world.vision.says(/ugv setup --vision faces/);
  await found.next(({ detections }) => detections.length === 1);

  const { pid } = world.vision.child;
  const worker = () => Number(readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8'));
  process.kill(await until('the worker', worker), 'SIGKILL');
  await world.vision.says(/process has ended \(SIGKILL\)/);
  // A change of the tasks starts it at once.
  await world.set('vision', { 'vision.tasks': 'colour' });
  await until('a new worker', worker);
  await found.next(({ detections }) => detections.length === 1);
});

describeWithRos(
  "ROS 2's own subscriber",
  () => {
    test.each(TRANSPORTS)(
      'reads a tag with its pose, and its transform, from %s',
      async (transport) => {
        const world = later(
          await startWorld(transport, domain, {
            camera: CAMERA,
            vision: { 'vision.tasks': 'tags' },
          }),
        );
        const echo = later(
          startRos2(domain, ['topic', 'echo', '/vision/tags', 'vision_msgs/msg/Detection2DArray']),
        );
        const [, x, z, centre, size] = await echo.says(
          /class_id: tag36h11:0\n[^]*?x: (\S+)\n[^]*?z: (\S+)\n[^]*?center:[^]*?x: (\S+)\n[^]*?size_x: (\S+)\n.*\n +id: tag36h11:0\n/,
        );
        expect([x, z].map(Number)).toEqual([expect.closeTo(-0.4, 1), expect.closeTo(0.46, 1)]);
        expect([centre, size].map(Number)).toEqual([
          expect.closeTo(69, -1),
          expect.closeTo(50, -1),
        ]);
        const tf = world.probe.collect('/tf', 'tf2_msgs/msg/TFMessage');
        const { transforms } = await tf.next(
          ({ transforms }) => transforms[0].child_frame_id === 'tag36h11:0',
        );
        expect(transforms[0].header.frame_id).toBe('camera_optical_frame');
      },
    );
  },
  ['vision_msgs'],
);
