import { parseJoined } from '../../src/toolbox/board/wifi-settings';
import {
  isMissionText,
  parseFileList,
  parseFlashSpace,
  parseListing,
  unglue,
} from '../../src/toolbox/board/replies';
import { describeWithReference, readTranscript } from '../support/reference';

const listing = (...lines: string[]) => [
  'reading file: [a] starts:',
  ...lines,
  '^^^ ^^^ ^^^ reading file: a ends. ^^^ ^^^ ^^^',
];

test.each([
  ['a line', listing('[lineNum: 1 ] - a', '[lineNum: 3 ] - c')],
  ['its end', listing('[lineNum: 1 ] - a').slice(0, -1)],
  ['its start', listing('[lineNum: 1 ] - a').slice(1)],
  ['the number of its last line', listing('[lineNum: 1 ] - a', 'neNum: 2 ] - b')],
])('a listing that lost %s is not believed', (_, replies) => {
  expect(() => parseListing(replies)).toThrow(/arrived damaged/);
});

/** Each command of a transcript with the lines that followed it. */
function exchanges(name: string) {
  const all: { command: any; replies: string[] }[] = [];
  for (const { dir, line } of readTranscript(name)) {
    if (dir === 'tx')
      all.push({ command: line.startsWith('{') ? JSON.parse(line) : {}, replies: [] });
    else if (dir === 'rx') all.at(-1)?.replies.push(...unglue(line.replace(/\r+$/, '')));
  }
  return (...types: number[]) =>
    all.filter(({ command }) => types.includes(command.T)).map(({ replies }) => replies);
}

describeWithReference("the vendor firmware's replies", () => {
  describe.each(['ros', 'general'])('%s', (family) => {
    test('files', () => {
      const repliesTo = exchanges(`${family}-files`);
      expect(repliesTo(200).map(parseFileList)[1]).toEqual([
        { name: 'boot.mission', firstLine: expect.stringContaining('"name":"boot"') },
        { name: 'notes.txt', firstLine: 'replaced' },
      ]);
      expect(repliesTo(202, 204).map(parseListing)).toEqual([
        ...[['one'], ['one', 'two'], ['one', 'two', 'three']],
        ...[undefined, undefined],
      ]);
      expect(parseListing(repliesTo(206)[0])).toEqual(['replaced', 'inserted', 'two', 'three']);
      expect(parseListing(repliesTo(208)[0])).toEqual(['replaced', 'inserted', 'three']);
    });

    test('missions', () => {
      const repliesTo = exchanges(`${family}-missions`);
      const [, ...steps] = parseListing(repliesTo(228)[0])!;
      expect(steps.map((step) => JSON.parse(step).T)).toEqual([139, 132, 111, 132]);
      // Two rounds of four steps, each announced and finished.
      expect(repliesTo(242)[0].filter(isMissionText)).toHaveLength(2 + 2 * 4 * 2);
    });

    test('Wi-Fi and free space', () => {
      const repliesTo = exchanges(`${family}-misc`);
      expect(repliesTo(130).slice(1).map(parseJoined)).toEqual([undefined, undefined]);
      expect(parseFlashSpace(repliesTo(601)[0])).toEqual({ total: 1441792, free: 1425408 });
    });
  });
});
