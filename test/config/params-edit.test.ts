import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { loadValues } from '../../src/config/load';
import { checkEditable, writeParameters } from '../../src/config/params-edit';
import { DRIVER_PARAMETERS } from '../../src/config/table/driver';
import { PROJECT } from '../support/process';
import { useScratchFolder } from '../support/scratch';

const folder = useScratchFolder();
const RESULTS = { 'wheels.track_multiplier': 2, 'imu.gyro_scale': 1.057 };
const valuesIn = (file: string, node = '/ugv_base') =>
  loadValues(DRIVER_PARAMETERS, [{ file }], node).values;

function written(content: string | Buffer, node = '/ugv_base') {
  const file = folder.write('robot.yaml', content);
  writeParameters(file, node, RESULTS);
  expect(valuesIn(file, node)).toMatchObject(RESULTS);
  return readFileSync(file);
}

test('a value is replaced where it stands, and a new one joins its section', () => {
  const file = (first: string, value: string) =>
    `# Mine\r\nugv_base:\r\n   ros__parameters:\r\n${first}      wheels:\r\n         track_multiplier: ${value} # carpet\r\nother:\r\n  ros__parameters: {imu.gyro_scale: 3}`;
  expect(String(written(file('', '"1.5"')))).toBe(file('      imu.gyro_scale: 1.057\r\n', '2.00'));
});

test('the shipped file only gains lines, and a second writing changes nothing', () => {
  const shipped = readFileSync(`${PROJECT}/config/ugv_base.yaml`, 'utf8');
  const once = String(written(shipped));
  expect(once.replace(/^ +(wheels.track_multiplier|imu.gyro_scale): .*\n/gm, '')).toBe(shipped);
  expect(String(written(once))).toBe(once);
});

test.each([
  ['empty', ''],
  ['of comments alone', '# soon'],
  ['for other nodes', 'amcl:\n  ros__parameters:\n    alpha1: 0.2'],
  ['with an empty section', 'ugv_base:\n  ros__parameters:\n'],
  ['in flow style', '/**: {ros__parameters: {model: ugv01}}\n'],
  [
    'with an anchored value',
    '/**:\n  ros__parameters:\n    imu.gyro_scale: &k 1.1\n    wheels.distance_scale: *k\n',
  ],
])('a file %s keeps what it has', (_, content) => {
  const text = String(written(content)).replace(/^ +(wheels.track_multiplier: 2.00)\n/m, '');
  expect(text.slice(0, content.length)).toBe(content);
});

test('a robot that shares its settings by an alias leaves the other alone', () => {
  written(
    '/a/ugv_base:\n  ros__parameters: &both\n    imu.gyro_scale: 0.9\n/b/ugv_base:\n  ros__parameters: *both\n',
    '/a/ugv_base',
  );
  expect(valuesIn(folder.path('robot.yaml'), '/b/ugv_base')).toEqual({ 'imu.gyro_scale': 0.9 });
});

test.each([
  ['UTF-8 with a mark', (text: string) => Buffer.from(`\ufeff${text}`)],
  ['a legacy code page', (text: string) => Buffer.from(text, 'latin1')],
  ['UTF-16', (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-16, big-endian', (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
])('%s stays as it is', (_, encode) => {
  const file = (scale: string, multiplier: string) =>
    encode(
      `/**: # Küche\n  ros__parameters:\n    imu.gyro_scale: ${scale}\n    wheels.track_multiplier: ${multiplier}\n`,
    );
  expect(written(file('1', '1'))).toEqual(file('1.057', '2.00'));
});

test('a link stays a link, a private file private, and a missing file is made', () => {
  const file = folder.write('private.yaml', '');
  chmodSync(file, 0o600);
  symlinkSync(file, folder.path('link.yaml'));
  writeParameters(folder.path('link.yaml'), '/ugv_base', RESULTS);
  expect([
    lstatSync(folder.path('link.yaml')).isSymbolicLink(),
    statSync(file).mode & 0o777,
  ]).toEqual([true, 0o600]);
  writeParameters(folder.path('new.yaml'), '/ugv_base', RESULTS);
  expect(valuesIn(folder.path('new.yaml'), '/robot1/ugv_base')).toEqual(RESULTS);
});

test('what cannot be written is refused, and left as it was', () => {
  expect(() => checkEditable(folder.path('nowhere', 'robot.yaml'))).toThrow(/folder exists/);
  const content = '{ugv_base: {ros__parameters: {model: ugv01}}}\n';
  const file = folder.write('flow.yaml', content);
  expect(() => writeParameters(file, '/ugv_base', RESULTS)).toThrow(/unchanged.*by hand/);
  expect(readFileSync(file, 'utf8')).toBe(content);
});
