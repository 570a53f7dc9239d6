import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { ConfigError } from './parameter';

const READ_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file; check the path',
  ENOTDIR: 'there is no such file; check the path',
  EISDIR: 'this is a folder; name a file',
  EACCES: 'this user may not read it; check its permissions',
};

/** Stands for each byte that is not text in the file's encoding. */
export const ILLEGIBLE = '\ufffd';

/** Reads a file as `decodeText` does. */
export function readTextFile(path: string): string {
  return decodeText(readBytes(path), path);
}

export function readBytes(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new ConfigError(`${path}: ${READ_FAULTS[code] ?? message}`);
  }
}

/**
 * UTF-8 or UTF-16 as editors save it, with no byte-order mark and `\n` for every line end.
 * A legacy code page cannot be told from another, so it is refused. `source` names the place.
 */
export function decodeText(bytes: Uint8Array, source: string): string {
  const { text, isDamaged } = decodeLoosely(bytes, source);
  if (isDamaged) throw notText(source, text, text.indexOf(ILLEGIBLE));
  return text;
}

/** As `decodeText`, for a caller that can tell whether what is illegible matters. */
export function decodeLoosely(
  bytes: Uint8Array,
  source: string,
): { text: string; isDamaged: boolean } {
  const encoding = detectEncoding(bytes);
  const text = new TextDecoder(encoding)
    .decode(bytes)
    .replace(/\r\n?/g, '\n')
    // Files joined with `cat` keep each part's mark.
    .replace(/^\ufeff+/gm, '');
  if (text.includes('\0')) throw notText(source, text, text.indexOf('\0'));
  return { text, isDamaged: encoding === 'utf-8' ? !isUtf8(bytes) : text.includes(ILLEGIBLE) };
}

export const NOT_TEXT = 'this is not UTF-8 or UTF-16 text; save it as UTF-8';

function notText(source: string, text: string, position: number): ConfigError {
  return new ConfigError(`${source}:${text.slice(0, position).split('\n').length}: ${NOT_TEXT}`);
}

export function detectEncoding([first, second]: Uint8Array): string {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  // Without a mark, the zero half of an ASCII character gives UTF-16 away.
  if (first && second === 0) return 'utf-16le';
  if (first === 0 && second) return 'utf-16be';
  return 'utf-8';
}
