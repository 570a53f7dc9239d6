// rclnodejs tells a message's origin only if ROS has decoded it, and rmw_cyclonedds hands over a
// message that is cut short as far as it goes. So the last number is marked beforehand: if the mark
// is still there, the message was not whole.
import { endianness } from 'node:os';
import { encode } from '../cdr/codec';
import { HEADER_BYTES } from '../cdr/writer';
import { fieldsOf, type Field } from '../definitions';
import type { RclMessageClass, Rclnodejs } from './rclnodejs';

const MARK = -Number.MAX_VALUE;

type Structure = Record<string, unknown>;

/** The structure that holds a message's last field, and that field. */
function endOf(message: unknown, type: string): { holder: Structure; name: string } | undefined {
  const holder = message as Structure;
  const last = fieldsOf(type).at(-1);
  if (!last || last.array !== undefined) return undefined;
  if (last.fields) return endOf(holder[last.name], last.type);
  return last.type === 'float64' ? { holder, name: last.name } : undefined;
}

export interface DatedMessages {
  /** The class of the messages that ROS is to decode into. */
  Message: RclMessageClass;
  /** No bytes, for a message that was cut short. They are valid until the next message. */
  bytesOf(message: unknown): Buffer;
}

export function datedMessages(rcl: Rclnodejs, type: string): DatedMessages {
  const doubles = doublesIn(fieldsOf(type));
  return doubles > 0 ? ofDoubles(rcl.require(type), doubles) : ofAnyType(rcl.require(type), type);
}

/** NaN if the fields hold anything else. */
function doublesIn(fields: readonly Field[]): number {
  const count = ({ array, fields: inner, type }: Field): number => {
    if (array !== undefined) return NaN;
    if (inner) return doublesIn(inner);
    return type === 'float64' ? 1 : NaN;
  };
  return fields.reduce((sum, field) => sum + count(field), 0);
}

/**
 * Such a message, a Twist for one, lies in C's memory as it does in CDR. So ROS decodes it straight
 * into the bytes, where rclnodejs's own classes would take a third of a millisecond.
 */
function ofDoubles(Generated: RclMessageClass, count: number): DatedMessages {
  const memory = new Float64Array(1 + count);
  const bytes = Buffer.from(memory.buffer, 8 - HEADER_BYTES);
  bytes[1] = endianness() === 'LE' ? 1 : 0;
  const struct = bytes.subarray(HEADER_BYTES);
  // What rclnodejs's Node.execute asks of a message's class.
  class Message {
    static type = (): unknown => Generated.type();
    static destroyRawROS(): void {
      // Nothing was allocated.
    }
    toRawROS(): Buffer {
      memory[count] = MARK;
      return struct;
    }
    deserialize(): void {
      // It is in `bytes` already.
    }
    toPlainObject(): this {
      return this;
    }
  }
  return { Message, bytesOf: () => (memory[count] === MARK ? Buffer.alloc(0) : bytes) };
}

function ofAnyType(Generated: RclMessageClass, type: string): DatedMessages {
  class Message extends Generated {
    constructor() {
      super();
      const end = endOf(this, type);
      if (end) end.holder[end.name] = MARK;
    }
  }
  const bytesOf = (message: unknown): Buffer => {
    const end = endOf(message, type);
    return end?.holder[end.name] === MARK ? Buffer.alloc(0) : encode(type, message);
  };
  return { Message, bytesOf };
}
