import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { testInBrowser } from '../support/browser';
import { useScratchFolder } from '../support/scratch';
import { launchBrowser } from './browser';
import { connect, useWebRobot } from './rig';

const { robot, later } = useWebRobot();
const scratch = useScratchFolder();
const roslib = pathToFileURL(createRequire(__filename).resolve('@lichtblick/roslibjs'));

testInBrowser(
  'a page that is opened from disk gets in with the token, and only with it',
  async () => {
    const { url } = await robot({ 'web.token': 'hunter2' });
    const file = scratch.write('robot.html', `<script src="${roslib}"></script>`);
    const page = await later(await launchBrowser()).newPage();
    await page.goto(pathToFileURL(file).href);
    const nodesAt = (address: string) =>
      page.evaluate(`new Promise((resolve) => {
      const ros = new roslib.Ros({ url: '${address.replace('http', 'ws')}' });
      ros.on('error', () => resolve('refused'));
      ros.getNodes(resolve);
    })`);
    expect(await nodesAt(`${url}?token=hunter2`)).toEqual(['/ugv_base']);
    expect(await nodesAt(`${url}?token=hunter3`)).toBe('refused');
    const foreign = { origin: 'https://example.invalid' };
    await expect(connect(`${url}?token=hunter2`, foreign)).rejects.toThrow('403');
  },
);

test.each(['null', 'file://'])('without a token, origin %s is told to set one', async (origin) => {
  const { url } = await robot();
  const response = await fetch(`${url}access`, { headers: { origin } });
  expect([response.status, await response.text()]).toEqual([
    403,
    expect.stringMatching(/web.token/),
  ]);
});
