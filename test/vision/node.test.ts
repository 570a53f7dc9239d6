import { toMessage } from '../../src/graph/parameter-messages';
import { VirtualClock } from '../../src/sim/virtual-clock';
import { encodeJpeg } from '../../src/vision/image/jpeg';
import type { Order, Report, StartWorker } from '../../src/vision/worker/protocol';
import { BLUE, disc, hugeJpeg, picture } from './support/pictures';
import { inspectHere, startVision } from './support/rig';

const BALL = encodeJpeg(disc(picture(), 200, 100, 30, BLUE), 90);

/** A worker that the test plays. */
async function scripted(given: object) {
  const clock = new VirtualClock();
  const worker = {
    orders: [] as Order[],
    starts: 0,
    stops: 0,
    report: (() => {}) as (report: Report) => void,
  };
  const start: StartWorker = (onReport) => {
    worker.starts++;
    worker.report = onReport;
    return {
      send(order) {
        if (order.kind === 'look') worker.orders.push(order);
        else queueMicrotask(() => onReport({ kind: 'ready', task: order.task }));
      },
      stop: () => void worker.stops++,
    };
  };
  const vision = startVision(clock, given, start);
  await clock.run(0.1);
  return {
    ...{ clock, worker, vision },
    /** Ten pictures a second, with one thing of this class in each, or nothing. */
    async see(task, name: string | undefined, seconds: number) {
      const detections = name ? [{ class: name, score: 1, box: [0, 0, 9, 9] as const }] : [];
      for (let step = 0; step < seconds * 10; step++) {
        vision.show(BALL);
        worker.report({ kind: 'seen', task, detections, size: { width: 640, height: 480 } });
        worker.report({ kind: 'done' });
        await clock.run(0.1);
      }
    },
  };
}

describe('pictures', () => {
  test('each gets a message with its header, also when nothing is in it', async () => {
    const clock = new VirtualClock();
    const { graph, show } = startVision(clock, { 'vision.tasks': ['colour', 'line'] }, inspectHere);
    await clock.run(0.1);
    show(BALL, 1234.5);
    await clock.run(0.1);
    const header = { stamp: { sec: 1234, nanosec: 5e8 }, frame_id: 'camera_optical_frame' };
    expect(graph.all('vision/line')).toEqual([{ header, detections: [] }]);
    const [{ bbox, results, ...detection }] = graph.last('vision/colour').detections;
    expect(detection.header).toEqual(header);
    expect(results[0].hypothesis.class_id).toBe('blue');
    expect(Math.hypot(bbox.center.position.x - 200, bbox.center.position.y - 100)).toBeLessThan(2);
    expect(Math.abs(bbox.size_x - 60)).toBeLessThan(4);

    expect(graph.all('vision/image/compressed')).toHaveLength(1);
    graph.listening = false;
    show(BALL);
    await clock.run(0.1);
    expect(graph.all('vision/image/compressed')).toHaveLength(1);
  });

  test.each([
    ['a cut one', BALL.subarray(0, BALL.length / 2), /JPEG is damaged/],
    ['an empty one', Buffer.alloc(0), /not a JPEG/],
    ['a huge one', hugeJpeg(BALL), /60000x60000, over the limit/],
  ])('%s gets one clear warning, and the next is worked on', async (_, bad, message) => {
    const clock = new VirtualClock();
    const { graph, show, status } = startVision(clock, { 'vision.tasks': ['colour'] }, inspectHere);
    for (const jpeg of [bad, bad, bad, BALL]) {
      await clock.run(0.6);
      show(jpeg);
    }
    expect(status().problem).toMatch(message);
    await clock.run(0.6);
    expect(graph.logs.filter(({ level }) => level === 'warn')).toEqual([
      { level: 'warn', text: expect.stringMatching(message) },
    ]);
    expect(graph.all('vision/colour')).toHaveLength(1);
    expect(status().problem).toBe('');
  });

  test('of those that come while one is worked on, only the newest is kept', async () => {
    const { vision, worker } = await scripted({ 'vision.tasks': ['faces'] });
    for (const number of [1, 2, 3, 4]) vision.show(Uint8Array.of(number));
    worker.report({ kind: 'done' });
    worker.report({ kind: 'done' });
    expect(worker.orders.map((order: any) => order.jpeg[0])).toEqual([1, 4]);
  });
});

