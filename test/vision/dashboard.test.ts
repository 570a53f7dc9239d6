import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { get, type IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import { startServer } from '../../src/web/http/server';
import { LIMITS } from '../../src/web/limits';
import { testInBrowser } from '../support/browser';
import { useCleanup } from '../support/cleanup';
import { useDomain } from '../support/domain';
import { useScratchFolder } from '../support/scratch';
import { until } from '../support/until';
import { launchBrowser } from '../web/browser';
import { startWorld } from './support/world';

const domain = useDomain();
const later = useCleanup();
const scratch = useScratchFolder();

testInBrowser(
  'a person picks a colour, follows it, takes a photo and downloads a recording',
  async () => {
    const folder = { 'camera.folder': scratch.path('album') };
    const world = later(
      await startWorld('embedded', domain, {
        driver: { ...folder, 'web.enabled': true, 'web.port': 0, 'web.token': 'word' },
        camera: { ...folder, 'camera.rate': 4, 'camera.scene.ball': 'still' },
        vision: { 'vision.colour.target': 'red', 'vision.timeout': 2 },
      }),
    );
    const [, url] = await world.driver.says(/Dashboard: (http:[^\s?#]+)/);
    const found = world.probe.collect('vision/colour', 'vision_msgs/msg/Detection2DArray');
    const page = await later(await launchBrowser()).newPage();
    page.setDefaultTimeout(60_000);
    const errors: unknown[] = [];
    page.on('pageerror', (error) => errors.push(error));
    await page.goto(`${url}#token=word`);
    const holds = (condition: string) => until(condition, () => page.evaluate(condition));
    const press = (name: string) => page.getByRole('button', { name, exact: true }).click();

    await press('Colour');
    await found.next(({ detections }) => detections.length === 0);
    await press('Pick the colour to find from the picture');
    const canvas = page.locator('#camera:not(.stale) canvas');
    const { width, height } = (await canvas.boundingBox())!;
    await canvas.click({
      position: { x: width / 2, y: height / 2 + 54 * Math.min(width / 640, height / 480) },
    });
    await found.next(({ detections }) => Math.abs(detections[0]?.bbox.center.position.x - 320) < 3);
    // The label's white ground, which nothing in the room has.
    await holds(
      `document.querySelector('#camera canvas').getContext('2d').getImageData(320, 266, 100, 16).data.filter((level, at) => at % 4 === 2 && level > 245).length > 300`,
    );
    await page.getByLabel('Follow', { exact: true }).selectOption('colour');
    await page.getByText('Following, with the gimbal.').waitFor();

    await press('Take a photo');
    await holds(`document.querySelector('#gallery img')?.naturalWidth === 640`);
    await press('Record');
    await page.locator('.record[aria-pressed=true]').click();
    await page.locator('.record[aria-pressed=false]').waitFor();
    const name = await until('the film', () =>
      readdirSync(folder['camera.folder']).find((file) => file.endsWith('.mkv')),
    );
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByLabel(`Download ${name}`).click(),
    ]);
    expect(readFileSync(await download.path()).length).toBe(
      readFileSync(scratch.path('album', name)).length,
    );
    expect(errors).toEqual([]);
  },
);

describe('the gallery', () => {
  const nameAt = (second: number, kind = 'snapshot') =>
    `${kind}-20260101T0000${10 + second}.000Z.jpg`;

  async function serve(galleryFolder: string) {
    const options = {
      host: '127.0.0.1',
      port: 0,
      token: 'word',
      allowedOrigins: [],
      limits: LIMITS,
    };
    const { address } = later(await startServer({ ...options, galleryFolder }, () => {}));
    return async (
      path: string,
      headers: Record<string, string> = { authorization: 'Bearer word' },
    ) => {
      const request = get({ host: '127.0.0.1', port: address.port, path, headers });
      const [response] = (await once(request, 'response')) as [IncomingMessage];
      return { status: response.statusCode, body: await text(response) };
    };
  }

  test('lists the newest first, a page at a time, and a missing folder as empty', async () => {
    const ask = await serve(scratch.path('pages'));
    expect(JSON.parse((await ask('/gallery')).body)).toEqual({ files: [], more: false });
    mkdirSync(scratch.path('pages'));
    const names = Array.from({ length: 14 }, (_, index) =>
      nameAt(20 - index, index % 2 ? 'snapshot' : 'timelapse'),
    );
    const files = names.map((name) => ({ name, bytes: 3 }));
    for (const name of [...names, 'notes.txt']) scratch.write(`pages/${name}`, 'abc');
    expect(JSON.parse((await ask('/gallery')).body)).toEqual({
      files: files.slice(0, 12),
      more: true,
    });
    expect(JSON.parse((await ask(`/gallery?before=${names[11]}`)).body)).toEqual({
      files: files.slice(12),
      more: false,
    });
  });

  test("gives only the camera's own files, and only to who may drive", async () => {
    mkdirSync(scratch.path('guarded'));
    scratch.write(`guarded/${nameAt(0)}`, 'photo');
    scratch.write('guarded/notes.txt', 'private');
    symlinkSync(scratch.write(nameAt(1), 'outside'), scratch.path('guarded', nameAt(1)));
    const ask = await serve(scratch.path('guarded'));
    expect(await ask(`/gallery/${nameAt(0)}`)).toEqual({ status: 200, body: 'photo' });
    for (const name of [
      'notes.txt',
      nameAt(1),
      nameAt(2),
      `../${nameAt(1)}`,
      `..%2f${nameAt(1)}`,
    ]) {
      expect((await ask(`/gallery/${name}`)).status).toBe(404);
    }
    for (const path of ['/gallery', `/gallery/${nameAt(0)}`]) {
      expect((await ask(path, {})).status).toBe(401);
      for (const headers of [
        { origin: 'http://localhost:1' },
        { 'sec-fetch-site': 'cross-site' },
      ]) {
        expect((await ask(`${path}?token=word`, headers)).status).toBe(403);
      }
    }
  });
});
