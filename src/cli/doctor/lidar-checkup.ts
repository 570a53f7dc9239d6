import type { Health } from '../../base/base';
import type { DriverParameters } from '../../config/table/driver';
import { openStandingLidar } from '../open-lidar';

/** Where the owner has named no port at all, a lidar is looked for too, and told of if it is there. */
export async function checkLidar(
  parameters: DriverParameters,
  boardPort: string | undefined,
): Promise<Health[]> {
  const isAskedFor = parameters.get('lidar.port') !== 'none';
  if (parameters.get('sim') || (!isAskedFor && parameters.get('port') !== 'auto')) return [];
  const lidar = openStandingLidar({ parameters, boardPort, port: isAskedFor ? undefined : 'auto' });
  const report = await lidar.examine(isAskedFor ? undefined : 0).finally(() => lidar.close());
  if (isAskedFor) return [report];
  const message = `${report.message} To use it, set "lidar.port" to auto.`;
  return 'port' in report.values ? [{ ...report, message }] : [];
}