describe('the worker', () => {
  test('exists only while there is a task, as does the reading of pictures', async () => {
    const { vision, worker, clock } = await scripted({});
    const reads = () => vision.graph.subscriptions.has('camera/image_raw/compressed');
    expect([worker.starts, reads()]).toEqual([0, false]);
    vision.parameters.set({ 'vision.follow': 'faces' });
    await clock.run(4);
    expect([worker.starts, reads()]).toEqual([1, true]);
    expect(vision.status()).toMatchObject({
      running: ['faces'],
      problem: expect.stringMatching(/ugv camera/),
    });
    vision.parameters.set({ 'vision.follow': 'none' });
    expect([worker.stops, reads()]).toEqual([1, false]);
  });

  test.each(['crashes', 'hangs'])('is started again when it %s', async (how) => {
    const { vision, worker, clock } = await scripted({ 'vision.tasks': ['faces'] });
    vision.show(BALL);
    if (how === 'crashes') worker.report({ kind: 'ended', how: 'SIGSEGV' });
    await clock.run(45);
    vision.show(BALL);
    expect([worker.starts, worker.orders.length]).toEqual([2, 2]);
    expect(vision.graph.logs).toContainEqual({
      level: 'error',
      text: expect.stringMatching(/process has ended/),
    });
  });
});

test('vision/set reaches the live vision settings and nothing else', async () => {
  const { vision } = await scripted({});
  const set = (name: string, value: string, leftOver = false) => {
    const parameters = [
      { name, value: toMessage({ name, spec: { type: 'string', description: '' }, value }) },
    ];
    return vision.graph.services.get('vision/set')!.handler({ parameters }, leftOver).result;
  };
  expect(set('vision.follow', 'colour').successful).toBe(true);
  expect(set('vision.follow', 'line', true).successful).toBe(false);
  expect(set('frame_prefix', '').reason).toMatch(/not a vision setting/);
  expect(set('vision.objects.model', 'mine.onnx').reason).toMatch(/read at start/);
  expect(set('vision.tasks', 'color').reason).toMatch(/did you mean colour/);
  expect(set('vision.colour.target', 'mauve').reason).toMatch(/hexadecimal/);
  expect(vision.status().settings['vision.follow']).toBe('colour');
});

describe('reactions', () => {
  test('are all off by default', async () => {
    const { see, vision } = await scripted({ 'vision.tasks': ['motion', 'faces', 'hands'] });
    await see('motion', 'motion', 2);
    await see('faces', 'face', 2);
    for (const hand of ['fingers_2', 'fingers_5']) await see('hands', hand, 2);
    expect(vision.calls).toEqual([]);
  });

  test('a face gets a photo every 3 s, and a glimpse none', async () => {
    const { see, vision } = await scripted({ 'vision.on_face': 'photo' });
    await see('faces', 'face', 0.1);
    await see('faces', undefined, 1);
    expect(vision.calls).toEqual([]);
    await see('faces', 'face', 7);
    expect(vision.calls.map(({ name }) => name)).toEqual(Array(3).fill('camera/snapshot'));
  });

  test("a recording ends 5 s after the motion, and a person's own is left alone", async () => {
    const { see, vision } = await scripted({ 'vision.on_motion': 'record' });
    const switches = () => vision.calls.map(({ request }) => request.data);
    await see('motion', 'motion', 7);
    await see('motion', undefined, 4.5);
    expect(switches()).toEqual([true]);
    await see('motion', undefined, 1);
    expect(switches()).toEqual([true, false]);
    vision.graph.send('camera/recording', 'std_msgs/msg/Bool', { data: true });
    await see('motion', 'motion', 1);
    await see('motion', undefined, 6);
    expect(switches()).toEqual([true, false]);
  });

  test('a gesture must be held, and then counts once', async () => {
    const given = { 'vision.gestures.lights': true, 'vision.gestures.photo': true };
    const { see, vision } = await scripted(given);
    for (const hand of ['fingers_5', 'fingers_2', 'fingers_5', undefined, 'fingers_5']) {
      await see('hands', hand, 0.8);
    }
    expect(vision.calls).toEqual([]);
    for (const hand of ['fingers_5', 'fingers_2', 'fingers_0']) await see('hands', hand, 8);
    expect(vision.calls).toEqual([
      { name: 'lights/set', request: { chassis: 1, head: 1 } },
      { name: 'camera/snapshot', request: {} },
      { name: 'lights/set', request: { chassis: 0, head: 0 } },
    ]);
  });

  test('one that fails is told once', async () => {
    const { see, vision } = await scripted({ 'vision.on_motion': 'photo' });
    vision.graph.call = () => Promise.reject(new Error('No node offers it.'));
    await see('motion', 'motion', 4);
    expect(vision.graph.logs.filter(({ level }) => level === 'warn')).toEqual([
      { level: 'warn', text: 'Cannot take a photo. No node offers it.' },
    ]);
  });
});
