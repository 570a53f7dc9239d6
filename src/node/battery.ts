import type { Health } from '../base/base';
import { STREAM, type Publisher } from '../graph/graph';
import type { Messages, Time } from '../graph/messages';
import { ABSENT_BELOW_VOLTS, CELL_COUNT, chargeAt, RestingVoltage } from '../robot/battery';
import { frameName, type NodeContext } from './context';

const UNKNOWN = 0;
const LITHIUM_ION = 2;
const UNMEASURED_CELLS = new Array<number>(CELL_COUNT).fill(NaN);
/** A pack recovers a little at rest, which must not end its warning. */
const RECOVERY_VOLTS = 0.2;
const REPEAT_SECONDS = 1;

const FLAT =
  'The battery is under "battery.stop_voltage", so the robot does not drive. Charge it, or lower that parameter.';

type Level = 'good' | 'low' | 'critical';

/** `battery_state`: at each change of the voltage, and once a second otherwise. */
export class BatteryTopic {
  /** With the sags taken out; NaN before the first reading. */
  restingVolts = NaN;
  private readonly publisher: Publisher<Messages['sensor_msgs/msg/BatteryState']>;
  private readonly resting = new RestingVoltage();
  private volts = NaN;
  private publishedAt = -Infinity;
  private level: Level = 'good';
  /** The limit that the pack has fallen under. */
  private fellUnder: number | undefined;

  constructor(private readonly context: NodeContext) {
    this.publisher = context.graph.advertise(
      'battery_state',
      'sensor_msgs/msg/BatteryState',
      STREAM,
    );
  }

  update(volts: number, time: number, stamp: Time): void {
    const changed = volts !== this.volts;
    this.volts = volts;
    this.restingVolts = this.resting.update(volts, time);
    const limit = this.context.parameters.get('battery.stop_voltage');
    const recovery = this.fellUnder === limit ? RECOVERY_VOLTS : 0;
    this.fellUnder = this.restingVolts < limit + recovery ? limit : undefined;
    if (!changed && time - this.publishedAt < REPEAT_SECONDS) return;
    if (!this.publisher.hasSubscribers()) return;
    this.publishedAt = time;
    this.publisher.publish({
      header: { stamp, frame_id: frameName(this.context, 'base_link') },
      voltage: volts,
      ...{ temperature: NaN, current: NaN, charge: NaN, capacity: NaN, design_capacity: NaN },
      percentage: chargeAt(this.restingVolts),
      // Without a current there is no telling whether it charges.
      power_supply_status: UNKNOWN,
      power_supply_health: UNKNOWN,
      power_supply_technology: LITHIUM_ION,
      present: this.restingVolts >= ABSENT_BELOW_VOLTS,
      cell_voltage: UNMEASURED_CELLS,
      cell_temperature: UNMEASURED_CELLS,
      location: '',
      serial_number: '',
    });
  }

  /** An interlock, by the voltage without its sags. */
  refusal(): string | undefined {
    return this.fellUnder === undefined ? undefined : FLAT;
  }

  health(): Health {
    const name = 'battery';
    const volts = this.restingVolts;
    if (Number.isNaN(volts)) return { name, level: 'ok', message: 'No reading yet.' };
    if (volts < ABSENT_BELOW_VOLTS) {
      const message =
        'There is no battery voltage, so the motors cannot turn. Switch the robot on.';
      return { name, level: 'error', message, values: { voltage: this.volts.toFixed(2) } };
    }

    const { parameters } = this.context;
    const under = (threshold: number, wasUnder: boolean): boolean =>
      volts < threshold + (wasUnder ? RECOVERY_VOLTS : 0);
    const critical = under(parameters.get('battery.critical_voltage'), this.level === 'critical');
    const low = under(parameters.get('battery.low_voltage'), this.level !== 'good');
    this.level = critical ? 'critical' : low ? 'low' : 'good';
    const values = { voltage: this.volts.toFixed(2), percent: Math.round(chargeAt(volts) * 100) };
    if (this.fellUnder !== undefined) return { name, level: 'error', message: FLAT, values };
    if (critical) {
      const message = 'The battery is critical, and the computer may lose power. Charge it now.';
      return { name, level: 'error', message, values };
    }
    if (low) return { name, level: 'warn', message: 'The battery is low. Charge it soon.', values };
    return { name, level: 'ok', message: 'Good.', values };
  }
}
