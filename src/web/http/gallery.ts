import { constants } from 'node:fs';
import { lstat, open, opendir } from 'node:fs/promises';
import type { ServerResponse } from 'node:http';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { HEADERS, respond } from './page-files';

export const GALLERY_PATH = '/gallery';
const PAGE_LENGTH = 12;
/** As the camera node names its files. No other file is listed or served. */
const NAME = /^(?:snapshot|timelapse|recording)-(\d{8}T\d{6}\.\d{3}Z(?:_\d+)?)\.(jpg|mkv)$/;

/** `/gallery` lists the newest files, or those older than `?before=NAME`. `/gallery/NAME` is one. */
export function serveGallery(folder: string, address: URL, response: ServerResponse): void {
  const serving =
    address.pathname === GALLERY_PATH
      ? list(folder, address.searchParams.get('before') ?? '', response)
      : send(folder, address.pathname.slice(GALLERY_PATH.length + 1), response);
  serving.catch((error: unknown) => {
    const { code = 'failed' } = error as NodeJS.ErrnoException;
    if (response.headersSent) response.destroy();
    else if (code === 'ENOENT' || code === 'ELOOP') respondMissing(response);
    else respond(response, 500, `Cannot read camera.folder (${code}). Check its permissions.`);
  });
}

function respondMissing(response: ServerResponse): void {
  respond(response, 404, 'The camera has saved no such file. /gallery lists them.');
}

/** Sorts by time, whatever the kind. */
function orderOf(name: string): string | undefined {
  const time = NAME.exec(name)?.[1];
  return time && `${time} ${name}`;
}

/** Reads the folder in pieces: a time-lapse leaves very many files, and the driver must not wait. */
async function newestIn(folder: string, before: string | undefined): Promise<string[]> {
  const newest: { name: string; order: string }[] = [];
  const entries = await opendir(folder).catch((error: unknown) => {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return [];
    throw error;
  });
  for await (const entry of entries) {
    const order = orderOf(entry.name);
    if (!order || !entry.isFile() || (before && order >= before)) continue;
    newest.push({ name: entry.name, order });
    newest.sort((a, b) => (a.order < b.order ? 1 : -1)).splice(PAGE_LENGTH + 1);
  }
  return newest.map(({ name }) => name);
}

async function list(folder: string, before: string, response: ServerResponse): Promise<void> {
  const names = await newestIn(folder, orderOf(before));
  const files = await Promise.all(
    names
      .slice(0, PAGE_LENGTH)
      .map(async (name) => ({ name, bytes: (await lstat(join(folder, name))).size })),
  );
  const body = JSON.stringify({ files, more: names.length > PAGE_LENGTH });
  respond(response, 200, body, 'application/json');
}

async function send(folder: string, name: string, response: ServerResponse): Promise<void> {
  const extension = NAME.exec(name)?.[2];
  if (!extension) {
    respondMissing(response);
    return;
  }
  // A link could lead out of the folder, and opening a pipe would wait for ever.
  const flags = constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK;
  const file = await open(join(folder, name), flags);
  try {
    const stats = await file.stat();
    if (!stats.isFile() || stats.size === 0) {
      respondMissing(response);
      return;
    }
    response.writeHead(200, {
      ...HEADERS,
      'Content-Type': extension === 'jpg' ? 'image/jpeg' : 'video/x-matroska',
      'Content-Length': stats.size,
      'Content-Disposition': `${extension === 'jpg' ? 'inline' : 'attachment'}; filename="${name}"`,
    });
    // A recording may still be growing.
    await pipeline(file.createReadStream({ end: stats.size - 1, autoClose: false }), response);
  } finally {
    await file.close();
  }
}
