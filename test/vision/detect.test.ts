import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { overlapOf } from '../../src/vision/detection';
import { decodeJpeg, encodeJpeg } from '../../src/vision/image/jpeg';
import { OnnxGraph } from '../../src/vision/networks/convert/onnx';
import { missingParts } from '../../src/vision/networks/parts';
import { PROJECT, run, runUgv } from '../support/process';
import { useScratchFolder } from '../support/scratch';
import { BLUE, disc, drawnFace, picture } from './support/pictures';

const scratch = useScratchFolder();
const save = (name: string, image) => scratch.write(name, encodeJpeg(image, 90));

async function detect(task: string, args: string[], env = {}) {
  const ran = await runUgv(['detect', '--task', task, '--json', ...args], {
    env: { ...process.env, ...env },
  });
  return {
    ...ran,
    lines: ran.stdout
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line)),
  };
}

test('a line for each picture, whatever is wrong with the others, and nothing is installed', async () => {
  const ball = save('a "ball".jpg', disc(picture(), 200, 100, 30, BLUE));
  const files = [scratch.write('text.jpg', 'hello'), scratch.path('absent.jpg'), ball];
  const env = { XDG_CACHE_HOME: scratch.path('unused') };
  const { lines, code, stderr } = await detect(
    'colour',
    ['--draw', scratch.path('drawn'), ...files],
    env,
  );
  expect(lines).toEqual([
    { file: files[0], detections: [], error: expect.stringMatching(/not a JPEG/) },
    { file: files[1], detections: [], error: expect.stringMatching(/no such file/) },
    {
      file: ball,
      detections: [{ class: 'blue', score: expect.any(Number), box: expect.any(Array) }],
    },
  ]);
  expect(overlapOf(lines[2].detections[0].box, [170, 70, 60, 60])).toBeGreaterThan(0.9);
  expect([code, stderr]).toEqual([1, expect.stringContaining('text.jpg')]);
  expect(decodeJpeg(readFileSync(scratch.path('drawn', 'a "ball".colour.jpg'))).width).toBe(640);
  expect(existsSync(env.XDG_CACHE_HOME)).toBe(false);
});

test('telemetry is off in the real environment by the time the runtime loads', async () => {
  const runtime = 'cache/ugv-base/vision/runtime-1/node_modules/onnxruntime-node';
  mkdirSync(scratch.path(runtime), { recursive: true });
  // The report reads the C library's environment, as the runtime's native code does.
  const standIn = `console.error('telemetry', process.report.getReport().environmentVariables.ORT_DISABLE_TELEMETRY); process.exit(9)`;
  scratch.write(`${runtime}/index.js`, standIn);
  const model = ['-p', `vision.objects.model:=${scratch.write('any.onnx', '')}`];
  for (const ORT_DISABLE_TELEMETRY of [undefined, '0']) {
    const env = { XDG_CACHE_HOME: scratch.path('cache'), ORT_DISABLE_TELEMETRY };
    expect(await detect('objects', [...model, 'x.jpg'], env)).toMatchObject({
      code: 9,
      stderr: 'telemetry 1\n',
    });
  }
});

describe('a missing network', () => {
  test('is not fetched against vision.download', async () => {
    const env = { XDG_CACHE_HOME: scratch.path('unused') };
    const { code, stderr } = await detect('faces', ['-p', 'vision.download:=false', 'x.jpg'], env);
    expect([code, stderr]).toEqual([1, expect.stringContaining('ugv setup --vision faces')]);
  });

  test.each([
    ['npm fails', 'echo no network >&2; exit 1', /Cannot install ONNX Runtime.*no network/],
    ['the package is another', 'echo x > a.tgz; echo a.tgz', /not the package that was pinned/],
  ])('leaves nothing behind when %s', async (_, script, message) => {
    mkdirSync(scratch.path('bin'), { recursive: true });
    chmodSync(scratch.write('bin/npm', `#!/bin/sh\n${script}\n`), 0o755);
    const env = { XDG_CACHE_HOME: scratch.path('empty'), PATH: scratch.path('bin') };
    expect((await detect('faces', ['x.jpg'], env)).stderr).toMatch(message);
    expect(readdirSync(scratch.path('empty/ugv-base/vision'))).toEqual([]);
  });
});

const NETWORKS = ['faces', 'objects', 'hands', 'pose'] as const;
const areInstalled = NETWORKS.every((task) => missingParts(task).length === 0);

