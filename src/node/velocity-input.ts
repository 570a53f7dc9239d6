import type { Health } from '../base/base';
import type { Graph, Subscription } from '../graph/graph';
import type { Twist } from '../graph/messages';
import type { NodeContext } from './context';
import type { Driving, Input } from './driving';

const TYPES = {
  twist: 'geometry_msgs/msg/Twist',
  stamped: 'geometry_msgs/msg/TwistStamped',
} as const;
type Form = keyof typeof TYPES;

const COMMANDS = { commands: true };
const TROUBLE_SHOWN_SECONDS = 5;

/** One velocity topic on one graph. A node can hold only one type on a topic, so it swaps. */
export class VelocityInput {
  private form: Form = 'twist';
  private subscription: Subscription | undefined;
  private published: string[] = [];
  private clash: string | undefined;
  private invalidAt = -Infinity;
  private lateAt = -Infinity;

  constructor(
    private readonly context: NodeContext,
    private readonly graph: Graph,
    private readonly topic: Input,
    private readonly driving: Driving,
  ) {
    this.follow();
    graph.watchPublishers(topic, (types) => {
      this.published = types;
      this.follow();
    });
    context.parameters.onChange(() => this.follow());
  }

  trouble(): Pick<Health, 'level' | 'message'> | undefined {
    if (this.context.clock.now() - this.invalidAt < TROUBLE_SHOWN_SECONDS) {
      const message = `A command on ${this.topic} held NaN or infinity, so the robot was stopped. Mend its publisher.`;
      return { level: 'error', message };
    }
    if (this.context.clock.now() - this.lateAt < TROUBLE_SHOWN_SECONDS) {
      const message = `A command on ${this.topic} came late, and was not obeyed. Check the network, and that its publisher's clock agrees with the robot's.`;
      return { level: 'warn', message };
    }
    return this.clash === undefined ? undefined : { level: 'warn', message: this.clash };
  }

  private follow(): void {
    const setting = this.context.parameters.get('cmd_vel.type');
    const other: Form = this.form === 'twist' ? 'stamped' : 'twist';
    const isPublished = (form: Form): boolean => this.published.includes(TYPES[form]);
    const followed = isPublished(other) && !isPublished(this.form) ? other : this.form;
    const form = setting === 'auto' ? followed : setting;
    if (form !== this.form || !this.subscription) this.subscribe(form);

    const ignored = this.published.filter((type) => type !== TYPES[form]);
    const cure =
      setting === 'auto'
        ? 'Give all publishers one type (stamped:=true for teleop_twist_keyboard), move one to the other velocity topic, or choose with "cmd_vel.type".'
        : 'Set "cmd_vel.type" to auto, or change the publisher.';
    this.clash =
      ignored.length === 0
        ? undefined
        : `${this.topic} is read as ${TYPES[form]}, so what is published as ${ignored.join(', ')} is ignored. ${cure}`;
  }

  private subscribe(form: Form): void {
    const { graph, topic } = this;
    this.subscription?.close();
    this.form = form;
    this.subscription =
      form === 'twist'
        ? graph.subscribe(topic, TYPES.twist, (twist, late) => this.onTwist(twist, late), COMMANDS)
        : graph.subscribe(
            topic,
            TYPES.stamped,
            ({ twist }, late) => this.onTwist(twist, late),
            COMMANDS,
          );
  }

  private onTwist({ linear, angular }: Twist, late = false): void {
    if (!Number.isFinite(linear.x + linear.y + linear.z + angular.x + angular.y + angular.z)) {
      this.driving.reject(this.topic);
      this.invalidAt = this.context.clock.now();
    } else if (late && (linear.x !== 0 || angular.z !== 0)) {
      // A stop is obeyed however late it is.
      this.lateAt = this.context.clock.now();
    } else {
      this.driving.command(this.topic, { linear: linear.x, angular: angular.z });
    }
  }
}
