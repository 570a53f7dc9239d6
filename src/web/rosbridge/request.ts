import { isRecord } from './json';

/** A client's request is turned down. The message goes back to that client. */
export class Refusal extends Error {}

/** One rosbridge operation, as a client sent it. */
export type Operation = Record<string, unknown>;

const LONGEST_NAME = 256;

export function parseOperation(text: string): Operation | undefined {
  try {
    const parsed: unknown = JSON.parse(text);
    return isRecord(parsed) ? parsed : undefined;
  } catch {
    return undefined;
  }
}

export function nameIn(operation: Operation, field: string): string {
  const value = operation[field];
  if (typeof value === 'string' && value !== '' && value.length <= LONGEST_NAME) return value;
  throw new Refusal(`"${field}" must be a name of 1 to ${LONGEST_NAME} characters.`);
}

export function amountIn(operation: Operation, field: string): number {
  const value = operation[field] ?? 0;
  if (typeof value === 'number' && value >= 0 && Number.isFinite(value)) return value;
  throw new Refusal(`"${field}" must be a number, 0 or more.`);
}

/** Ids are echoed, so only plain values count. */
export function idIn({ id }: Operation): string | number | undefined {
  return typeof id === 'string' || typeof id === 'number' ? id : undefined;
}

/** ROS 1 writes `geometry_msgs/Twist` for `geometry_msgs/msg/Twist`, and roslib programs do too. */
export function typeIn(
  operation: Operation,
  kind: 'msg' | 'srv' | 'action',
  field = 'type',
): string | undefined {
  if (!operation[field]) return undefined;
  return nameIn(operation, field).replace(/^(\w+)\/(\w+)$/, `$1/${kind}/$2`);
}
