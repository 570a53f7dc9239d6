import fc from 'fast-check';
import { ParameterStore } from '../../src/config/store';
import { DETECTOR_PARAMETERS } from '../../src/config/table/vision';
import { idealCameraInfo } from '../../src/media/camera/calibration';
import { cameraPose } from '../../src/robot/camera-pose';
import { multiply, norm, rotate, subtract } from '../../src/robot/geometry';
import { MODELS } from '../../src/robot/models';
import { TAG } from '../../src/sim/camera/props';
import { drawScene } from '../../src/sim/camera/scene';
import { overlapOf } from '../../src/vision/detection';
import { countFingers } from '../../src/vision/detectors/hands';
import { openDetector } from '../../src/vision/detectors/open';
import { VisionFault } from '../../src/vision/fault';
import { decodeJpeg, encodeJpeg } from '../../src/vision/image/jpeg';
import { lensOf, rayThrough } from '../../src/vision/lens';
import { settingsOf } from '../../src/vision/settings';
import { BLUE, disc, paint, picture, YELLOW } from './support/pictures';

const INFO = idealCameraInfo({ width: 640, height: 480 }, 289);

async function detector(task, given = {}) {
  const settings = settingsOf(new ParameterStore(DETECTOR_PARAMETERS, given));
  const detect = await openDetector(task, settings, () => {});
  return async (image, lens?) =>
    detect({ image: decodeJpeg(encodeJpeg(image, 85)), settings, lens, isCut: false });
}

describe('colour', () => {
  test('finds patches in light and in shade, largest first, and no speck', async () => {
    const image = disc(disc(picture(), 100, 100, 20, BLUE), 400, 300, 50, [8, 40, 90]);
    const found = await (
      await detector('colour')
    )(disc(disc(image, 600, 50, 3, BLUE), 250, 250, 40, YELLOW));
    expect(found).toHaveLength(2);
    expect(overlapOf(found[0].box, [350, 250, 100, 100])).toBeGreaterThan(0.9);
  });

  test.each(['red', 'FF0000', '#e01010'])('%s lies on both sides of hue 0', async (colour) => {
    const image = disc(disc(picture(), 100, 100, 30, [220, 50, 20]), 400, 300, 30, [220, 20, 50]);
    const detect = await detector('colour', { 'vision.colour.target': colour });
    expect(await detect(disc(image, 550, 100, 30, YELLOW))).toHaveLength(2);
  });
});

describe('motion', () => {
  const room = (light: number, shift = 0) =>
    paint(picture(0, 320, 240), (x, y) =>
      Array(3).fill(light * ((((x + shift) >> 5) ^ (y >> 5)) & 1 ? 60 : 170)),
    );

  test('is neither more light nor a slight shake, but is a thing that comes', async () => {
    const detect = await detector('motion');
    for (const image of [room(1), room(1.1), room(0.7), room(1, 2), room(1)]) {
      expect(await detect(image)).toEqual([]);
    }
    const found = await detect(disc(room(1.1), 200, 100, 24, [255, 255, 255]));
    expect(found).toHaveLength(1);
    expect(overlapOf(found[0].box, [176, 76, 48, 48])).toBeGreaterThan(0.7);
  });

  test('starts afresh when the size changes', async () => {
    const detect = await detector('motion');
    await detect(room(1));
    expect(await detect(picture())).toEqual([]);
  });
});

describe('line', () => {
  test.each([
    ['yellow', YELLOW],
    ['black', [25, 25, 30]],
    ['white', [245, 245, 240]],
  ])('follows the nearer of two %s lines across a gap', async (name, colour) => {
    const centre = (y: number) => 300 + (480 - y) / 2;
    const isOn = (x, y) =>
      (Math.abs(x - centre(y)) < 14 && (y < 350 || y > 368)) || Math.abs(x - 60) < 25;
    const detect = await detector('line', { 'vision.line.colour': name });
    const [{ landmarks }] = await detect(paint(picture(), (x, y) => isOn(x, y) && colour));
    expect(landmarks!.length).toBeGreaterThan(20);
    for (const { x, y } of landmarks!) expect(Math.abs(x - centre(y))).toBeLessThan(3);
  });

  test('a yellow floor is not one', async () => {
    expect(await (await detector('line'))(paint(picture(), () => YELLOW))).toEqual([]);
  });
});

