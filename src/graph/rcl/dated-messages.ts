// rclnodejs tells a message's origin only if ROS has decoded it, and rmw_cyclonedds hands over a
// message that is cut short as far as it goes. So the last number is marked beforehand: if the mark
// is still there, the message was not whole.
import { encode } from '../cdr/codec';
import { fieldsOf } from '../definitions';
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

/** The class of the messages that ROS is to decode into. */
export function markedClass(rcl: Rclnodejs, type: string): RclMessageClass {
  return class extends rcl.require(type) {
    constructor() {
      super();
      const end = endOf(this, type);
      if (end) end.holder[end.name] = MARK;
    }
  };
}

/** No bytes, for a message that was cut short. */
export function bytesOf(message: unknown, type: string): Buffer {
  const end = endOf(message, type);
  return end?.holder[end.name] === MARK ? Buffer.alloc(0) : encode(type, message);
}