(areInstalled ? describe : describe.skip)(
  `after \`ugv setup --vision ${NETWORKS.join(' ')}\``,
  () => {
    test('a drawn face is found', async () => {
      const { lines } = await detect('faces', [save('face.jpg', drawnFace())]);
      expect(lines[0].detections).toMatchObject([{ class: 'face' }]);
      expect(overlapOf(lines[0].detections[0].box, [340, 150, 120, 120])).toBeGreaterThan(0.6);
    });

    test.each(NETWORKS)('%s finds nothing in empty pictures of any shape', async (task) => {
      const files = [save('wide.jpg', picture()), save('tall.jpg', picture(30, 3, 200))];
      expect((await detect(task, files)).lines).toEqual(
        files.map((file) => ({ file, detections: [] })),
      );
    });

    /** A network for 320x320 that always answers these rows, padded with empty ones. */
    function constantModel(rows: number[][], count: number, isTransposed: boolean, names = '') {
      const graph = new OnnxGraph();
      graph.input([1, 3, 320, 320]);
      const values = new Float32Array(count * rows[0].length);
      values.set(rows.flat());
      const table = graph.floats(values, [1, count, rows[0].length]);
      graph.output(graph.add('Transpose', [table], { perm: isTransposed ? [0, 2, 1] : [0, 1, 2] }));
      const entry = `\n\x05names\x12${String.fromCharCode(names.length)}${names}`;
      const metadata = names && `r${String.fromCharCode(entry.length)}${entry}`;
      const path = scratch.write(
        'own.onnx',
        Buffer.concat([graph.toFile(), Buffer.from(metadata)]),
      );
      return ['-p', `vision.objects.model:=${path}`];
    }

    test.each([
      [
        'YOLOv8',
        [
          [100, 140, 40, 20, 0.1, 0.75],
          [101, 140, 40, 20, 0, 0.6],
        ],
        2100,
        true,
      ],
      [
        'YOLOv5',
        [
          [100, 140, 40, 20, 0.75, 0.1, 1],
          [200, 140, 40, 20, 0.1, 0, 1],
        ],
        6300,
        false,
      ],
      ['YOLOv10', [[80, 130, 120, 150, 0.75, 1]], 300, false],
    ])("an owner's detector in the layout of %s is read", async (_, rows, count, isTransposed) => {
      const model = constantModel(rows, count, isTransposed, `{0: 'cone', 1: "dog's bowl"}`);
      const { lines } = await detect('objects', [...model, save('any.jpg', picture())]);
      expect(lines[0].detections).toEqual([
        { class: "dog's bowl", score: 0.75, box: [160, 180, 80, 40] },
      ]);
    });

    test('a model that is absent, damaged or no detector gets a clear message', async () => {
      const file = save('any.jpg', picture());
      for (const [model, message] of [
        [['-p', `vision.objects.model:=${scratch.path('absent.onnx')}`], /Cannot read the network/],
        [['-p', `vision.objects.model:=${file}`], /Cannot load the network/],
        [constantModel([[1, 2]], 1, false), /gives 1x1x2, not boxes/],
      ] as const) {
        expect(await detect('objects', [...model, file])).toMatchObject({
          code: 1,
          stderr: expect.stringMatching(message),
        });
      }
    });

    const { UGV_PICTURES_DIR } = process.env;
    (UGV_PICTURES_DIR ? test : test.skip)(
      'they keep their accuracy on the public pictures in UGV_PICTURES_DIR',
      async () => {
        const script = [
          'scripts/run-typescript.mjs',
          'bench/vision-accuracy.ts',
          UGV_PICTURES_DIR!,
        ];
        const { stdout } = await run(process.execPath, script, { cwd: PROJECT });
        const figure = (pattern: RegExp) => Number(pattern.exec(stdout)?.[1]);
        expect(figure(/faces: (\d+)/)).toBeGreaterThanOrEqual(40);
        expect(figure(/(\d+) false/)).toBeLessThanOrEqual(3);
        expect(figure(/mAP50 ([\d.]+)/)).toBeGreaterThanOrEqual(0.4);
        expect(figure(/upright.*?\(([\d.]+)/)).toBeGreaterThanOrEqual(85);
        expect(figure(/sideways.*?\(([\d.]+)/)).toBeGreaterThanOrEqual(85);
      },
      900_000,
    );
  },
);
