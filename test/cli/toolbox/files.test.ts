import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fakeHost } from '../../serial/fake-host';
import { until } from '../../support/until';
import { boardTest, FAMILIES, fileOf } from './rig';

const NOTES = { 'notes.txt': fileOf('one', 'two', 'three') };
const WIFI = '{"wifi_mode_on_boot":1,"sta_ssid":"a","sta_password":"hunter22","ap_password":"x"}';
const local = (content: string | Buffer) => join(fakeHost({ 'source.txt': content }), 'source.txt');
const backups = (home: string) => readdirSync(join(home, 'ugv-base/backups'));

for (const family of FAMILIES) {
  boardTest(
    `${family.firmware}: any text is written, listed, read and deleted`,
    family,
    async (rig) => {
      const lines = [
        ...['{"T":139,"L":1,"R":1}', '', '  "quoted" \\ é温\t$(id) ', 'file not found.'],
        ...['UGV started. rst:0x1', '^^^ ^^^ ^^^ reading file: a b.txt ends. ^^^ ^^^ ^^^'],
      ];
      const text = `${lines.join('\n')}\n`;
      expect(await rig.ugv(['files', 'write', 'a b.txt', '-'], text)).toMatchObject({ code: 0 });
      expect(rig.stored('a b.txt')).toEqual(lines);
      expect((await rig.ugv(['files', 'read', 'a b.txt'])).stdout).toBe(text);
      expect(JSON.parse((await rig.ugv('files list --json')).stdout)).toEqual({
        files: [
          { name: 'a b.txt', first_line: lines[0] },
          { name: 'boot.mission', first_line: expect.stringContaining('"name":"boot"') },
        ],
        free_bytes: expect.any(Number),
      });
      expect(await rig.ugv(['files', 'delete', 'a b.txt'])).toMatchObject({ code: 0 });
      expect(rig.stored('a b.txt')).toBeUndefined();
      expect(new Set(rig.types())).toEqual(
        new Set([
          ...(family.firmware === 'general' ? [126, 130] : []),
          139,
          200,
          201,
          202,
          203,
          204,
          601,
        ]),
      );
    },
  );

  boardTest(`${family.firmware}: lines are edited`, { ...family, files: NOTES }, async (rig) => {
    const edits = ['append notes.txt four', 'insert notes.txt 1 zero', 'insert notes.txt 6 five'];
    for (const edit of [...edits, 'replace notes.txt 3 TWO', 'delete-line notes.txt 2']) {
      expect(await rig.ugv(`files ${edit}`)).toMatchObject({ code: 0, output: '' });
    }
    expect(rig.stored('notes.txt')).toEqual(['zero', 'TWO', 'three', 'four', 'five']);
    expect((await rig.ugv('files read-line notes.txt 2')).stdout).toBe('TWO\n');
    expect(backups(rig.home)).toEqual([]);
  });
}

boardTest('a bad line number never reaches the board', { files: NOTES }, async (rig) => {
  for (const edit of ['replace notes.txt 4 x', 'insert notes.txt 5 x', 'delete-line notes.txt 4']) {
    const { code, stderr } = await rig.ugv(`files ${edit}`);
    expect([code, stderr]).toEqual([2, expect.stringContaining('its lines are 1 to 3')]);
  }
  expect(await rig.ugv('files replace notes.txt 0 x')).toMatchObject({ code: 2 });
  expect(rig.types().filter((type) => type >= 204)).toEqual([]);
});

