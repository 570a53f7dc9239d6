import { lookup } from 'node:dns/promises';
import { isIPv4 } from 'node:net';
import { setTimeout as pause } from 'node:timers/promises';
import { throwLater } from '../transport';
import { loadAddon, type Reach } from './addon';
import type { Settings } from './settings';

const INTERFACE_POLL_MILLISECONDS = 1000;
const LOOKUP_MILLISECONDS = 10_000;

export interface NetworkListener {
  /** The present participant cannot use what has come, and only a new one can. */
  onGain(what: string): void;
  onUnknownPeer(name: string): void;
}

/** Follows this computer's interfaces and the static peers' addresses. Losing one needs no action. */
export class NetworkWatch {
  private readonly addresses = new Map<string, string | undefined>();
  /** Those that the participant was opened with. */
  private interfaces: string[] = [];
  private poll: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(
    private readonly settings: Settings,
    private readonly listener: NetworkListener,
  ) {
    for (const peer of settings.peers.filter(isIPv4)) this.addresses.set(peer, peer);
    if (settings.range !== 'SUBNET' && settings.peers.length === 0) return;
    this.poll = setInterval(() => this.checkInterfaces(), INTERFACE_POLL_MILLISECONDS).unref();
    const names = settings.peers.filter((peer) => !isIPv4(peer));
    if (names.length > 0) this.followNames(names).catch(throwLater);
  }

  /** For a participant that is about to be opened. */
  takeReach(): Reach {
    this.interfaces = loadAddon().interfaces();
    const peers = [...new Set(this.addresses.values())].flatMap((address) => address ?? []);
    return { range: this.settings.range, peers };
  }

  close(): void {
    this.closed = true;
    clearInterval(this.poll);
  }

  private checkInterfaces(): void {
    const running = loadAddon().interfaces();
    const gained = running.find((each) => !this.interfaces.includes(each));
    if (gained)
      this.listener.onGain(`This computer has the new address ${gained.replace(/.* /, '')}`);
  }

  /** One at a time, since a look-up holds one of the few threads that the serial port uses too. */
  private async followNames(names: string[]): Promise<void> {
    for (;;) {
      for (const name of names) {
        const found = await lookup(name, { family: 4, all: true }).catch(() => []);
        if (this.closed) return;
        this.note(
          name,
          found.map(({ address }) => address),
        );
      }
      await pause(LOOKUP_MILLISECONDS, undefined, { ref: false });
    }
  }

  private note(name: string, found: string[]): void {
    const [address] = found;
    if (address && !found.includes(this.addresses.get(name) ?? '')) {
      this.addresses.set(name, address);
      this.listener.onGain(`The static peer ${name} is at ${address}`);
    } else if (!this.addresses.has(name)) {
      this.addresses.set(name, undefined);
      this.listener.onUnknownPeer(name);
    }
  }
}
