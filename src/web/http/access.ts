import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';

export interface AccessRules {
  /** The address or name that the server was asked to listen on. */
  host: string;
  loopbackOnly: boolean;
  /** Empty where none is needed. */
  token: string;
  allowedOrigins: readonly string[];
}

export interface Denial {
  status: number;
  reason: string;
}

const NEEDS_TOKEN: Denial = {
  status: 403,
  reason:
    'A page that is opened from disk needs a token. Set web.token, and add ?token=… to the address.',
};

export function isLoopback(address: string): boolean {
  return isIP(address) !== 0 && /^(::1$|(::ffff:)?127\.)/.test(address);
}

/** Keeps out other web sites that are open in the owner's browser, DNS rebinding included. */
export function denyForeign(request: IncomingMessage, rules: AccessRules): Denial | undefined {
  const { host = '', origin } = request.headers;
  const allowed = rules.allowedOrigins.map((text) => new URL(text));
  const name = URL.parse(`http://${host}`)?.hostname;
  if (!name || !(isOwnName(name, rules) || allowed.some((url) => url.hostname === name))) {
    return foreign("This robot does not go by that name. Use the robot's address");
  }
  // Only browsers send an Origin, and only browsers run other people's code.
  if (origin === undefined || allowed.some((url) => url.origin === origin)) return undefined;
  const ownOrigins = ['http', 'https'].map((scheme) => URL.parse(`${scheme}://${host}`)?.origin);
  if (ownOrigins.includes(origin)) return undefined;
  // A file or a desktop program has no origin to list, and any site can pose as one in a frame.
  if (!/^https?:/.test(origin))
    return rules.token === '' ? NEEDS_TOKEN : denyStranger(request, rules);
  return foreign("A page from another origin may not connect. Use the robot's own page");
}

export function denyStranger(request: IncomingMessage, { token }: AccessRules): Denial | undefined {
  if (token === '') return undefined;
  const presented =
    /^Bearer (.+)$/i.exec(request.headers.authorization ?? '')?.[1] ??
    addressOf(request)?.searchParams.get('token') ??
    '';
  if (timingSafeEqual(digest(presented), digest(token))) return undefined;
  return { status: 401, reason: 'The token is missing or wrong. Add ?token=… to the address.' };
}

export function addressOf(request: IncomingMessage): URL | null {
  return URL.parse(request.url ?? '', 'http://robot');
}

function foreign(advice: string): Denial {
  return { status: 403, reason: `${advice}, or list the origin in web.allowed_origins.` };
}

function isOwnName(name: string, { host, loopbackOnly }: AccessRules): boolean {
  if (name === 'localhost' || name === host.toLowerCase()) return true;
  const address = name.replace(/^\[|\]$/g, '');
  if (loopbackOnly) return isLoopback(address);
  // Behind port forwarding the address is not one of ours, but no address can be rebound.
  const machine = hostname().toLowerCase();
  return isIP(address) !== 0 || name === machine || name === `${machine}.local`;
}

/** Equal lengths for timingSafeEqual. */
function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}
