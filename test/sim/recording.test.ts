import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readRecording, RecordingWriter } from '../../src/sim/recording';
import { fakeHost } from '../serial/fake-host';

// Owners keep recordings, so this file is never changed.
const VERSION_1 = join(__dirname, 'fixtures', 'recording-v1.jsonl');
const text = readFileSync(VERSION_1, 'utf8');
const read = (content: string) => readRecording(join(fakeHost({ 'r.jsonl': content }), 'r.jsonl'));

test('a version 1 recording opens', () => {
  const { lines, ...header } = readRecording(VERSION_1);
  expect(header).toEqual({
    started: '2026-12-18T04:00:00.000Z',
    port: '/dev/ttyAMA0',
    baudRate: 115200,
  });
  expect(lines.map(({ t }) => t)).toEqual([0.0312, 0.05, 0.0541, 0.0815, 0.1313]);
  expect(lines[1]).toEqual({ t: 0.05, from: 'host', line: '{"T":139}' });
  expect(lines[3].line).toBe('{{""T":1001,"L":0');
});

test('what is written is read back, and is never overwritten', () => {
  const path = join(fakeHost(), 'r.jsonl');
  const { lines, ...header } = readRecording(VERSION_1);
  const writer = new RecordingWriter(path, header);
  lines.forEach((line) => writer.write(line));
  writer.close();
  expect(() => new RecordingWriter(path, header)).toThrow(/exists already/);
  expect(readRecording(path)).toEqual({ ...header, lines });
});

test('a BOM, CRLF, blank lines and a last row that was cut off do no harm', () => {
  const mangled = `\ufeff${text.replaceAll('\n', '\r\n\r\n')}{"t":0.2,"from":"bo`;
  expect(read(mangled)).toEqual(readRecording(VERSION_1));
});

test.each([
  ['', /not a recording/],
  ['{"T":1001}\n', /not a recording/],
  [text.replace('"version":1', '"version":2'), /version 2.*Update/],
  [text.replace('"host"', '"pi"'), /line 3: expected/],
  [text.replace('0.0815', '0.01'), /line 5: .*no earlier/],
])('a bad recording is refused with its cause (%#)', (content, reason) => {
  expect(() => read(content)).toThrow(reason);
});
