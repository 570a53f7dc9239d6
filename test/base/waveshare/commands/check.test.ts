import fc from 'fast-check';
import { Refusal } from '../../../../src/base/base';
import { checkCommand, checkNodeCommand } from '../../../../src/base/waveshare/commands/check';
import { COMMANDS } from '../../../../src/base/waveshare/commands/table';
import { toLine } from '../../../../src/base/waveshare/commands/wire-format';
import { describeWithReference, readReference } from '../../../support/reference';

const MAC = '02:00:00:00:00:01';
const TEXTS = { mac: MAC, step: '{"T":139}', megs: '{"T":139}' };
const WITHIN_BOUNDS = { 2: { P: 200, I: 2500, D: 0 }, 136: { cmd: 3000 } };

function example({ T, fields = {} }) {
  const values = Object.entries<any>(fields)
    .filter(([key, field]) => !field.optional || key === 'megs')
    .map(([key, field]) => [key, field.type === 'text' ? (TEXTS[key] ?? 'example1') : field.max]);
  return JSON.stringify({ T, ...Object.fromEntries(values), ...WITHIN_BOUNDS[T] });
}

test('a command comes back as one line, with T first and the fields in order', () => {
  const { line, spec } = checkNodeCommand(' {\n "R": 0.80, "T": 138.0,\r\n "L": 5e-1 }\n');
  expect(line).toBe('{"T":138,"L":0.5,"R":0.8}');
  expect(spec.name).toBe('speed-ratio');
});

