import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

// Firmware transcripts and owners' captures are not ours to ship. UGV_REFERENCE_DIR names the
// folder that holds them: `firmware` itself, or its parent.
const root = process.env.UGV_REFERENCE_DIR;
const folder = root && (existsSync(join(root, 'firmware')) ? join(root, 'firmware') : root);

export function describeWithReference(name: string, body: () => void) {
  if (folder) describe(name, body);
  else test.skip(`${name} (skipped: UGV_REFERENCE_DIR is not set)`, () => {});
}

export function readReference(path: string) {
  return readFileSync(join(folder!, path), 'utf8');
}

export function readTranscript(name: string): any[] {
  const lines = readReference(`transcripts/${name}.jsonl`).trim().split('\n');
  return lines.map((line) => JSON.parse(line));
}

/** The serial lines that owners have published, by the name of their section. */
export function readCaptures(): Record<string, string[]> {
  const sections = readReference('captures.md').split(/^## /m);
  return Object.fromEntries(
    sections.flatMap((section) => {
      const block = /^```\n(.*?)\n```/ms.exec(section);
      return block ? [[section.split('.')[0], block[1].split('\n')]] : [];
    }),
  );
}

/** Owners' lidar recordings lie in `lidar`, beside `firmware`. */
const recordings = folder && join(folder, '..', 'lidar');

export function describeWithRecordings(name: string, body: () => void) {
  if (recordings && existsSync(recordings)) describe(name, body);
  else test.skip(`${name} (skipped: UGV_REFERENCE_DIR has no lidar recordings)`, () => {});
}

export function readRecordedBytes(name: string) {
  return readFileSync(join(recordings!, name));
}
