import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { table } from '../scripts/docs/markdown';
import { cameraPose } from '../src/robot/camera-pose';
import { MODELS } from '../src/robot/models';
import { ballAt } from '../src/sim/camera/props';
import { drawScene } from '../src/sim/camera/scene';
import { createImage, decodeJpeg, encodeJpeg, type Image } from '../src/vision/image/jpeg';
import { OnnxGraph } from '../src/vision/networks/convert/onnx';
import { bundled } from '../test/support/bundled';
import { median, short } from './figures';
import { framed } from './vision-pictures';

const PYTHON = '/usr/bin/python3';
const WITH_PEER = ['motion', 'colour', 'line', 'faces', 'objects'];
const ROWS = [
  ...[...WITH_PEER, 'tags', 'jpeg'].map((task) => [task, '']),
  ...['hands', 'pose'].flatMap((task) => [
    [task, 'search'],
    [task, 'follow'],
  ]),
];
/** Within the folder of public pictures, and how wide each is shown. */
const PHOTOS: Record<string, [string, number]> = {
  faces: ['dlib/examples/faces/2008_002470.jpg', 640],
  objects: ['coco/tiny_coco/val2017/000000397133.jpg', 640],
  pose: ['coco/tiny_coco/val2017/000000456496.jpg', 640],
  hands: ['digits/Examples/example_5.JPG', 240],
};

interface Cost {
  milliseconds: number;
  megabytes: number;
}

function room(seconds: number): Image {
  const image = createImage(640, 480);
  const mount = { model: MODELS.ugv_rover, hasGimbal: false };
  const camera = cameraPose(mount, { x: 0, y: 0, yaw: 0 }, { pan: 0, tilt: 0 });
  drawScene(image, camera, { ball: ballAt(seconds), hasLine: true });
  return image;
}

/** The convolutions of MobileNet-SSD for 20 classes. Their weights do not change their time. */
function mobileNetSsd(): Buffer {
  const graph = new OnnxGraph();
  let last = { name: graph.input([1, 3, 300, 300]), channels: 3 };
  function convolve(channels: number, kernel: number, stride = 1, group = 1): string {
    const shape = [channels, last.channels / group, kernel, kernel];
    const reach = shape[1] * kernel * kernel;
    const weights = graph.floats(new Float32Array(channels * reach).fill(1 / reach), shape);
    const pads = Array(4).fill(kernel >> 1);
    const window = { kernel_shape: [kernel, kernel], strides: [stride, stride], pads, group };
    return graph.add(
      'Conv',
      [last.name, weights, graph.floats(new Float32Array(channels).fill(1))],
      window,
    );
  }
  const layer: typeof convolve = (channels, ...rest) =>
    (last = { name: graph.add('Relu', [convolve(channels, ...rest)]), channels }).name;
  const head = (anchors: number): void =>
    [4, 21].forEach((values) =>
      graph.output(convolve(anchors * values, 1), [1, anchors * values, 'rows', 'columns']),
    );

  layer(32, 3, 2);
  [64, 128, 128, 256, 256, 512, 512, 512, 512, 512, 512, 1024, 1024].forEach((channels, block) => {
    layer(last.channels, 3, [1, 3, 5, 11].includes(block) ? 2 : 1, last.channels);
    layer(channels, 1);
    if (block === 10) head(3);
  });
  head(6);
  for (const channels of [512, 256, 256, 128]) {
    layer(channels / 2, 1);
    layer(channels, 3, 2);
    head(6);
  }
  return graph.toFile();
}

/** Each task's CPU time and memory on 640x480, in turns with the vendor's method where OpenCV is. */
export function measureVision({ rounds, pictures }: { rounds: number; pictures?: string }): void {
  const hasPeer =
    existsSync('/usr/share/opencv4/haarcascades') &&
    spawnSync(PYTHON, ['-c', 'import cv2']).status === 0;
  if (!hasPeer) console.error("For the vendor's methods, install python3-opencv and opencv-data.");
  if (!pictures)
    console.error(
      'Without --pictures there is no hand or person to follow, and Haar has little to do.',
    );
  const folder = mkdtempSync(join(tmpdir(), 'ugv-bench-'));
  const save = (name: string, bytes: Buffer): string => {
    writeFileSync(join(folder, name), bytes);
    return join(folder, name);
  };
  const network = save('ssd.onnx', mobileNetSsd());
  const cost = (command: string, args: string[]): Cost =>
    JSON.parse(execFileSync(command, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 2] }));
  const runner = [bundled('bench/vision-task.ts')];

  try {
    const rows = ROWS.filter(([, mode]) => pictures || mode !== 'follow').map(([task, mode]) => {
      const [photo, width] = PHOTOS[task] ?? [];
      const images =
        pictures && photo
          ? [framed(decodeJpeg(readFileSync(join(pictures, photo))), width)]
          : [0, 1, 2, 3].map(room);
      const files = images.map((image, index) => save(`${index}.jpg`, encodeJpeg(image, 80)));
      const ours: Cost[] = [];
      const theirs: Cost[] = [];
      for (let round = 0; round < rounds; round++) {
        ours.push(cost(process.execPath, [...runner, task, mode, ...files]));
        if (!hasPeer || !WITH_PEER.includes(task)) continue;
        theirs.push(cost(PYTHON, [join(__dirname, 'vision-opencv.py'), task, network, ...files]));
      }
      const [time, memory, peerTime, peerMemory] = [ours, theirs].flatMap((costs) => [
        median(costs.map(({ milliseconds }) => milliseconds)),
        median(costs.map(({ megabytes }) => megabytes)),
      ]);
      const figures = [time, memory, peerTime, peerMemory, time / peerTime];
      return [
        `${task} ${mode}`.trim(),
        ...figures.map((figure) => (Number.isNaN(figure) ? '' : short(figure))),
      ];
    });
    console.log(
      table(
        ['Task', 'CPU (ms)', 'Peak (MB)', "Vendor's (ms)", "Vendor's (MB)", 'Ratio of time'],
        rows,
      ),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
