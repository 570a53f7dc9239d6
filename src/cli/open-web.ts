import type { Parameters } from '../config/parameter';
import { expandPath } from '../config/path';
import type { WEB_PARAMETERS } from '../config/table/web';
import type { CallingGraph, Graph } from '../graph/graph';

/** Starts the dashboard and its rosbridge socket, and says where they are. */
export async function openWeb(
  parameters: Parameters<typeof WEB_PARAMETERS>,
  rosGraph: CallingGraph,
): Promise<Graph> {
  // Loaded here, so that a driver without the dashboard carries neither HTTP nor WebSocket code.
  const { Gateway } = await import('../web/gateway');
  const { announce } = await import('../web/http/announce');
  const { LIMITS } = await import('../web/limits');
  const gateway = await Gateway.open(rosGraph, {
    host: parameters.get('web.host'),
    port: parameters.get('web.port'),
    token: parameters.get('web.token'),
    allowedOrigins: parameters.get('web.allowed_origins'),
    limits: LIMITS,
    galleryFolder: expandPath(parameters.get('camera.folder')),
  });
  announce(gateway.server, rosGraph);
  return gateway;
}
