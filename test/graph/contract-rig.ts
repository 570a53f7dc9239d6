import { bundled } from '../support/bundled';
import { useCleanup } from '../support/cleanup';
import type { Domain } from '../support/domain';
import { start } from '../support/process';
import { transportEnv } from '../support/ros';

const NODE = [bundled('test/graph/contract-node.ts')];

/** Answers a function that starts contract-node.ts, for the length of one test. */
export function useContractNode(domain: Domain) {
  const later = useCleanup();
  return async (kind: 'embedded' | 'rclnodejs' | 'web', more = {}) => {
    const env = { ...transportEnv(kind === 'web' ? 'embedded' : kind, domain), ...more };
    const node = later(start(process.execPath, [...NODE, kind], { env }));
    await node.says(/\[WARN\] \[[\d.]+\] \[ns.contract\]: Ready/);
    return node;
  };
}
