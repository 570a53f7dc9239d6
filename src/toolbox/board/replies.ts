// The board answers file, mission and Wi-Fi commands in plain text. These read it.
import { BoardError } from './errors';

export const FIRST_LINE_FOLLOWS = '[first line]:';
const NUMBERED_LINE = /^\[(?:lineNum|StepNum): (\d+) \] - (.*)$/s;
const END_OF_LISTING = /^\^\^\^ \^\^\^ \^\^\^ reading file: .* ends\./;

export interface FileEntry {
  name: string;
  firstLine: string;
}

/** Whether a line is a file's content, rather than something that the board has to say. */
export function isListedLine(line: string, previous: string | undefined): boolean {
  return NUMBERED_LINE.test(line) || previous === FIRST_LINE_FOLLOWS;
}

/** The reply to T:200. */
export function parseFileList(replies: readonly string[]): FileEntry[] {
  return replies.flatMap((line, index) => {
    const name = /^\[file\]: \[\/?(.*)\]$/.exec(line)?.[1];
    const isEntry = replies[index + 1] === FIRST_LINE_FOLLOWS && name !== undefined;
    return isEntry ? [{ name, firstLine: replies[index + 2] ?? '' }] : [];
  });
}

/**
 * The lines of a reply's last file listing, which after an edit is the new content. Nothing if
 * there is no such file. Throws if a part of the listing was lost.
 */
export function parseListing(replies: readonly string[]): string[] | undefined {
  if (replies.includes('file not found.')) return undefined;
  const start = replies.findLastIndex((line) => line.startsWith('reading file: ['));
  const end = replies.findLastIndex((line) => END_OF_LISTING.test(line));
  // The board prints a listing in one go, so any other line in it is a damaged one.
  const lines = replies.slice(start + 1, end).map((line, index) => {
    const [, number, text] = NUMBERED_LINE.exec(line) ?? [];
    return Number(number) === index + 1 ? text : undefined;
  });
  if (start >= 0 && end > start && lines.every((line) => line !== undefined)) return lines;
  throw new BoardError("The board's listing arrived damaged. Run `ugv doctor`, then try again.");
}

/** The reply to T:601, in bytes. With InfoPrint off there is none. */
export function parseFlashSpace(
  replies: readonly string[],
): { total: number; free: number } | undefined {
  const [, total, free] = /totalBytes:\s*(\d+).*memory:\s*(\d+)/.exec(replies.join(' ')) ?? [];
  return total === undefined ? undefined : { total: Number(total), free: Number(free) };
}

/** The reply to T:405 has no line end, so whatever the board says next is glued to it. */
export function unglue(line: string): string[] {
  const start = line.lastIndexOf('{"T":');
  return start > 0 && !line.startsWith('[') ? [line.slice(0, start), line.slice(start)] : [line];
}

/** A line that the board prints only while it plays a mission. */
export function isMissionText(line: string): boolean {
  return /^\[(import a step|step finished|currentTimes: \d+ )\]$/.test(line);
}

/** A JSON object, or an empty one for any other text. */
export function parseObject(text: string): Record<string, unknown> {
  try {
    return { ...(JSON.parse(text) as object) };
  } catch {
    return {};
  }
}