describe('tags', () => {
  test('have a pose only with a calibration, and then the true one', async () => {
    const mount = { model: MODELS.ugv_rover, hasGimbal: true };
    const camera = cameraPose(mount, { x: 0.2, y: 0.2, yaw: 0.3 }, { pan: 0.1, tilt: 0.2 });
    const image = picture();
    drawScene(image, camera, { ball: undefined, hasLine: false });
    const detect = await detector('tags');
    expect(await detect(image)).toMatchObject([{ class: 'tag36h11:0', pose: undefined }]);

    const [{ pose }] = await detect(image, lensOf(INFO));
    const seen = rotate(camera.rotation, pose!.translation);
    expect(norm(subtract(seen, subtract(TAG.centre, camera.translation)))).toBeLessThan(0.005);
    const inRoom = multiply(camera.rotation, pose!.rotation);
    expect(rotate(inRoom, { x: 0, y: 0, z: 1 }).x).toBeLessThan(-0.99);
    expect(rotate(inRoom, { x: 0, y: 1, z: 0 }).z).toBeGreaterThan(0.99);
  });
});

test.each(['motion', 'colour', 'line', 'tags'])('%s takes pictures of any shape', async (task) => {
  const detect = await detector(task);
  for (const [width, height] of [
    [1, 1],
    [2, 300],
    [900, 1],
    [33, 35],
  ]) {
    for (const level of [100, 128]) expect(await detect(picture(level, width, height))).toEqual([]);
  }
});

test('a JPEG with any bytes changed is decoded or clearly refused', () => {
  const jpeg = encodeJpeg(disc(picture(128, 64, 48), 30, 20, 9, BLUE), 80);
  const changes = fc.array(fc.tuple(fc.nat(jpeg.length - 1), fc.nat(255)), { maxLength: 6 });
  const isHandled = (list: [number, number][]) => {
    const damaged = Buffer.from(jpeg);
    for (const [at, byte] of list) damaged[at] = byte;
    try {
      return decodeJpeg(damaged).pixels.length > 0;
    } catch (error) {
      return error instanceof VisionFault;
    }
  };
  fc.assert(fc.property(changes, isHandled), { seed: 1, numRuns: 300 });
});

test.each([
  ['plumb_bob', [-0.21, 0.04, 0, 0, 0], (r: number) => r * (1 - 0.21 * r ** 2 + 0.04 * r ** 4)],
  ['equidistant', [-0.03, 0, 0, 0], (r: number) => Math.atan(r) - 0.03 * Math.atan(r) ** 3],
])('a %s lens is undone', (distortion_model, d, bend) => {
  const lens = lensOf({ ...INFO, distortion_model, d })!;
  const { x, y } = rayThrough(lens, { x: 320 + 289 * 0.8 * bend(1), y: 240 - 289 * 0.6 * bend(1) });
  expect([x, y]).toEqual([expect.closeTo(0.8, 3), expect.closeTo(-0.6, 3)]);
  expect(lensOf({ ...INFO, k: Array(9).fill(0) })).toBeUndefined();
});

test('fingers are counted alike however the hand is turned', () => {
  const count = (raised: boolean[], angle: number) => {
    const thumb = [
      [-2, 1],
      [-4, 3],
      ...(raised[0]
        ? [
            [-6, 5],
            [-8, 6],
          ]
        : [
            [-3, 5],
            [0, 6],
          ]),
    ];
    const fingers = [-3, -1, 1, 3].flatMap((x, finger) =>
      (raised[finger + 1] ? [8, 11, 13, 15] : [8, 10, 8, 6]).map((y) => [x, y]),
    );
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    return countFingers(
      [[0, 0], ...thumb, ...fingers].map(([x, y]) => ({
        x: x * cos - y * sin,
        y: x * sin + y * cos,
      })),
    );
  };
  const hands = fc.array(fc.boolean(), { minLength: 5, maxLength: 5 });
  fc.assert(
    fc.property(
      hands,
      fc.nat(359),
      (raised, degrees) => count(raised, degrees / 57.3) === raised.filter(Boolean).length,
    ),
    { seed: 1 },
  );
});
