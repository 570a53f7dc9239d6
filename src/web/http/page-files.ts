import { readFile } from 'node:fs/promises';
import type { ServerResponse } from 'node:http';
import { join } from 'node:path';
import { projectFile } from '../../project';

const FOLDER = projectFile('dist/web/page');

const FILES = new Map([
  ['/', { name: 'index.html', type: 'text/html' }],
  ['/main.js', { name: 'main.js', type: 'text/javascript' }],
  ['/style.css', { name: 'style.css', type: 'text/css' }],
  ['/icon.svg', { name: 'icon.svg', type: 'image/svg+xml' }],
]);

export const HEADERS = {
  'Content-Security-Policy': [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join('; '),
  'Cache-Control': 'no-store',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
};

export function respond(
  response: ServerResponse,
  status: number,
  body: string | Buffer,
  type = 'text/plain',
): void {
  response.writeHead(status, { ...HEADERS, 'Content-Type': `${type}; charset=utf-8` }).end(body);
}

/** The page holds nothing about the robot, so it needs no token, and can ask for one. */
export function servePageFile(path: string, response: ServerResponse): void {
  const file = FILES.get(path);
  if (!file) {
    respond(response, 404, 'Nothing is here. The dashboard is at /.');
    return;
  }
  readFile(join(FOLDER, file.name)).then(
    (body) => respond(response, 200, body, file.type),
    () => respond(response, 500, 'The dashboard has not been built. Run `npm run build`.'),
  );
}