boardTest('a bad source is refused before the port is opened', { files: NOTES }, async (rig) => {
  const refusals = [
    [local(`ok\n${'x'.repeat(161)}\n`), /source.txt, line 2: .*too long.*by 3 bytes/],
    [local(Buffer.from('caf\xe9\n', 'latin1')), /source.txt:1: this is not UTF-8/],
    [local('bell\x07\n'), /line 1: .*text on one line/],
    [`${rig.home}/absent`, /no such file/],
  ] as const;
  for (const [source, reason] of refusals) {
    const { code, stderr } = await rig.ugv(`files write notes.txt ${source}`);
    expect([code, stderr]).toEqual([2, expect.stringMatching(reason)]);
  }
  expect((await rig.ugv(`files write ../x ${local('a')}`)).stderr).toMatch(/with no \//);
  expect(rig.lines).toEqual([]);
});

boardTest('a BOM, CRLF or UTF-16 uploads like a clean file', { files: NOTES }, async (rig) => {
  const windows = '\ufeffone\r\ntwo\r\nthree';
  for (const content of [windows, Buffer.from(windows, 'utf16le')]) {
    const { stderr } = await rig.ugv(`files write notes.txt ${local(content)}`);
    expect(stderr).toBe('notes.txt already holds these 3 lines.\n');
  }
});

boardTest('an empty file is written as an empty file', { files: NOTES }, async (rig) => {
  expect(await rig.ugv('files write notes.txt -', '')).toMatchObject({ code: 0 });
  expect(rig.truth.files['notes.txt']).toBe('');
});

boardTest(
  'an interrupted upload says how to get the old content back',
  { files: NOTES },
  async (rig) => {
    const source = local(Array.from({ length: 300 }, (_, index) => `line ${index}\n`).join(''));
    const upload = rig.start(`files write notes.txt ${source}`);
    await upload.says(/Wrote line 10 of 300/);
    upload.child.kill('SIGINT');
    expect((await upload.exited).code).toBe(130);
    expect(rig.stored('notes.txt')![0]).toBe('line 0');

    const [, restore, backup] = /ugv (files write notes.txt (\S+))/.exec(upload.stderr)!;
    expect(statSync(backup).mode & 0o777).toBe(0o600);
    expect(await rig.ugv(restore)).toMatchObject({ code: 0 });
    expect(rig.stored('notes.txt')).toEqual(['one', 'two', 'three']);
  },
);

boardTest(
  'a pulled cable keeps the backup, and the upload then continues',
  { files: NOTES },
  async (rig) => {
    const lines = Array.from({ length: 25 }, (_, index) => `line ${index}`);
    const command = `files write notes.txt ${local(lines.join('\n'))}`;
    const stop = rig.board.onLine((line) => line.includes('"line 20"') && void rig.unplug());
    const { code, stderr } = await rig.ugv(command);
    expect([code, stderr]).toEqual([3, expect.stringMatching(/Lost .*\n.*may be incomplete/)]);

    stop();
    await until('the last line to be stored', () => rig.stored('notes.txt')!.length === 21);
    await rig.plug();
    expect(await rig.ugv(command)).toMatchObject({ code: 0 });
    expect(rig.stored('notes.txt')).toEqual(lines);
    expect(rig.types().filter((type) => type === 204)).toHaveLength(24);
    expect(backups(rig.home)).toHaveLength(1);
  },
);

boardTest('a write that reads back differently fails', { files: NOTES }, async (rig) => {
  rig.board.onLine((line) => {
    if (line.includes('"new"')) rig.board.receive('{"T":208,"name":"notes.txt","lineNum":2}\n');
  });
  const { code, stderr } = await rig.ugv('files append notes.txt new');
  expect([code, stderr]).toEqual([1, expect.stringContaining('differently from line 2 on')]);
  expect(backups(rig.home)).toHaveLength(1);
});

boardTest(
  'passwords are masked, and a mask is never stored',
  { files: { 'wifiConfig.json': WIFI } },
  async (rig) => {
    const read = await rig.ugv('files read wifiConfig.json');
    expect(read.output + (await rig.ugv('files list')).output).not.toContain('hunter22');
    expect((await rig.ugv('files read wifiConfig.json --show-passwords')).stdout).toBe(`${WIFI}\n`);
    expect((await rig.ugv('files write wifiConfig.json -', read.stdout)).stderr).toMatch(/masked/);
    expect((await rig.ugv('files delete wifiConfig.json')).stderr).toMatch(/Add --force/);
    expect(rig.truth.files['wifiConfig.json']).toBe(WIFI);
  },
);

boardTest(
  'it works with the text replies switched off, and names a missing file',
  {},
  async (rig) => {
    rig.board.receive('{"T":605,"cmd":0}\n');
    expect(await rig.ugv('files write new.txt -', 'a\nb\n')).toMatchObject({ code: 0 });
    expect(rig.stored('new.txt')).toEqual(['a', 'b']);
    const { code, stderr } = await rig.ugv('files read old.txt');
    expect([code, stderr]).toEqual([1, expect.stringContaining('no file old.txt')]);
  },
);

boardTest('the boot mission cannot be made to drive by editing its file', {}, async (rig) => {
  const { files } = rig.truth;
  const result = await rig.ugv(['files', 'append', 'boot.mission', '{"T":"13","X":1}']);
  expect(result).toMatchObject({ code: 2, stderr: expect.stringMatching(/must not drive/) });
  expect(rig.truth.files).toEqual(files);
});
