import { isMoving } from '../../robot/drive';
import type { NodeContext } from '../context';
import type { Driving } from '../driving';
import type { Trouble, TroubleSource } from './trouble';

/** A person who overrides Nav2 for a moment needs no warning. */
const SHOWN_AFTER = 2;

const OUTRANKED =
  "Commands on cmd_vel are ignored, because cmd_vel_teleop outranks it and keeps sending zeros. Stop that publisher, or make it silent while idle: teleop_twist_joy's require_enable_button does that.";

/** Notices an idle joystick that keeps Nav2 from driving. */
export class RankWatch implements TroubleSource {
  private since = Infinity;

  constructor(
    private readonly context: NodeContext,
    private readonly driving: Driving,
  ) {}

  update(time: number): void {
    const teleop = this.driving.wanted('cmd_vel_teleop');
    const other = this.driving.wanted('cmd_vel');
    const outranked = teleop && other && !isMoving(teleop) && isMoving(other);
    this.since = outranked ? Math.min(this.since, time) : Infinity;
  }

  trouble(): Trouble | undefined {
    const { clock, base } = this.context;
    const shown = base.robot && clock.now() - this.since > SHOWN_AFTER;
    return shown ? { level: 'warn', message: OUTRANKED } : undefined;
  }
}
