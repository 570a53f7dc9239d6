import { testInBrowser as test } from '../support/browser';
import { useCleanup } from '../support/cleanup';
import { useDomain } from '../support/domain';
import { settings, startDriver } from '../support/driver';
import { until } from '../support/until';
import { launchBrowser } from './browser';

const domain = useDomain();
const later = useCleanup();

/** The pixels of the map in a colour of the light theme, and the box that they span. */
const pixelsOf = (colour: string) => `(() => {
  const canvas = document.querySelector('#map canvas');
  const { data, width } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
  const xs = [], ys = [];
  for (let at = 0; at < data.length; at += 4) {
    if (data.slice(at, at + 4).join() !== '${colour},255') continue;
    xs.push((at / 4) % width);
    ys.push(Math.floor(at / 4 / width));
  }
  const span = (all) => Math.max(...all) - Math.min(...all);
  return { count: xs.length, across: span(xs), along: span(ys) };
})()`;

test('the map shows the scan the right way round, builds the room up, and tells of the guard', async () => {
  const values = { sim: true, 'simulator.scan': true, 'guard.enabled': true, 'web.enabled': true };
  const driver = later(
    await startDriver('embedded', domain, settings({ ...values, 'web.port': 0 })),
  );
  const [, url] = await driver.says(/Dashboard: (\S+)/);
  const page = await later(await launchBrowser()).newPage();
  await page.goto(url);
  const drawn = (colour: string) => page.evaluate<Record<string, number>>(pixelsOf(colour));
  const [LATEST, BUILT_UP] = ['23,138,76', '93,105,121'];

  await page.locator('.guard', { hasText: 'Guard clear' }).waitFor();
  // The room is 6 m along x, which is up the screen, and 4.5 m across. The view zooms out to it.
  await until('the whole room, the right way round', async () => {
    const { count, along, across } = await drawn(LATEST);
    return count > 300 && Math.abs(along / across - 6 / 4.5) < 0.08;
  });

  const before = (await drawn(BUILT_UP)).count;
  await page.keyboard.down('w');
  await page.locator('.guard', { hasText: 'Guard holding: obstacle' }).waitFor();
  // The crate now hides the far wall, which stays on the map.
  await until('the points to build up', async () => (await drawn(BUILT_UP)).count > before + 100);
  // By shape, since the canvas may have grown. With that wall the scan would be 5.5 m long or more.
  const held = await drawn(LATEST);
  expect(held.along / held.across).toBeLessThan(5.3 / 4.5);
});
