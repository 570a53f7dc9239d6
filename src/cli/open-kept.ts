import type { Log } from '../base/base';
import { defaultStateFolder, KeptState } from '../config/kept-state';
import type { DriverParameters } from '../config/table/driver';
import type { NodeIdentity } from '../graph/graph';
import { expandPath } from '../config/path';
import { KeptInMemory, type Kept } from '../robot/kept';

export function openKept(parameters: DriverParameters, node: NodeIdentity, log: Log): Kept {
  const setting = parameters.get('state_folder');
  if (setting === 'none') return new KeptInMemory();
  const folder =
    setting === 'auto'
      ? defaultStateFolder(`${node.namespace}/${node.name}`, parameters.get('sim'))
      : expandPath(setting);
  return new KeptState(folder, (text) => log.warn(text));
}
