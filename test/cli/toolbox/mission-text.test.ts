import { checkCommand } from '../../../src/base/waveshare/commands/check';
import { splitCommands } from '../../../src/toolbox/mission/mission-text';

const TEXT = '{"T":3,"lineNum":0,"Text":"// #1, [a] \\" /* b,}"}';
const WAIT = '{"T":111,"cmd":500}';

test.each([
  ['one a line', `${TEXT}\n${WAIT}`],
  ['with comments', `// "first\n${TEXT} // it's {\n/* two\nlines */ # three\n${WAIT}`],
  ['with trailing commas', `${TEXT},\n{"T":111,"cmd":500, /* ms */ },`],
  ['as one array', `[${TEXT},${WAIT}]`],
  ['as a printed array', JSON.stringify([JSON.parse(TEXT), JSON.parse(WAIT)], null, 2)],
  ['with T in quotes', `${TEXT}\n{"T":"111","cmd":500}`],
])('a mission %s is read as its clean form', (_, source) => {
  expect(splitCommands(source).map(({ text }) => checkCommand(text).line)).toEqual([TEXT, WAIT]);
});

test.each([
  '{"T":111,"cmd":5 00}',
  '{"T":111,"cmd":500',
  'wait 500',
  '}',
  '/* open',
  '{"T":111,,}',
])('%s is refused, with its line', (bad) => {
  const [, second] = splitCommands(`${WAIT}\n/*\n*/\n${bad}\n${WAIT}`);
  expect(second.index).toBe(3);
  expect(() => checkCommand(second.text)).toThrow(/not valid JSON/);
});
