import { existsSync } from 'node:fs';
import { GraphError } from '../graph';
import { projectFile } from '../../project';

const ADDON = projectFile('native/build/dds.node');

export interface EndpointOptions {
  topic: string;
  type: string;
  reliable: boolean;
  latched: boolean;
  /** A writer of many samples, whose losses may be repaired a little later. */
  stream: boolean;
  depth: number;
  userData: string;
  /** Whole seconds for which a sample is kept. For ever, unless given. */
  lifespan?: number;
}

/** Which computers a participant deals with. */
export interface Reach {
  range: 'OFF' | 'LOCALHOST' | 'SUBNET';
  /** IPv4 addresses, which are called and let in besides. */
  peers: readonly string[];
}

export interface Sample {
  bytes: Buffer;
  /** The writer's GUID and the sequence number: 24 bytes. */
  identity: Buffer;
  /** The same of the request that this answers. */
  related: Buffer;
  /** Seconds since 1970, by the writer's clock. */
  writtenAt: number;
}

/** A writer of another participant. Topic and type are absent when it has gone. */
export interface Discovery {
  guid: Buffer;
  topic?: string;
  type?: string;
}

/** The functions of native/. Endpoints are numbers, and GUIDs are 16 bytes. */
export interface Addon {
  /** `wake` is called on this thread with the readers that have samples; 0 stands for discovery. */
  open(domain: number, reach: Reach, wake: (readers: number[]) => void): Handle;
  close(participant: Handle): void;
  guid(participant: Handle, endpoint?: number): Buffer;
  createWriter(participant: Handle, options: EndpointOptions): number;
  createReader(participant: Handle, options: EndpointOptions): number;
  deleteReader(participant: Handle, reader: number): void;
  /** With `related`, the sample is a reply, and an empty buffer asks for its own identity. */
  write(participant: Handle, writer: number, bytes: Buffer, related?: Buffer): Buffer | undefined;
  take(participant: Handle, reader: number, withIdentity: boolean): Sample | undefined;
  matchedCount(participant: Handle, endpoint: number): number;
  matchedGuids(participant: Handle, endpoint: number): Buffer[];
  takeDiscoveries(participant: Handle): Discovery[];
  /** The index and address of each interface that is running, besides loopback. */
  interfaces(): string[];
}

export type Handle = { readonly brand: unique symbol };

const CURE = 'Run `ugv setup --all` (in a checkout, `npm start` does it), or source ROS 2.';

/** Why the embedded transport cannot run, if that can be told without loading it. */
export function addonProblem(): string | undefined {
  return existsSync(ADDON) ? undefined : `The embedded transport is not built. ${CURE}`;
}

let loaded: Addon | undefined;

export function loadAddon(): Addon {
  if (loaded) return loaded;
  const problem = addonProblem();
  if (problem) throw new GraphError(problem);
  const module = { exports: {} };
  try {
    process.dlopen(module, ADDON);
  } catch (error) {
    throw new GraphError(
      `The embedded transport cannot load (${(error as Error).message}). ${CURE}`,
    );
  }
  return (loaded = module.exports as Addon);
}
