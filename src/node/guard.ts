import type { Health } from '../base/base';
import type { Publisher } from '../graph/graph';
import type { Messages } from '../graph/messages';
import { AT_REST, isMoving, type Velocity } from '../robot/drive';
import { CLEAR, Guard, OLDEST_SCAN, type GuardSettings, type Verdict } from '../robot/guard';
import type { LidarView } from '../robot/lidar-view';
import type { Sweep } from '../robot/obstacles';
import type { CommandStep } from './command-step';
import type { NodeContext } from './context';
import type { Driving } from './driving';
import type { Viewpoint } from './viewpoint';

const { abs, min } = Math;

/** A command is repeated more often than this, so an older verdict was on another. */
const VERDICT_LASTS = 0.3;
const SWITCH_OFF = 'or set "guard.enabled" to false';
const NO_SCAN = `The guard has no scan from the last ${OLDEST_SCAN} s, so the robot may only reverse or turn, slowly. Check the lidar, and the clock of a computer that publishes "scan", ${SWITCH_OFF}.`;

const MESSAGES = {
  slowing: {
    obstacle: 'The guard slows the robot for an obstacle.',
    blind: 'The guard slows the robot, since the lidar does not see where it is going.',
    no_scan: NO_SCAN,
  },
  holding: {
    obstacle: `The guard holds the robot, since an obstacle is in its way. Drive away from it, ${SWITCH_OFF}.`,
    blind:
      'The guard holds the robot, since the lidar does not see where it would go. Turn it round, or raise "guard.blind_speed".',
    no_scan: NO_SCAN,
  },
};

/** As `guard/state` has it. */
export interface GuardState {
  state: 'off' | 'clear' | 'slowing' | 'holding';
  reason: NonNullable<Verdict['reason']> | '';
  message: string;
}

const OFF: GuardState = { state: 'off', reason: '', message: 'The guard is off.' };
const ALL_CLEAR: GuardState = { state: 'clear', reason: '', message: 'The way is clear.' };

function stateOf({ share, reason }: Verdict): GuardState {
  if (!reason) return ALL_CLEAR;
  const state = share === 0 ? 'holding' : 'slowing';
  return { state, reason, message: MESSAGES[state][reason] };
}

/** The guard's step on a command's way, and `guard/state`. */
export class GuardStep implements CommandStep {
  enabled = false;
  private readonly guard: Guard;
  private readonly topic: Publisher<Messages['std_msgs/msg/String']>;
  private verdict = CLEAR;
  private judgedAt = -Infinity;
  /** The share of the last command that was let through. */
  private passed = 1;
  private published: GuardState | undefined;

  constructor(
    private readonly context: NodeContext,
    private readonly driving: Driving,
    private readonly viewpoint: Viewpoint,
  ) {
    const { base, graph, parameters } = context;
    this.guard = new Guard(this.settings());
    this.topic = graph.advertise('guard/state', 'std_msgs/msg/String', { latched: true });
    const configure = (): void => {
      this.enabled = parameters.get('guard.enabled');
      this.guard.settings = this.settings();
      this.publish();
    };
    configure();
    parameters.onChange(() => {
      configure();
      driving.refresh();
    });
    base.on('connected', configure);
    // Not from `adjust`, where it would come between a Twist and the wire.
    base.on('feedback', () => this.publish());
    driving.steps.push(this);
  }

  /** Why the present command is refused altogether, if it is. */
  get holding(): string | undefined {
    const verdict = this.presentVerdict();
    return verdict?.share === 0 ? stateOf(verdict).message : undefined;
  }

  get state(): GuardState {
    if (!this.enabled) return OFF;
    const isStale = this.guard.isStale(this.context.clock.now());
    return stateOf(this.presentVerdict() ?? (isStale ? { share: 0, reason: 'no_scan' } : CLEAR));
  }

  see(sweep: Sweep, view: LidarView): void {
    if (!this.enabled) return;
    const { guard, driving, viewpoint } = this;
    guard.obstacles.update(sweep, view, viewpoint.trail.at(sweep.time));
    if (!isMoving(driving.applied) || !isMoving(driving.limited)) return;
    const { share } = this.judge(driving.limited, this.context.clock.now());
    if (share < this.passed) driving.refresh();
  }

  adjust(velocity: Velocity, now: number): Velocity {
    this.verdict = this.enabled ? this.judge(velocity, now) : CLEAR;
    const share = (this.passed = min(this.verdict.share, this.regained(velocity, now)));
    this.judgedAt = now;
    let allowed = velocity;
    if (share === 0) allowed = AT_REST;
    else if (share < 1)
      allowed = { linear: velocity.linear * share, angular: velocity.angular * share };
    this.guard.note(allowed, now);
    return allowed;
  }

  rest(): void {
    this.guard.note(AT_REST, this.context.clock.now());
  }

  health(): Health[] {
    const { state, reason, message } = this.state;
    if (state === 'off') return [];
    const level = state === 'holding' || reason === 'no_scan' ? 'warn' : 'ok';
    return [{ name: 'guard', level, message, values: { state, reason } }];
  }

  private judge(velocity: Velocity, now: number): Verdict {
    return this.guard.judge(velocity, this.viewpoint.trail.at(now), now);
  }

  /** The limits come before the guard, so it has to keep to them itself when it lets go. */
  private regained({ linear, angular }: Velocity, now: number): number {
    const { limits } = this.driving;
    const seconds = now - this.judgedAt;
    if (!limits || this.passed === 1 || seconds > VERDICT_LASTS) return 1;
    const rate = min(
      limits.linear.acceleration / abs(linear),
      limits.angular.acceleration / abs(angular),
    );
    return rate === Infinity ? 1 : this.passed + rate * seconds;
  }

  private presentVerdict(): Verdict | undefined {
    const { driving, context } = this;
    const wanted = driving.active && driving.wanted(driving.active);
    const isRecent = context.clock.now() - this.judgedAt < VERDICT_LASTS;
    return this.enabled && wanted && isMoving(wanted) && isRecent ? this.verdict : undefined;
  }

  private publish(): void {
    const { state, published } = this;
    if (state.state === published?.state && state.reason === published.reason) return;
    this.published = state;
    this.topic.publish({ data: JSON.stringify(state) });
  }

  private settings(): GuardSettings {
    const { parameters } = this.context;
    return {
      model: this.viewpoint.model,
      outline: this.viewpoint.view.outline,
      margin: parameters.get('guard.margin'),
      deceleration: parameters.get('guard.deceleration'),
      blindSpeed: parameters.get('guard.blind_speed'),
    };
  }
}
