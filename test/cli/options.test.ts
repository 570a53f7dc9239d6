import { Command } from 'commander';
import { withParameters } from '../../src/cli/options';
import { TABLE } from '../config/table';
import { useScratchFolder } from '../support/scratch';

const scratch = useScratchFolder();
let warnings: jest.SpyInstance;
beforeEach(() => (warnings = jest.spyOn(console, 'error').mockImplementation()));
afterEach(() => warnings.mockRestore());

function parse(line: string) {
  const command = new Command().option('--sim').exitOverride();
  const read = withParameters(command, TABLE, 'ugv_base');
  command.parse(line.split(' '), { from: 'user' });
  return read({ sim: command.opts().sim });
}

test('values are read from left to right, inside --ros-args and outside', () => {
  const file = `--params-file ${scratch.write('p.yaml', '/**: {ros__parameters: {port: file}}')}`;
  const port = (line: string) => parse(line).parameters.get('port');
  expect(port(`-p port:=a ${file}`)).toBe('file');
  expect(port(`--ros-args ${file} -- -p port:=a`)).toBe('a');
  expect(port(`${file} --ros-args --ros-args --param port:=b -- --ros-args`)).toBe('b');
});

test("a command's switch wins only when it is given", () => {
  expect(parse('--ros-args -p sim:=false -- --sim').parameters.get('sim')).toBe(true);
  expect(parse('-p sim:=true').parameters.get('sim')).toBe(true);
});

test('the first remapping wins, and a prefix means the new name once the node is renamed', () => {
  const rules = ['other:__node:=x', '__name:=base', '__node:=y', 'ugv_base:__ns:=/x', '__ns:=/a/b'];
  rules.push('base:odom:=wheels', 'ugv_base:imu:=x', 'rostopic://~/a:=/b');
  expect(parse(`--ros-args -r ${rules.join(' -r ')}`).identity).toEqual({
    name: 'base',
    namespace: '/a/b',
    remaps: [
      { from: 'odom', to: 'wheels' },
      { from: '~/a', to: '/b' },
    ],
    logLevel: 'info',
  });
});

test('sections are matched against the name after remapping', () => {
  const file = scratch.write('p.yaml', '/a/base: {ros__parameters: {port: p}}');
  const { parameters } = parse(`--params-file ${file} --ros-args -r __ns:=/a -r __node:=base`);
  expect(parameters.get('port')).toBe('p');
});

test.each([
  ['warn --log-level DEBUG', 'debug'],
  ['a.ugv_base:=error --log-level a:=debug --log-level warn', 'error'],
  ['a:=debug --log-level rcl:=fatal', 'debug'],
])('--log-level %s is %s', (words, level) => {
  expect(parse(`--ros-args -r __ns:=/a --log-level ${words}`).identity.logLevel).toBe(level);
});

test("rcl's other arguments are accepted, with a warning for those that do nothing", () => {
  const line = '--ros-args --enable-rosout-logs -e /e --disable-stdout-logs -p port:=a';
  expect(parse(line).parameters.get('port')).toBe('a');
  expect(warnings.mock.calls.flat()).toEqual([
    'warning: -e has no effect on this node',
    'warning: --disable-stdout-logs has no effect on this node',
  ]);
});

test("a launch file's SetParameter may name what the node lacks", () => {
  const rules = ['autostart:=true', '/**:mode:=mapping', 'qos_overrides./tf.publisher.depth:=1'];
  const forSiblings = ['camera.width:=320', 'ugv_camera:transport:=embedded'];
  const line = `--ros-args -p ${[...rules, ...forSiblings, 'port:=a'].join(' -p ')}`;
  expect(parse(line).parameters.get('port')).toBe('a');
  expect(warnings.mock.calls.flat()).toEqual([
    expect.stringContaining('no parameter autostart'),
    expect.stringContaining('no parameter mode, and leaves it to other nodes; did you mean model?'),
    expect.stringContaining('depth has no effect'),
  ]);
});

test.each([
  ['-p autostart:=true', 'there is no parameter autostart'],
  ['--ros-args -p sim:=true -- -p autostart:=true', 'there is no parameter autostart'],
  ['--ros-args -p ugv_base:autostart:=true', 'there is no parameter autostart'],
  ['--ros-args -p sim:=maybe', 'true or false'],
  ['model:=ugv_rover', 'put -p before model:='],
  ['--ros-args -p sim:=true model:=ugv_rover', 'put -p before model:='],
  ['-p model=ugv_rover', 'as in -p model:=VALUE'],
  ['--ros-args --sim', 'options before --ros-args'],
  ['--ros-args --param-file a', 'did you mean --params-file'],
  ['--ros-args -p', '-p needs a value'],
  ['--ros-args -r odom', 'write FROM:=TO'],
  ['--ros-args -r __ns:=robot1', 'a namespace starts with /'],
  ['--ros-args -r __node:=a-b', 'a node name is letters'],
  ['--ros-args --log-level loud', 'use one of debug, info'],
])('%s is refused: %s', (line, cure) => {
  expect(() => parse(line)).toThrow(cure);
});

test("a nested command's own words are left alone", () => {
  const program = new Command();
  const append = program.command('append').argument('<words...>');
  const read = withParameters(append, TABLE, 'ugv_base');
  const line = 'append a:=b --ros-args -p port:=p -- c -- --ros-args';
  program.parse(line.split(' '), { from: 'user' });
  expect(append.args).toEqual(['a:=b', 'c', '--ros-args']);
  expect(read().parameters.get('port')).toBe('p');
});
