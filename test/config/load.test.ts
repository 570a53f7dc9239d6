import fc from 'fast-check';
import { join } from 'node:path';
import { loadValues } from '../../src/config/load';
import { ConfigError } from '../../src/config/parameter';
import { NODES } from '../../src/config/table/nodes';
import { PROJECT } from '../support/process';
import { useScratchFolder } from '../support/scratch';
import { TABLE } from './table';

const scratch = useScratchFolder();
const file = (text: string | Buffer) => ({ file: scratch.write('p.yaml', text) });
const section = (name: string, ...lines: string[]) =>
  `${name}:\n  ros__parameters:\n${lines.map((line) => `    ${line}\n`).join('')}`;
const fromFile = (text: string | Buffer, node = '/ugv_base') =>
  loadValues(TABLE, [file(text)], node);
const fromRules = (...rules: string[]) =>
  loadValues(
    TABLE,
    rules.map((rule) => ({ rule })),
    '/ugv_base',
  );

describe('a value, after -p and in a file alike', () => {
  test.each([
    ['limits.speed', '2', 2],
    ['limits.speed', '.5', 0.5],
    ['limits.speed', '1.0e-03', 0.001],
    ['baud_rate', '9600.0', 9600],
    ['model', 'AUTO', 'auto'],
    ['model', 'UGV_Rover', 'ugv_rover'],
    ['port', 'AUTO', 'auto'],
    ['web.token', 'AUTO', 'AUTO'],
    ['sim', 'True', true],
    ['sim', 'off', false],
    ['web.token', '007', '007'],
    ['web.token', '1e3', '1e3'],
    ['web.token', '12345678901234567890', '12345678901234567890'],
    ['web.token', 'no', 'no'],
    ['web.token', 'a#b', 'a#b'],
    ['port', "'it''s'", "it's"],
    ['port', '!!str 12', '12'],
    ['port', '', ''],
    ['on_connect', '[]', []],
    ['on_connect', "['']", []],
    ['on_connect', `['{"T":1,"L":0}', 2.50]`, ['{"T":1,"L":0}', '2.50']],
    ['on_connect', 'one', ['one']],
  ])('%s %s is read as %j', (name, text, value) => {
    expect(fromRules(`${name}:=${text}`).values).toEqual({ [name]: value });
    expect(fromFile(section('ugv_base', `${name}: ${text}`)).values).toEqual({ [name]: value });
  });

  test.each([
    ['limits.sped', '1', 'did you mean limits.speed?'],
    ['speed', '1', 'did you mean limits.speed?'],
    ['Baud-Rate', '9600', 'did you mean baud_rate?'],
    ['limits', '1', 'limits is a group; name one of limits.speed'],
    ['constructor', '1', 'there is no parameter constructor'],
    ['limits.speed', '0,5', 'decimal point in place of the comma, as in 0.5'],
    ['limits.speed', '6', 'out of range; use a number from 0 to 5 (m/s)'],
    ['limits.speed', '-1', 'out of range'],
    ['limits.speed', '.nan', 'plain number'],
    ['limits.speed', '1 m/s', 'with no unit'],
    ['limits.speed', '', 'cannot be empty'],
    ['baud_rate', '115,200', 'no unit or separators'],
    ['baud_rate', '9600.5', 'whole number'],
    ['sim', 'maybe', 'true or false'],
    ['model', 'UGV Rover', 'did you mean ugv_rover?'],
    ['port', '“/dev/ttyS0”', 'curly quotes'],
    ['on_connect', '[{"T":1}]', 'JSON in single quotes'],
  ])('%s %s is refused: %s', (name, text, cure) => {
    expect(() => fromRules(`${name}:=${text}`)).toThrow(cure);
    const load = () => fromFile(section('ugv_base', 'sim: true', `${name}: ${text}`));
    expect(load).toThrow(cure);
    expect(load).toThrow('p.yaml:4: ');
  });
});

