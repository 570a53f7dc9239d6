import { isTask, type Task } from '../config/table/vision';
import type { Subscription } from '../graph/graph';
import { publishStatus, type Status } from '../graph/status';
import type { VisionContext } from './context';
import type { Detection } from './detection';
import { Follower } from './follow/follower';
import { RobotState } from './follow/robot-state';
import type { Size } from './image/jpeg';
import { idealLens, lensFor, lensOf, type Lens } from './lens';
import { Reactions } from './reactions';
import { offerRemoteControl } from './remote-control';
import { settingsOf } from './settings';
import { VisionTopics } from './topics';
import { Lookout, type Picture } from './worker/lookout';
import type { StartWorker } from './worker/protocol';

const PICTURES = 'camera/image_raw/compressed';
const NEWEST = { depth: 1, bestEffort: true };
const SILENCE_SECONDS = 3;

/** The `ugv_vision` node. Without a task it reads no pictures, and has no worker. */
export class VisionNode {
  private readonly topics: VisionTopics;
  private readonly robot: RobotState;
  private readonly follower: Follower;
  private readonly reactions: Reactions;
  private readonly lookout: Lookout;
  private readonly endings: (() => void)[];
  private camera: Subscription[] = [];
  private tasks: Task[] = [];
  private lens: Lens | undefined;
  private heardAt = 0;

  constructor(
    private readonly context: VisionContext,
    startWorker: StartWorker,
  ) {
    const { graph, parameters, clock } = context;
    this.topics = new VisionTopics(graph, parameters.get('frame_prefix'));
    this.robot = new RobotState(context);
    this.follower = new Follower(context, this.robot);
    this.reactions = new Reactions(context);
    const { annotated } = this.topics;
    this.lookout = new Lookout(
      {
        settings: () => settingsOf(parameters),
        circumstances: () => ({
          lens: this.lens,
          cut: this.robot.isMoving ? ['motion'] : [],
          annotate: annotated.hasSubscribers(),
        }),
        onSeen: (...result) => this.onSeen(...result),
        onAnnotated: ({ header }, data) =>
          annotated.publish({ header, format: 'rgb8; jpeg compressed bgr8', data }),
      },
      startWorker,
      graph,
      clock,
    );
    this.chooseTasks();
    parameters.onChange(() => this.chooseTasks());
    this.endings = [
      publishStatus(graph, 'vision', () => this.status()),
      offerRemoteControl(context, () => ({
        running: this.running,
        following: this.follower.state,
        problem: this.trouble()?.message ?? '',
      })),
    ];
  }

  async close(): Promise<void> {
    this.follower.close();
    this.lookout.close();
    for (const end of this.endings) end();
    await this.reactions.close();
  }

  private get running(): Task[] {
    return this.tasks.filter((task) => this.lookout.states.get(task)?.kind === 'ready');
  }

  private chooseTasks(): void {
    const { parameters } = this.context;
    const followed = parameters.get('vision.follow');
    // The follower's task goes first, so that the others do not age its picture.
    const names = [followed, ...parameters.get('vision.tasks'), ...this.reactions.tasks];
    this.tasks = [...new Set(names)].filter(isTask);
    for (const task of this.tasks) this.topics.open(task);
    this.lookout.setTasks(this.tasks);
    this.robot.listen(followed !== 'none' || this.tasks.includes('motion'));
    if (this.tasks.length === 0) for (const topic of this.camera.splice(0)) topic.close();
    else if (this.camera.length === 0) this.listenToCamera();
  }

  private listenToCamera(): void {
    const { graph, clock } = this.context;
    this.heardAt = clock.now();
    this.camera = [
      graph.subscribe(
        PICTURES,
        'sensor_msgs/msg/CompressedImage',
        ({ header, data }) => {
          this.heardAt = clock.now();
          this.lookout.offer({ header, jpeg: data, arrivedAt: this.heardAt });
        },
        NEWEST,
      ),
      graph.subscribe(
        'camera/camera_info',
        'sensor_msgs/msg/CameraInfo',
        (info) => (this.lens = lensOf(info)),
        NEWEST,
      ),
    ];
  }

  private onSeen(picture: Picture, task: Task, found: Detection[], size: Size): void {
    const fieldOfView = this.context.parameters.get('vision.field_of_view');
    this.follower.see(
      picture,
      task,
      found,
      lensFor(size, this.lens) ?? idealLens(size, fieldOfView),
    );
    this.topics.publish(picture.header, task, found);
    this.reactions.see(task, found, picture.arrivedAt);
  }

  private trouble(): Status | undefined {
    const states = this.tasks.flatMap((task) => this.lookout.states.get(task) ?? []);
    const failed = states.find(({ kind }) => kind === 'failed');
    if (failed) return { level: 'error', message: failed.text };
    const isSilent =
      this.tasks.length > 0 && this.context.clock.now() - this.heardAt > SILENCE_SECONDS;
    const message =
      states.find(({ kind }) => kind === 'preparing')?.text ??
      (isSilent ? `No pictures come on ${PICTURES}. Start \`ugv camera\`.` : undefined) ??
      this.lookout.fault ??
      this.follower.problem ??
      this.reactions.fault;
    return message === undefined ? undefined : { level: 'warn', message };
  }

  private status(): Status {
    const { lookout, follower, running } = this;
    const values = {
      tasks: running.join(', '),
      pictures: lookout.pictures,
      following: follower.state,
    };
    const message = running.length > 0 ? 'Running' : 'No task is switched on';
    return { level: 'ok', message, ...this.trouble(), values };
  }
}
