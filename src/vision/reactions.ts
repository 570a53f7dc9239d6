import type { Task } from '../config/table/vision';
import type { Outcome } from '../graph/services';
import type { Timer } from '../robot/clock';
import type { VisionContext } from './context';
import type { Detection } from './detection';
import { reasonOf } from './fault';

const TRIGGERS = {
  motion: { parameter: 'vision.on_motion', secondsBetweenPhotos: 1 },
  faces: { parameter: 'vision.on_face', secondsBetweenPhotos: 3 },
} as const;
/** Long enough for the driver's feedback to show that it was the robot that moved. */
const CONFIRMING_SECONDS = 0.2;
const RECORDING_TAIL_SECONDS = 5;
const LIGHT_LEVELS = new Map([
  ['fingers_0', 0],
  ['fingers_1', 0.15],
  ['fingers_5', 1],
]);
const PHOTO_GESTURE = { name: 'fingers_2', secondsBetweenPhotos: 6 };
/** A hand that was seen before and after such a gap has not been seen to be held. */
const LONGEST_GAP = 1.5;

/** What one task has seen without a break. */
interface Streak {
  name: string | undefined;
  since: number;
  until: number;
  isAnswered: boolean;
}

/** Photos, recordings and lights, through the services of the camera and the driver. */
export class Reactions {
  /** Why the last reaction failed. */
  fault: string | undefined;
  private readonly streaks = new Map<Task, Streak>();
  private readonly photoAt = new Map<Task, number>();
  private cameraIsRecording = false;
  /** Runs while a recording of our own does, and ends it. */
  private tail: Timer | undefined;

  constructor(private readonly context: VisionContext) {
    const note = ({ data }: { data: boolean }): void => void (this.cameraIsRecording = data);
    context.graph.subscribe('camera/recording', 'std_msgs/msg/Bool', note, { latched: true });
  }

  /** The tasks that the reactions which are switched on need. */
  get tasks(): Task[] {
    const { parameters } = this.context;
    const gestures =
      parameters.get('vision.gestures.lights') || parameters.get('vision.gestures.photo');
    const triggers = (['motion', 'faces'] as const).filter(
      (task) => parameters.get(TRIGGERS[task].parameter) !== 'none',
    );
    return gestures ? [...triggers, 'hands'] : triggers;
  }

  see(task: Task, [first]: readonly Detection[], time: number): void {
    let streak = this.streaks.get(task);
    if (!streak || streak.name !== first?.class || time - streak.until > LONGEST_GAP) {
      streak = { name: first?.class, since: time, until: time, isAnswered: false };
      this.streaks.set(task, streak);
    }
    streak.until = time;
    if (!first) return;
    const { parameters } = this.context;
    const held = time - streak.since;

    if (task === 'hands' && !streak.isAnswered && held >= parameters.get('vision.gestures.hold')) {
      streak.isAnswered = true;
      this.obey(first.class);
    } else if ((task === 'motion' || task === 'faces') && held >= CONFIRMING_SECONDS) {
      const reaction = parameters.get(TRIGGERS[task].parameter);
      if (reaction === 'photo') this.takePhoto(task, TRIGGERS[task].secondsBetweenPhotos);
      if (reaction === 'record') this.keepRecording();
    }
  }

  /** Ends a recording of our own. */
  async close(): Promise<void> {
    if (!this.tail) return;
    this.tail.cancel();
    this.tail = undefined;
    await this.record(false);
  }

  private obey(gesture: string): void {
    const { parameters, graph } = this.context;
    const level = LIGHT_LEVELS.get(gesture);
    if (level !== undefined && parameters.get('vision.gestures.lights')) {
      const call = graph.call('lights/set', 'ugv_base/srv/SetLights', {
        chassis: level,
        head: level,
      });
      void this.attempt('set the lights', call);
    }
    if (gesture === PHOTO_GESTURE.name && parameters.get('vision.gestures.photo')) {
      this.takePhoto('hands', PHOTO_GESTURE.secondsBetweenPhotos);
    }
  }

  private takePhoto(task: Task, secondsBetween: number): void {
    const { graph, clock } = this.context;
    if (clock.now() - (this.photoAt.get(task) ?? -Infinity) < secondsBetween) return;
    this.photoAt.set(task, clock.now());
    void this.attempt('take a photo', graph.call('camera/snapshot', 'std_srvs/srv/Trigger', {}));
  }

  private keepRecording(): void {
    // One that a person began is theirs to end.
    if (!this.tail && this.cameraIsRecording) return;
    const isNew = !this.tail;
    this.tail?.cancel();
    this.tail = this.context.clock.after(RECORDING_TAIL_SECONDS, () => void this.close());
    if (isNew) void this.record(true);
  }

  private record(data: boolean): Promise<void> {
    const call = this.context.graph.call('camera/record', 'std_srvs/srv/SetBool', { data });
    return this.attempt(data ? 'begin a recording' : 'end the recording', call);
  }

  private async attempt(what: string, call: Promise<Outcome>): Promise<void> {
    const { success, message } = await call.catch((error: unknown) => ({
      success: false,
      message: reasonOf(error),
    }));
    const fault = success ? undefined : `Cannot ${what}. ${message}`;
    if (fault && fault !== this.fault) this.context.graph.log('warn', fault);
    this.fault = fault;
  }
}