test('the node sends exactly the harmless commands, and names a substitute for each other', () => {
  const passed: number[] = [];
  for (const spec of COMMANDS) {
    try {
      passed.push(checkNodeCommand(example(spec)).spec.T);
    } catch (error) {
      expect((error as Error).message).toMatch(/\. Use .*(service|topic|parameter|`ugv ).*instead/);
    }
  }
  expect(passed.sort((a, b) => a - b)).toEqual([
    ...[2, 105, 107, 108, 109, 112, 113, 114, 125, 126, 128, 130, 138, 139, 140, 220],
    ...[300, 301, 302, 303, 304, 305, 306, 408, 601, 602, 999],
  ]);
});

test.each([
  ['', /not valid JSON/],
  ['{"T":139}{"T":0}', /not valid JSON/],
  ['{"T":139}\n{"T":1,"L":1,"R":1}', /not valid JSON/],
  ['{"T":138,"L":NaN,"R":1}', /not valid JSON/],
  ['[{"T":139}]', /one JSON object/],
  ['{}', /needs "T".*release every servo/],
  ['{"t":139}', /needs "T"/],
  ['{"T":""}', /needs "T"/],
  ['{"T":"0"}', /can do damage/],
  ['{"T":139.5}', /needs "T"/],
  ['{"T":null}', /no null/],
  ['{"T":0,"T":139}', /"T" twice/],
  ['{"T":0,"\\u0054":139}', /twice/],
  ['{"T":4294967435}', /no command T:4294967435/],
  ['{"T":139,"L":1}', /no field "L". It takes none/],
  ['{"T":139,"__proto__":1}', /no field "__proto__"/],
  ['{"T":138,"L":1}', /"R" to be a number from 0 to 1/],
  ['{"T":138,"L":1e999,"R":1}', /"L" to be a number/],
  ['{"T":301,"mode":"0"}', /"mode" to be a whole number from 0 to 3/],
  ['{"T":301,"mode":0.5}', /whole number/],
  ['{"T":303,"mac":"02:00"}', /MAC address/],
  ['{"T":305,"cmd":3,"megs":"two\\nlines"}', /text on one line/],
  [`{"T":305,"cmd":3,"megs":"${'é'.repeat(90)}"}`, /Shorten it by 8 bytes/],
  ['{"T":1,"L":0,"R":0}', /drives the wheels. Use the cmd_vel topic/],
  ['{"T":136,"cmd":3000}', /heartbeat_timeout/],
  ['{"T":136,"cmd":60000}', /run on for too long/],
  ['{"T":2,"P":20,"I":0,"D":0}', /I is 0, .*heartbeat may not stop.*from 1000 to 4000/],
  ['{"T":2,"P":20,"I":200,"D":0}', /I is 200/],
  ['{"T":2,"P":9000,"I":2000,"D":0}', /P is 9000/],
  ['{"T":2,"P":20,"I":2000,"D":500}', /D is 500/],
  ['{"T":305,"cmd":1,"megs":"{\\"T\\":2,\\"P\\":0,\\"I\\":0,\\"D\\":0}"}', /carries.*I is 0/],
  ['{"T":401,"cmd":0}', /Use `ugv wifi mode`/],
  ['{"T":305,"cmd":1,"megs":"{\\"T\\":11,\\"L\\":99,\\"R\\":99}"}', /carries.*drives the wheels/],
  ['{"T":305,"cmd":2,"megs":"{}"}', /carries a bad command.*needs "T"/],
  ['{"T":305,"cmd":0,"h":3}', /carries.*moves the arm/],
  ['{"T":222,"name":"boot","step":"{\\"T\\":600}"}', /carries.*T:600 \(reboot\)/],
])('%j is refused', (text, reason) => {
  expect(() => checkNodeCommand(text)).toThrow(Refusal);
  expect(() => checkNodeCommand(text)).toThrow(reason);
});

test('a refusal never repeats a password', () => {
  for (const text of ['{"T":403,"ssid":"a","password":"hunter2"}', '{"password":hunter2}']) {
    expect(() => checkNodeCommand(text)).toThrow(/^(?!.*hunter2)/);
  }
});

test('a command for servos that are not fitted is refused', () => {
  expect(() => checkNodeCommand('{"T":109}', 'pan_tilt')).toThrow(/needs the arm module/);
  expect(checkNodeCommand('{"T":109}', 'arm').line).toBe('{"T":109}');
});

test("a short line that overflows the board's JSON document is refused", () => {
  const message = (length) => ({
    T: 305,
    dev: 0,
    b: 0,
    s: 0,
    e: 0,
    h: 0,
    cmd: 3,
    megs: 'x'.repeat(length),
  });
  expect(toLine(message(104))).toHaveLength(163);
  expect(() => toLine(message(105))).toThrow(/Shorten it by 1 byte\./);
});

test('whatever is typed, the answer is a Refusal or a short line that passes again', () => {
  const keys = fc.constantFrom('L', 'R', 'cmd', 'mode', 'megs', 'mac', 'name', 'intro', 'T');
  const command = fc
    .tuple(fc.constantFrom(...COMMANDS), fc.dictionary(keys, fc.jsonValue(), { maxKeys: 1 }))
    .map(([spec, noise]) => JSON.stringify({ ...JSON.parse(example(spec)), ...noise }));
  const property = (text: string) => {
    let line: string;
    try {
      line = checkCommand(text).line;
    } catch (error) {
      return error instanceof Refusal;
    }
    return /^\{"T":-?\d+[,}].{0,195}$/.test(line) && checkCommand(line).line === line;
  };
  fc.assert(fc.property(fc.oneof(command, fc.json(), fc.string()), property), {
    seed: 7,
    numRuns: 2000,
  });
});

test('no T and no name is in the table twice', () => {
  expect(new Set(COMMANDS.flatMap(({ T, name }) => [T, name])).size).toBe(2 * COMMANDS.length);
});

describeWithReference('the command table', () => {
  test("holds the firmware's commands and no others", () => {
    const section = readReference('protocol.md').split('\n## 8.')[1].split('\n## 9.')[0];
    const ids = [...section.matchAll(/^\| ([-\d ,/]+) \|/gm)].flatMap(([, cell]) =>
      cell.split(/[,/]/).map(Number),
    );
    expect(new Set(COMMANDS.map(({ T }) => T))).toEqual(new Set(ids));
  });
});
