import { EventEmitter } from 'node:events';
import type { CameraParameters } from '../../config/table/camera';
import type { Graph, Subscription } from '../../graph/graph';
import type { Messages } from '../../graph/messages';
import type { Picture, PictureSource } from './picture';

const POSE = 'geometry_msgs/msg/PoseStamped';
type Pose = Messages[typeof POSE];

/** Draws the simulator's room. */
export interface Painter {
  /** In pixels. */
  focalLength: number;
  /** Answers a JPEG. `date` is in seconds since 1970. */
  draw(pose: Pose['pose'], date: number): Buffer;
}

const SILENCE_SECONDS = 2;

/** Pictures from the poses that `ugv run --sim` publishes. */
export class SimulatedCapture
  extends EventEmitter<{ picture: [Picture] }>
  implements PictureSource
{
  readonly restarts = 0;
  private readonly poses: Subscription;
  private last: { pose: Pose['pose']; date: number; time: number } | undefined;
  private dueAt = 0;

  constructor(
    private readonly painter: Painter,
    private readonly parameters: CameraParameters,
    graph: Graph,
  ) {
    super();
    // Every snapshot that waits for a picture is a listener.
    this.setMaxListeners(0);
    const newest = { depth: 1, bestEffort: true };
    this.poses = graph.subscribe('simulator/camera_pose', POSE, (pose) => this.take(pose), newest);
  }

  get problem(): string | undefined {
    const silence = performance.now() / 1000 - (this.last?.time ?? -Infinity);
    return silence < SILENCE_SECONDS
      ? undefined
      : 'The simulated camera has no robot. Start `ugv run --sim`.';
  }

  /** The robot may yet come. */
  readonly failed = false;

  close(): Promise<void> {
    this.poses.close();
    return Promise.resolve();
  }

  /** Like a real camera's, a picture shows what was so one frame before its stamp. */
  private take({ header: { stamp }, pose }: Pose): void {
    const { last, painter } = this;
    const date = stamp.sec + stamp.nanosec / 1e9;
    const time = performance.now() / 1000;
    this.last = { pose, date, time };
    const period = 1 / this.parameters.get('camera.rate');
    if (!last || (date < this.dueAt - period / 2 && date > last.date)) return;
    this.dueAt = Math.min(Math.max(this.dueAt, date - period / 2), date + period / 2) + period;
    let jpeg: Buffer | undefined;
    this.emit('picture', {
      date,
      time,
      // Only a picture that someone wants is drawn.
      get jpeg() {
        return (jpeg ??= painter.draw(last.pose, last.date));
      },
    });
  }
}
