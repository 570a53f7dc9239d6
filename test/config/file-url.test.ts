import { join } from 'node:path';
import { pathOfUrl } from '../../src/config/file-url';
import { fakeHost } from '../serial/fake-host';

const INDEX = 'share/ament_index/resource_index/packages';

test('a package is taken from the first workspace that has it', () => {
  const root = fakeHost({ [`a/${INDEX}/x`]: '', [`b/${INDEX}/y`]: '', [`c/${INDEX}/y`]: '' });
  const env = { AMENT_PREFIX_PATH: ['a', 'b', 'c'].map((name) => join(root, name)).join(':') };
  expect(pathOfUrl('package://y/config/ost.yaml', env)).toBe(`${root}/b/share/y/config/ost.yaml`);
});

test.each(['/a/b.yaml', 'file:///a/b.yaml'])('%s is a path', (location) => {
  expect(pathOfUrl(location, {})).toBe('/a/b.yaml');
});

test.each([
  ['package://y/ost.yaml', 'no sourced workspace has the package y; source'],
  ['package://ost.yaml', 'write package://PACKAGE/FILE'],
])('%s is refused: %s', (location, cure) => {
  expect(() => pathOfUrl(location, {})).toThrow(cure);
});
