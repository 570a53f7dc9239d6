import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Decoder } from '../../../src/base/waveshare/feedback/decoder';
import { loadMappings } from '../../../src/cli/load-mappings';
import { about, FRAMES } from './decode';

const VERSION_1 = readFileSync(join(__dirname, '../../fixtures/mapping-v1.yaml'), 'utf8');
const folder = mkdtempSync(join(tmpdir(), 'ugv-mapping-'));
const file = join(folder, 'mine.yaml');
afterAll(() => rmSync(folder, { recursive: true }));

test.each([
  ['a version 1 file', VERSION_1, file],
  ['its folder', VERSION_1, folder],
  ['the file with a BOM and CRLF', `\ufeff${VERSION_1.replaceAll('\n', '\r\n')}`, file],
  ['the file with a Windows-1252 comment', Buffer.from(`# 90\xb0\n${VERSION_1}`, 'latin1'), file],
  ['the file with a choice in capitals', VERSION_1.replace('family: ros', 'family: ROS'), file],
  ['the file with numbers in quotes', VERSION_1.replace(/: (0\.01|-1)\b/g, ': "$1"'), file],
  ['the file in UTF-16', Buffer.from(`\ufeff${VERSION_1}`, 'utf16le'), file],
])("%s adds an owner's dialect", (_, content, path) => {
  writeFileSync(file, content);
  const decoder = new Decoder(loadMappings([path]));
  expect(decoder.decode(FRAMES.ros({ odl: 1.5, odr: 2, tus: 1 }))).toMatchObject({
    mapping: { name: 'stamped_fork' },
    frame: about({ wheelTravel: { left: 1.5, right: -2 }, voltage: 11.1 }),
  });
  expect(decoder.decode(FRAMES.ros())).toMatchObject({ mapping: { name: 'ros' } });
});

test.each([
  ['scale: 0.01', 'scale: 0,01', /mine.yaml:13: scale: write decimals with a point/],
  ['left_travel }', 'left_travel, scale: 0,01 }', /mine.yaml:9: .*with a point/],
  ['scale: 0.01', 'scal: 0.01', /mine.yaml:13: scal: no such setting; use one of .*scale/],
  [
    'quantity: voltage',
    'quantity: volts',
    /mine.yaml:12: quantity: "volts" is not one of .*voltage/,
  ],
  ['sign: -1', 'sign: 2', /mine.yaml:10: sign: 2 is not one of 1, -1/],
  ['version: 1', 'version: 2', /mine.yaml:2: version: this driver reads version 1/],
  ['family: ros\n', '', /mine.yaml:\d+: the file: add "family"/],
  ['1001:', '1002:', /add the fields of frame 1001/],
  ['      scale', '\tscale', /mine.yaml:13: .*tab/],
])('%j written as %j is refused with its place and cure', (right, wrong, message) => {
  writeFileSync(file, VERSION_1.replace(right, wrong));
  expect(() => loadMappings([file])).toThrow(message);
});
