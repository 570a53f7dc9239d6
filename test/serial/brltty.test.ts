import { checkHost } from '../../src/toolbox/doctor/host-checkup';
import { fakeHost } from './fake-host';

const USB = 'sys/bus/usb/devices';
const BRIDGE = { [`${USB}/1-2/idVendor`]: '10c4\n', [`${USB}/1-2/idProduct`]: 'ea60\n' };
const BRLTTY = { 'bin/brltty': '' };

test.each([
  ['a bridge without its port', { ...BRLTTY, ...BRIDGE }, true],
  ['a bridge with its port', { ...BRLTTY, ...BRIDGE, [`${USB}/1-2:1.0/ttyUSB0/dev`]: '' }, false],
  ['another device', { ...BRLTTY, ...BRIDGE, [`${USB}/1-2/idVendor`]: '046d\n' }, false],
  ['a host that lacks it', BRIDGE, false],
])('for %s, doctor blames brltty or not', (_, files, isBlamed) => {
  const said = checkHost(fakeHost(files), []).map(({ message }) => message);
  expect(/at 1-2 .*apt-get remove brltty/.test(said.join('\n'))).toBe(isBlamed);
});
