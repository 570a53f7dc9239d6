import type { Task } from '../config/table/vision';
import { STREAM, type Graph, type Publisher } from '../graph/graph';
import type { Header, Messages } from '../graph/messages';
import type { Detection2D } from '../graph/vision-types';
import { centreOf, type Detection } from './detection';

const DETECTIONS = 'vision_msgs/msg/Detection2DArray';
type DetectionPublisher = Publisher<Messages[typeof DETECTIONS]>;

const WITH_LANDMARKS: readonly Task[] = ['line', 'hands', 'pose', 'tags'];
/** A slow reader loses old results instead of falling behind. */
const NEWEST = { ...STREAM, depth: 2 };
const NO_POSE = { translation: { x: 0, y: 0, z: 0 }, rotation: { x: 0, y: 0, z: 0, w: 1 } };
const UNKNOWN_COVARIANCE = new Float64Array(36);

/** What the node sees, as topics. Every message has the header of its picture. */
export class VisionTopics {
  readonly annotated: Publisher<Messages['sensor_msgs/msg/CompressedImage']>;
  private readonly results = new Map<
    Task,
    [boxes: DetectionPublisher, landmarks?: DetectionPublisher]
  >();
  private transforms: Publisher<Messages['tf2_msgs/msg/TFMessage']> | undefined;

  constructor(
    private readonly graph: Graph,
    private readonly framePrefix: string,
  ) {
    const type = 'sensor_msgs/msg/CompressedImage';
    this.annotated = graph.advertise('vision/image/compressed', type, NEWEST);
  }

  /** A task's topics appear when it is first switched on. */
  open(task: Task): void {
    if (this.results.has(task)) return;
    const advertise = (name: string): DetectionPublisher =>
      this.graph.advertise(`vision/${name}`, DETECTIONS, NEWEST);
    const landmarks = WITH_LANDMARKS.includes(task) ? advertise(`${task}/landmarks`) : undefined;
    this.results.set(task, [advertise(task), landmarks]);
    if (task === 'tags')
      this.transforms = this.graph.advertise('/tf', 'tf2_msgs/msg/TFMessage', STREAM);
  }

  publish(header: Header, task: Task, found: readonly Detection[]): void {
    const [boxes, landmarks] = this.results.get(task) ?? [];
    if (boxes?.hasSubscribers()) {
      boxes.publish({
        header,
        detections: found.map((each) => toMessage(header, each, idOf(each))),
      });
    }
    if (landmarks?.hasSubscribers()) {
      const detections = found.flatMap((each) =>
        (each.landmarks ?? []).map(({ name, score, x, y }) =>
          toMessage(header, { class: name, score, box: [x, y, 0, 0] }, idOf(each)),
        ),
      );
      landmarks.publish({ header, detections });
    }
    const transforms = found.flatMap(({ class: name, pose }) =>
      pose ? [{ header, child_frame_id: this.framePrefix + name, transform: pose }] : [],
    );
    if (transforms.length > 0) this.transforms?.publish({ transforms });
  }
}

/** Only a tag is known to be the same thing from picture to picture. */
function idOf({ class: name }: Detection): string {
  return name.startsWith('tag36h11:') ? name : '';
}

function toMessage(header: Header, detection: Detection, id: string): Detection2D {
  const { class: class_id, score, box, pose: { translation, rotation } = NO_POSE } = detection;
  const pose = { position: translation, orientation: rotation };
  return {
    header,
    results: [{ hypothesis: { class_id, score }, pose: { pose, covariance: UNKNOWN_COVARIANCE } }],
    bbox: { center: { position: centreOf(box), theta: 0 }, size_x: box[2], size_y: box[3] },
    id,
  };
}
