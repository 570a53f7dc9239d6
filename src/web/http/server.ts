import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, STATUS_CODES, type IncomingMessage, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import { WebSocketServer, type WebSocket } from 'ws';
import { GraphError } from '../../graph/graph';
import type { Limits } from '../limits';
import { addressOf, denyForeign, denyStranger, isLoopback, type Denial } from './access';
import { GALLERY_PATH, serveGallery } from './gallery';
import { respond, servePageFile } from './page-files';

export interface ServerOptions {
  host: string;
  port: number;
  /** Empty to have one generated where one is needed. */
  token: string;
  allowedOrigins: readonly string[];
  limits: Limits;
  /** Where the camera node saves. Without it there is no gallery. */
  galleryFolder?: string;
}

export interface WebServer {
  address: AddressInfo;
  needsToken: boolean;
  generatedToken: string | undefined;
  close(): Promise<void>;
}

/** A browser opens up to six connections to load a page. */
const CONNECTIONS_PER_CLIENT = 8;
const IDLE_CONNECTION_MS = 10_000;

/** Serves the page, and hands over each WebSocket that passes the access rules. */
export async function startServer(
  options: ServerOptions,
  onClient: (socket: WebSocket) => void,
): Promise<WebServer> {
  const { limits } = options;
  const server = createServer().setTimeout(IDLE_CONNECTION_MS);
  server.maxConnections = limits.clients * CONNECTIONS_PER_CLIENT;
  const address = await listen(server, options);
  const loopbackOnly = isLoopback(address.address);
  const generatedToken =
    loopbackOnly || options.token ? undefined : randomBytes(16).toString('base64url');
  const rules = { ...options, loopbackOnly, token: generatedToken ?? options.token };
  const sockets = new WebSocketServer({
    noServer: true,
    maxPayload: limits.frameBytes,
    // One message per turn of the event loop, so that a burst cannot hold up the board.
    allowSynchronousEvents: false,
  });

  function denyClient(request: IncomingMessage): Denial | undefined {
    const denial = denyForeign(request, rules) ?? denyStranger(request, rules);
    if (denial || sockets.clients.size < limits.clients) return denial;
    return { status: 503, reason: `${limits.clients} clients are connected already. Close one.` };
  }

  server.on('request', (request, response) => {
    const url = addressOf(request);
    const path = url?.pathname ?? '';
    const gallery = `${path}/`.startsWith(`${GALLERY_PATH}/`) ? options.galleryFolder : undefined;
    // A browser hides why a WebSocket was refused, so the page asks at /access.
    let denial = path === '/access' ? denyClient(request) : denyForeign(request, rules);
    if (gallery) denial ??= denyStranger(request, rules) ?? denyEmbedding(request);
    if (denial) respond(response, denial.status, denial.reason);
    else if (request.method !== 'GET' && request.method !== 'HEAD') {
      respond(response.setHeader('Allow', 'GET, HEAD'), 405, 'Commands go over the WebSocket.');
    } else if (path === '/access') respond(response, 200, 'Welcome.');
    else if (url && gallery) serveGallery(gallery, url, response);
    else servePageFile(path, response);
  });
  server.on('upgrade', (request, stream, head) => {
    const denial = denyClient(request);
    if (denial) refuseUpgrade(stream, denial);
    else sockets.handleUpgrade(request, stream, head, onClient);
  });
  // Failing to accept one connection, as when out of descriptors, must not end the driver.
  server.on('error', () => undefined);

  return {
    address,
    needsToken: rules.token !== '',
    generatedToken,
    async close() {
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      for (const socket of sockets.clients) socket.terminate();
      await closed;
    },
  };
}

/** An `img` on another site sends no Origin, and would show the owner's photos there. */
function denyEmbedding({ headers }: IncomingMessage): Denial | undefined {
  const isForeign = /^(cross|same)-site$/.test(String(headers['sec-fetch-site']));
  if (!isForeign || headers.origin !== undefined) return undefined;
  return {
    status: 403,
    reason: "Another site may not show the gallery. Use the robot's own page.",
  };
}

async function listen(server: Server, { host, port }: ServerOptions): Promise<AddressInfo> {
  try {
    await once(server.listen(port, host), 'listening');
    return server.address() as AddressInfo;
  } catch (cause) {
    const reason = explain(cause as NodeJS.ErrnoException);
    throw new GraphError(`The dashboard cannot listen on ${host}, port ${port}: ${reason}`, {
      cause,
    });
  }
}

function explain({ code, message }: NodeJS.ErrnoException): string {
  switch (code) {
    case 'EADDRINUSE':
      return 'the port is in use, perhaps by another `ugv run` or by rosbridge. End that program, or choose another port with -p web.port:=NUMBER (0 takes a free one).';
    case 'EACCES':
      return 'ports under 1024 need privileges. Choose a higher web.port.';
    case 'EADDRNOTAVAIL':
    case 'ENOTFOUND':
    case 'EAI_AGAIN':
      return 'this machine has no such address. Set web.host to one that `ip address` lists, or to 0.0.0.0 for all.';
    default:
      return `${message}. Check web.host and web.port.`;
  }
}

function refuseUpgrade(stream: Duplex, { status, reason }: Denial): void {
  const head = [
    `HTTP/1.1 ${status} ${STATUS_CODES[status] ?? ''}`,
    'Connection: close',
    'Content-Type: text/plain; charset=utf-8',
    `Content-Length: ${Buffer.byteLength(reason)}`,
  ];
  stream.on('error', () => stream.destroy());
  stream.end(`${head.join('\r\n')}\r\n\r\n${reason}`, () => stream.destroy());
}
