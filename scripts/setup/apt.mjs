import { ask, attempt, findProgram, run, say, SetupError } from './shell.mjs';

function policy(...packages) {
  return ask('apt-cache', ['policy', ...packages], { env: { ...process.env, LC_ALL: 'C' } }) ?? '';
}

/** Whether apt's lists hold a package of that name, and not merely a mention of it. */
export function isOffered(name) {
  return /Candidate: (?!\(none\))/.test(policy(name));
}

/** An update that reaches no server may only warn, and without lists nothing is known. */
function isLacking({ apt }) {
  return / Packages$/m.test(policy()) && !isOffered(apt);
}

/**
 * Installs the Debian packages of the needs that are not met, saying what and why. A need's
 * `otherwise` is the cure where the system has no such package, and an `optional` one is then left.
 */
export function meetNeeds(needs) {
  let missing = [...new Set(needs)].filter((need) => !need.isMet());
  // Otherwise every run would ask for a password, only to find that out again.
  if (missing.every((need) => need.optional && isLacking(need))) {
    missing.forEach((need) => say(notOffered(need)));
    return;
  }
  const packages = () => missing.map((need) => need.apt);
  const reasons = () => missing.map(({ apt, why }) => `\n  ${apt}: ${why}`).join('');
  if (!findProgram('apt-get')) {
    throw new SetupError(`this system has no apt-get; install its own packages for${reasons()}`);
  }
  const asRoot = process.getuid() === 0 ? [] : ['sudo'];
  const byHand = () => `as root, run: apt-get install ${packages().join(' ')}`;
  if (asRoot.length > 0 && !findProgram('sudo')) {
    throw new SetupError(`these are missing, and there is no sudo:${reasons()}\n${byHand()}`);
  }
  const [command, ...prefix] = [...asRoot, 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get'];
  // A freshly booted machine often holds the lock for its unattended upgrades.
  const aptGet = (...args) => run(command, [...prefix, '-o', 'DPkg::Lock::Timeout=600', ...args]);

  say(`installing with ${[...asRoot, 'apt-get'].join(' ')}:${reasons()}`);
  // One dead third-party source fails the update, while Debian's own lists may be fine.
  const areListsCurrent = attempt('trying with the package lists as they are', () =>
    aptGet('-qq', 'update'),
  );
  const absent = areListsCurrent ? missing.filter(isLacking) : [];
  const required = absent.filter(({ optional }) => !optional);
  if (required.length > 0) throw new SetupError(required.map(notOffered).join('\n'));
  absent.forEach((need) => say(notOffered(need)));
  missing = missing.filter((need) => !absent.includes(need));
  try {
    aptGet('-qq', 'install', '--no-install-recommends', ...packages());
  } catch (error) {
    throw new SetupError(`${error.message}\nCheck the network, or ${byHand()}`, { cause: error });
  }
}

function notOffered({ apt, why, otherwise = 'Install it by hand.' }) {
  return `this system has no package ${apt} (${why}). ${otherwise}`;
}
