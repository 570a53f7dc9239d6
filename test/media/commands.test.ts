// The built `ugv camera` and `ugv sound`, on real DDS.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { callStandard } from '../support/call';
import { childrenOf, isRunning } from '../support/children';
import { useDomain } from '../support/domain';
import { settings } from '../support/driver';
import { openProbe, type Probe } from '../support/probe';
import { startUgv, type Started } from '../support/process';
import {
  describeEachTransport,
  describeWithRos,
  ros2,
  transportEnv,
  TRANSPORTS,
  type TransportName,
} from '../support/ros';
import { until } from '../support/until';
import { decodeJpeg, hasYellow, playFilm } from './support/gstreamer';
import { useNodes } from './support/nodes';
import { listen } from './support/wav';

const domain = useDomain();
let probe: Probe;
let node: Started;

beforeEach(() => void (probe = openProbe(domain)));
afterEach(async () => {
  await node.end();
  await probe.close();
});
// Declared last, so that its folder is removed after the node has ended.
const { path } = useNodes();

function start(transport: TransportName, command: string, values) {
  node = startUgv([command, ...settings(values)], { env: transportEnv(transport, domain) });
}

async function startCamera(transport: TransportName) {
  start(transport, 'camera', { 'camera.source': 'test', 'camera.folder': path() });
  await node.says(/The test camera is running/);
}

describeEachTransport('ugv camera', (transport) => {
  const call = (service: string, data?: boolean) =>
    callStandard({ transport, domain, probe }, service, data);

  async function startFilm() {
    const { message: film } = await call('camera/record', true);
    await until('a film', () => statSync(film).size > 200_000);
    return film;
  }

  beforeEach(() => startCamera(transport));

  test('sends valid pictures, saves a snapshot, and finishes its recording on Ctrl-C', async () => {
    const jpegs = probe.collect('camera/image_raw/compressed', 'sensor_msgs/msg/CompressedImage');
    const infos = probe.collect('camera/camera_info', 'sensor_msgs/msg/CameraInfo');
    const raws = probe.collect('camera/image_raw', 'sensor_msgs/msg/Image');
    const raw = await raws.any();
    raws.close();
    expect(raw).toMatchObject({ width: 640, height: 480, step: 1920, encoding: 'rgb8' });
    expect([raw.data.length, hasYellow(raw.data, 640, 0)]).toEqual([640 * 480 * 3, true]);
    // Each topic keeps only its newest two, so a busy reader may get one half of a pair alone.
    const { header, data } = await jpegs.any((jpeg) =>
      infos.messages.some((info) => JSON.stringify(info.header) === JSON.stringify(jpeg.header)),
    );
    expect(header.frame_id).toBe('camera_optical_frame');
    expect(decodeJpeg(data)).toHaveLength(640 * 480 * 3);

    const { message: snapshot } = await call('camera/snapshot');
    expect(decodeJpeg(readFileSync(snapshot))).toHaveLength(640 * 480 * 3);
    const film = await startFilm();
    process.kill(-node.child.pid!, 'SIGINT');
    expect((await node.exited).code).toBe(0);
    expect(node.output).not.toMatch(/error/i);
    expect(playFilm(film).length).toBeGreaterThan(2);
  });

  test('leaves no child after SIGKILL, not even a hung one, and its recording plays', async () => {
    const film = await startFilm();
    await probe.collect('camera/image_raw', 'sensor_msgs/msg/Image').any();
    const children = await until('the pipeline and the decoder', () => {
      const found = childrenOf(node.child.pid!, 'gst-launch');
      return found.length === 2 ? found : undefined;
    });
    for (const child of children) process.kill(child, 'SIGSTOP');
    node.child.kill('SIGKILL');
    await until('the children to end', () => !children.some(isRunning));
    expect(playFilm(film).length).toBeGreaterThan(2);
  });
});

describeWithRos('a ROS 2 subscriber', () => {
  test.each(TRANSPORTS)('gets pictures from %s', async (transport) => {
    await startCamera(transport);
    const topic = ['/camera/image_raw', 'sensor_msgs/msg/Image'];
    const { stdout } = await ros2(domain, ['topic', 'echo', '--once', '--no-arr', ...topic]);
    expect(stdout).toMatch(/frame_id: camera_optical_frame\nheight: 480\nwidth: 640\n[^]*921600/);
  });
});

test('ugv camera ends with a plain error for a calibration file that is not there', async () => {
  start('embedded', 'camera', { 'camera.source': 'test', 'camera.calibration_file': path('no') });
  expect((await node.exited).code).toBe(2);
  expect(node.output).toBe(`error: ${path('no')}: there is no such file; check the path\n`);
});

describe('ugv sound', () => {
  const say = (text: string) => probe.call('sound/say', 'ugv_base/srv/Say', { text });

  test('renders speech to a file that holds sound', async () => {
    start('embedded', 'sound', { 'sound.output_folder': path() });
    const { message } = await say('Hello from the robot');
    expect(readdirSync(path()).map((name) => path(name))).toEqual([message]);
    expect(listen(message).loudness).toBeGreaterThan(0.03);
  });

  test('leaves no player after SIGKILL', async () => {
    start('embedded', 'sound', { 'sound.player': "[sleep, '600']" });
    await say('Hello');
    const player = await until('the player', () => childrenOf(node.child.pid!, 'sleep')[0]);
    node.child.kill('SIGKILL');
    expect(await until('the player to end', () => !isRunning(player))).toBe(true);
  });
});
