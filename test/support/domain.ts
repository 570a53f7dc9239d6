import { createServer } from 'node:net';

/** Higher domains have their ports among the kernel's ephemeral ones. 0 is where people work. */
const DOMAINS = 100;

/** Humble knows only the first of these, and Kilted only the second. */
export const LOOPBACK_ONLY = {
  ROS_LOCALHOST_ONLY: '1',
  ROS_AUTOMATIC_DISCOVERY_RANGE: 'LOCALHOST',
  // A static peer would be called whatever the range.
  ROS_STATIC_PEERS: '',
};

/** A ROS_DOMAIN_ID that no other test on this machine holds. The claim dies with its process. */
export async function claimDomain() {
  for (let tried = 0; tried < DOMAINS; tried++) {
    const id = 1 + ((process.pid + Date.now() + tried) % DOMAINS);
    const claim = createServer().unref();
    const won = await new Promise((resolve) => {
      claim
        .once('error', () => resolve(false))
        .listen(`\0ugv-test-domain-${id}`, () => resolve(true));
    });
    const env = { ROS_DOMAIN_ID: String(id), ...LOOPBACK_ONLY };
    if (won) return { id, env, release: () => void claim.close() };
  }
  throw new Error('Every test domain is taken.');
}

export type Domain = Awaited<ReturnType<typeof claimDomain>>;

/** A domain for the tests of one file or `describe`. It is filled in before the first of them. */
export function useDomain() {
  const domain = {} as Domain;
  beforeAll(async () => void Object.assign(domain, await claimDomain()));
  afterAll(() => domain.release());
  return domain;
}
