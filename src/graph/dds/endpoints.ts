// How ROS's topics and services look in DDS.
import { HEADER_BYTES } from '../cdr/writer';
import { typeHash } from '../description/describe';
import type { EndpointQos } from '../transport';
import type { EndpointOptions } from './addon';

/** The part of a GUID that all the endpoints of a participant share. */
export const GUID_PREFIX_BYTES = 12;
export const GUID_BYTES = 16;
/** rmw_cyclonedds puts a client id and a sequence number between the header and the body. */
export const CYCLONE_ID_BYTES = 16;

/** `pkg/msg/Name` as DDS knows it. */
function toDdsType(type: string): string {
  return `${type.replace(/\/(?=\w+$)/, '::dds_::').replace('/', '::')}_`;
}

export function fromDdsType(type: string): string {
  return type.replace(/::dds_::(\w+)_$/, '/$1').replaceAll('::', '/');
}

/** `topic` is DDS's name, and `type` is ROS's. Humble passes over the hash. */
export function rosEndpoint(
  topic: string,
  type: string,
  { bestEffort, latched, depth, stream = false }: EndpointQos,
  userData = '',
): EndpointOptions {
  return {
    topic,
    type: toDdsType(type),
    reliable: !bestEffort,
    latched,
    stream,
    depth,
    userData: `${userData}typehash=${typeHash(type)};`,
  };
}

/** By the id, rmw_cyclonedds knows which reader and which writer belong together. */
export function serviceEndpoints(
  name: string,
  type: string,
  idKey: 'serviceid' | 'clientid',
  participant: Buffer,
): Record<'request' | 'reply', EndpointOptions> {
  const qos = { bestEffort: false, latched: false, depth: 100 };
  const userData = `${idKey}=${participant.toString('hex')}${name};`;
  return {
    request: rosEndpoint(`rq${name}Request`, `${type}_Request`, qos, userData),
    reply: rosEndpoint(`rr${name}Reply`, `${type}_Response`, qos, userData),
  };
}

/** A GUID begins with its vendor's id. */
export function isCyclone(guid: Buffer): boolean {
  return guid[0] === 0x01 && guid[1] === 0x10;
}

export function withCycloneId(bytes: Buffer, id: Buffer): Buffer {
  return Buffer.concat([bytes.subarray(0, HEADER_BYTES), id, bytes.subarray(HEADER_BYTES)]);
}

export function splitCycloneId(bytes: Buffer): { id: Buffer; bytes: Buffer } {
  const body = HEADER_BYTES + CYCLONE_ID_BYTES;
  return {
    id: bytes.subarray(HEADER_BYTES, body),
    bytes: Buffer.concat([bytes.subarray(0, HEADER_BYTES), bytes.subarray(body)]),
  };
}
