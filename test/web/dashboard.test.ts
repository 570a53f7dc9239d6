import type { Browser, Page } from 'playwright-core';
import { testInBrowser as test } from '../support/browser';
import { startUgv } from '../support/process';
import { transportEnv } from '../support/ros';
import { until } from '../support/until';
import { launchBrowser } from './browser';
import { useWebRobot } from './rig';

const PHONE = { viewport: { width: 390, height: 750 }, hasTouch: true, isMobile: true };
const { robot, later, domain } = useWebRobot();
let browser: Browser;

beforeAll(async () => void (browser = await launchBrowser()));
afterAll(() => browser.close());

async function open(url: string, options = {}) {
  const page = await later(await browser.newContext(options)).newPage();
  const seen = { errors: [] as unknown[], origins: new Set<string>() };
  page.on('pageerror', (error) => seen.errors.push(error));
  page.on('request', (request) => seen.origins.add(new URL(request.url()).origin));
  await page.goto(url);
  return { page, seen };
}
const live = (page: Page) => page.waitForSelector('#map:not(.stale)');
const shows = (page: Page, selector: string, text: string | RegExp) =>
  page.locator(selector, { hasText: text }).first().waitFor();

test('a person drives, presses the stop, releases it, and closes the tab while moving', async () => {
  const { url, truth, moves, stops } = await robot();
  const { page, seen } = await open(url);
  await live(page);
  await page.keyboard.down('w');
  await until('20 cm', () => truth.pose.x > 0.2);
  await page.click('#stop');
  await stops();
  await page.keyboard.up('w');
  await shows(page, '#stopped', 'Emergency stop is on');
  await page.keyboard.press('w');
  await shows(page, '#drive .note', 'Release it to drive');
  await page.click('#stopped >> text=Release >> nth=-1');
  await page.waitForSelector('#stopped', { state: 'hidden' });
  expect(truth.driven).toBe(false);

  await page.keyboard.down('w');
  await moves();
  await page.close();
  await stops();
  expect(seen).toEqual({ errors: [], origins: new Set([new URL(url).origin]) });
});

test('letting go, losing the focus and hiding the tab each stop the robot', async () => {
  const { url, moves, stops } = await robot();
  const { page } = await open(url);
  await live(page);
  // A headless page is always focused and visible, so those two events are sent by hand.
  for (const interrupt of [
    () => page.keyboard.up('ArrowUp'),
    () => page.evaluate('dispatchEvent(new Event("blur"))'),
    () => page.evaluate('document.dispatchEvent(new Event("visibilitychange"))'),
  ]) {
    await page.keyboard.down('ArrowUp');
    await moves();
    await interrupt();
    await stops();
    await page.keyboard.up('ArrowUp');
  }
});

test('on a phone, a finger on the joystick drives, and nothing is wider than the screen', async () => {
  const { url, truth, stops } = await robot({}, { module: 'arm' });
  const { page } = await open(url, PHONE);
  await live(page);
  const { x, y, width, height } = (await page.locator('#joystick').boundingBox())!;
  const touch = await page.context().newCDPSession(page);
  await touch.send('Input.dispatchTouchEvent', {
    type: 'touchStart',
    touchPoints: [{ x: x + width / 2, y: y + height / 2 }],
  });
  await touch.send('Input.dispatchTouchEvent', {
    type: 'touchMove',
    touchPoints: [{ x, y: y + height / 2 }],
  });
  await until('a turn to the left', () => truth.pose.yaw > 0.2);
  await touch.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  await stops();
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(390);
});

test('a gamepad drives only while its shoulder button is held', async () => {
  const { url, moves, stops } = await robot();
  const { page } = await open(url);
  await live(page);
  await page.evaluate(`
    globalThis.pad = { mapping: 'standard', connected: true, axes: [0, 0], buttons: Array.from({ length: 8 }, () => ({ pressed: false })) };
    navigator.getGamepads = () => ((globalThis.wasRead = true), [pad]);
    dispatchEvent(new Event('gamepadconnected'));`);
  await page.waitForSelector('.hint.pad');
  // A button that is held from the start does not drive.
  await until('the page to read the pad', () => page.evaluate('globalThis.wasRead'));
  await page.evaluate('pad.buttons[4].pressed = true; pad.axes[1] = -1');
  await moves();
  await page.evaluate('pad.buttons[4].pressed = false');
  await stops();
});

test('controls appear where fitted, a refusal shows where the person acted, and text stays text', async () => {
  const { url, truth } = await robot({}, { module: 'arm' });
  const { page } = await open(url);
  await page.waitForSelector('#arm');
  expect(await page.locator('#gimbal').isVisible()).toBe(false);
  await page.fill('#arm input[type=number]', '90');
  await page.click('#arm >> text=Move');
  await shows(page, '#arm .note', 'out of reach');
  await page.click('#lights >> text=All on');
  await page.fill('#oled input', '<img src=x>');
  await page.click('#oled >> text=Show');
  await until(
    'lights and text',
    () => truth.lights.head === 255 && truth.oled[0] === '<img src=x>',
  );
});

test("the board's words are never markup", async () => {
  const { url, cable } = await robot();
  const { page } = await open(url);
  await live(page);
  cable.board.receive('{"T":142,"cmd":3600000}\n');
  const timer = setInterval(() => cable.board.inject('{"T":1001,"<img id=planted>":1}\r\n'), 50);
  later({ close: () => clearInterval(timer) });
  await shows(page, '#trouble', '<img id=planted>');
  expect(await page.locator('#planted').count()).toBe(0);
});

test('without the driver its data shows as stale, and it reconnects by itself', async () => {
  const { url, driver, restart } = await robot();
  const { page } = await open(url);
  await live(page);
  await driver.end();
  await shows(page, '#map.stale', /Stale for/);
  await shows(page, '#link', 'Reconnecting');
  await restart();
  await live(page);
});

test("under a token the page is locked, and its link opens it with the camera's picture", async () => {
  const { url } = await robot({ 'web.token': 'hunter2' });
  later(
    startUgv(['camera', '-p', 'camera.source:=test'], { env: transportEnv('embedded', domain) }),
  );
  const { page } = await open(url);
  await page.waitForSelector('#lock');
  expect(await page.locator('#camera').isVisible()).toBe(false);
  await page.goto(`${url}#token=hunter2`);
  await page.waitForSelector('#camera canvas');
  const { size, row }: any = await page.evaluate(`(() => {
    const canvas = document.querySelector('#camera canvas');
    return { size: [canvas.width, canvas.height], row: [...canvas.getContext('2d').getImageData(0, 100, 640, 1).data] };
  })()`);
  const colourAt = (x: number) =>
    row
      .slice(4 * x, 4 * x + 3)
      .map((value) => Number(value > 127))
      .join('');
  expect(size).toEqual([640, 480]);
  // The test pattern's seven bars move, so they are looked for anywhere along a row.
  expect(Array.from({ length: 640 }, (_, x) => colourAt(x))).toEqual(
    expect.arrayContaining(['111', '110', '011', '010', '101', '100', '001']),
  );
});
