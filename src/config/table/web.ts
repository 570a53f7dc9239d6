import type { ParameterTable } from '../parameter';
import { CAMERA_PARAMETERS } from './camera';

export const WEB_PARAMETERS = {
  'web.enabled': {
    type: 'bool',
    default: false,
    description: 'Serve the dashboard and the rosbridge socket.',
  },
  'web.host': {
    type: 'string',
    default: '127.0.0.1',
    description: 'The address to listen on. Any but loopback needs a token.',
    check: (host: string) => (host === '' ? 'give an address, or 0.0.0.0 for all' : undefined),
  },
  'web.port': {
    type: 'integer',
    default: 9090,
    min: 0,
    max: 65535,
    description: 'The port of the page and the socket. 0 takes a free one.',
  },
  'web.token': {
    type: 'string',
    default: '',
    secret: true,
    description: 'What a client must present. Generated when one is needed and this is empty.',
  },
  'web.allowed_origins': {
    type: 'string_array',
    default: [],
    description:
      'Other origins whose pages may connect, or under which the robot is reached, such as `http://localhost:8000`.',
    check: (origins: readonly string[]) =>
      origins.every(isOrigin)
        ? undefined
        : 'each must be a scheme, a host and perhaps a port, such as http://localhost:8000',
  },
  'camera.folder': {
    ...CAMERA_PARAMETERS['camera.folder'],
    description:
      "The folder that the dashboard's gallery shows. Keep it the same as the camera node's.",
  },
} as const satisfies ParameterTable;

function isOrigin(text: string): boolean {
  const url = URL.parse(text);
  return url !== null && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/`;
}