describe('sections', () => {
  test.each([
    ['ugv_base', '/ugv_base', true],
    ['/ugv_base', '/ugv_base', true],
    ['ugv_base', '/a/ugv_base', false],
    ['a/ugv_base', '/a/ugv_base', true],
    ['/**', '/a/b/ugv_base', true],
    ['/*', '/ugv_base', true],
    ['/*', '/a/ugv_base', false],
    ['/**/ugv_base', '/ugv_base', true],
    ['/**/ugv_base', '/a/b/ugv_base', true],
    ['/**/base', '/ugv_base', false],
    ['/*/ugv_base', '/a/ugv_base', true],
    ['/*/ugv_base', '/ugv_base', false],
    ['/a/**', '/b/ugv_base', false],
  ])('%s applies to %s: %s', (name, node, applies) => {
    const { values, warnings } = fromFile(section(name, 'sim: true'), node);
    expect(values).toEqual(applies ? { sim: true } : {});
    expect(warnings).toEqual(applies ? [] : [expect.stringContaining(`no section for ${node}`)]);
  });

  test('namespaces and names may be nested', () => {
    const text = '/a:\n  ugv_base:\n    ros__parameters:\n      limits:\n        ramp: {on: y}\n';
    expect(fromFile(text, '/a/ugv_base').values).toEqual({ 'limits.ramp.on': true });
  });

  test('the last value wins, and a repeated section adds to the first', () => {
    const text = section('/**', 'port: a', 'sim: on') + section('ugv_base', 'port: b');
    const sources = [file(text + section('/**', 'baud_rate: 9600')), { rule: 'port:=c' }];
    const rest = { sim: true, baud_rate: 9600 };
    expect(loadValues(TABLE, sources, '/ugv_base').values).toEqual({ ...rest, port: 'c' });
    expect(loadValues(TABLE, sources.reverse(), '/ugv_base').values).toEqual({
      ...rest,
      port: 'b',
    });
  });

  test("a rule with another node's prefix is left alone, with a warning", () => {
    const { values, warnings } = fromRules('ugv_base:port:=a:=b', 'other:port:=c');
    expect(values).toEqual({ port: 'a:=b' });
    expect(warnings).toEqual([expect.stringContaining('it is for /other')]);
  });

  test('one file serves our nodes and foreign ones', () => {
    const text =
      section('/**', 'camera.width: 320', 'autostart: true') + section('amcl', 'port: [1]');
    expect(fromFile(text)).toEqual({
      values: {},
      warnings: [expect.stringMatching(/p.yaml:4: .* no parameter autostart/)],
    });
  });

  test.each([
    ['mode: mapping', 'mode, and leaves it to other nodes; did you mean model?'],
    ['camera_name: front', 'camera_name, and leaves it to other nodes'],
    ['limits.top: 1', 'limits.top, and leaves it to other nodes'],
    ['limits: 1', 'limits, and leaves it to other nodes'],
  ])("%s earns a warning under /**, and is an error in the node's own section", (line, warning) => {
    expect(fromFile(section('/**', line, 'sim: true'))).toEqual({
      values: { sim: true },
      warnings: [expect.stringContaining(`p.yaml:3: /ugv_base has no parameter ${warning}`)],
    });
    expect(() => fromFile(section('/**/ugv_base', line))).toThrow('p.yaml:3: ');
  });

  test.each(NODES)("other packages' names under /** do not stop $name", ({ name, table }) => {
    const text = section('/**', 'mode: mapping', 'camera_name: front', 'camera: {fps: 5}');
    expect(loadValues(table, [file(text)], `/${name}`).values).toEqual({});
  });

  test("what rclcpp adds to every node earns only a warning, even in the node's own section", () => {
    const overrides = ['qos_overrides:', '  /tf:', '    publisher: {depth: 100}'];
    const text = section('ugv_base', ...overrides, 'start_type_description_service: true');
    expect(fromFile(text).warnings).toEqual([
      expect.stringContaining(':5: qos_overrides./tf.publisher.depth has no effect'),
      expect.stringContaining(':6: start_type_description_service has no effect'),
    ]);
  });

  test("what ros2 launch writes is read, and so are anchors and a group that's commented out", () => {
    const launched = section('/**', 'on_connect: !!python/tuple', '- a', 'limits:', '  # speed: 2');
    const shared = 'x:\n  ros__parameters: &all\n    port: p\n' + section('ugv_base', '<<: *all');
    expect(fromFile(launched + shared).values).toEqual({ on_connect: ['a'], port: 'p' });
  });

  test('a file saved by Windows reads like a clean one', () => {
    const text = `\ufeff${section('ugv_base', 'port: é')}`.replaceAll('\n', '\r\n');
    expect(fromFile(Buffer.from(text, 'utf16le')).values).toEqual({ port: 'é' });
  });
});

