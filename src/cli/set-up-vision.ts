import { ConfigError } from '../config/parameter';
import { checkTasks, isTask } from '../config/table/vision';
import { installPart } from '../vision/networks/install';
import { missingParts } from '../vision/networks/parts';

/** Installs the runtime and the networks that the tasks lack, ahead of their first use. */
export async function installNetworks(tasks: readonly string[]): Promise<void> {
  const fault = checkTasks(tasks);
  if (fault) throw new ConfigError(`--vision: ${fault}`);
  for (const task of tasks.filter(isTask)) {
    for (const part of missingParts(task)) await installPart(part, console.error);
  }
}