describe('a legacy code page', () => {
  const legacy = (...lines: string[]) => Buffer.from(section('/**', ...lines), 'latin1');

  test('does no harm in a comment', () => {
    const text = legacy('# Gr\xf6\xdfe \x96 90\xb0', 'port: a # caf\xe9', 'sim: true');
    expect(fromFile(text)).toEqual({ values: { port: 'a', sim: true }, warnings: [] });
  });

  test.each(['port: caf\xe9', 'port: "a # caf\xe9"', 'on_connect: [a, \xe9]', 'p\xf6rt: a'])(
    'is refused with its line in %j',
    (line) => expect(() => fromFile(legacy('# \xe9', line))).toThrow(/:4: .*save it as UTF-8/),
  );
});

describe('a broken file', () => {
  test.each([
    ['ugv_base:\n  ros__parameters:\n\tsim: true\n', /:3: a tab/],
    ['ugv_base:\n\u00a0 ros__parameters:\n', /:2: a non-breaking/],
    ['ugv_base:\n  ros_parameters:\n    sim: true\n', /:2: write ros__parameters/],
    ['ugv_base:\n  sim: true\n', /:2: sim is not under ros__parameters/],
    ['ugv_base:\n  ros__parameters:\n  sim: true\n', /:3: sim is not under ros__parameters/],
    ['ros__parameters:\n  sim: true\n', /:1: ros__parameters is not under a node name/],
    ['```yaml\n', /:1: a Markdown fence/],
    ['just words\n', /:1: this is not a parameter file/],
    ['a: &a\n  b: *a\n', /:2: this alias is inside its own anchor/],
    [section('ugv_base', 'sim:true'), /:3: .*space after the colon/],
    [section('ugv_base', 'sim: true', '  port: a'), /:4: .*line up/],
    [section('ugv_base', 'port: "a'), /:3: .*close the quote/],
    [section('/**', 'limits: {speed: 0,5}'), /:3: .*decimal point/],
  ])('%j is refused with %s', (text, message) => {
    expect(() => fromFile(text)).toThrow(message);
  });

  test('has all its faults reported at once', () => {
    expect(() => fromFile(section('ugv_base', 'sim: 3', 'prot: a'))).toThrow(/:3: .*\n.*:4: /);
  });

  test('is never a crash', () => {
    const clean = section('/**', 'limits:', '  speed: 2', "on_connect: ['a']", 'port: &p "a"');
    const edit = fc.tuple(
      fc.nat(clean.length),
      fc.nat(3),
      fc.constantFrom(...'\n\t :-[]{}*&!?,"|'),
    );
    fc.assert(
      fc.property(fc.array(edit, { maxLength: 4 }), (edits) => {
        const text = edits.reduce(
          (t, [at, cut, add]) => t.slice(0, at) + add + t.slice(at + cut),
          clean,
        );
        try {
          fromFile(text);
        } catch (error) {
          expect(error).toBeInstanceOf(ConfigError);
        }
      }),
      { seed: 1, numRuns: 1000 },
    );
  });
});

test.each([
  ['a failed check', () => fromRules('web.token:=hunter2!')],
  ['a rule without :=', () => fromRules('web.token=hunter2')],
  ['a misspelt name', () => fromRules('web.tokn:=hunter2')],
  ['a syntax error', () => fromFile(section('/**', 'web.token: hunter2', '  a: b'))],
  ['an accidental alias', () => fromFile(section('/**', 'web.token: *hunter2'))],
  ['an accidental tag', () => fromFile(section('/**', 'web.token: !hunter2'))],
])('the message for %s shows no secret', (_, load) => {
  expect(load).toThrow(ConfigError);
  expect(load).not.toThrow('hunter2');
});

test.each(NODES)('the shipped file suits $name, in any namespace', ({ name, table }) => {
  const shipped = { file: join(PROJECT, 'config', 'ugv_base.yaml') };
  const { values, warnings } = loadValues(table, [shipped], `/robot1/${name}`);
  expect(warnings).toEqual([]);
  expect(Object.keys(values)).not.toEqual([]);
  const changed = ['wheels.follow_gyro', 'heartbeat_timeout'];
  for (const [key, value] of Object.entries(values)) {
    if (!changed.includes(key)) expect([key, value]).toEqual([key, table[key].default]);
  }
});
