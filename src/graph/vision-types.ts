// vision_msgs 4, which Humble and every later release have, and the pose of the simulated camera.
import type { Header, Numbers, Quaternion, Vector3 } from './messages';

export const VISION_TYPES: Readonly<Record<string, string>> = {
  'geometry_msgs/msg/PoseStamped': 'std_msgs/Header header; Pose pose',
  'vision_msgs/msg/Point2D': 'float64 x; float64 y',
  'vision_msgs/msg/Pose2D': 'Point2D position; float64 theta',
  'vision_msgs/msg/BoundingBox2D': 'Pose2D center; float64 size_x; float64 size_y',
  'vision_msgs/msg/ObjectHypothesis': 'string class_id; float64 score',
  'vision_msgs/msg/ObjectHypothesisWithPose':
    'ObjectHypothesis hypothesis; geometry_msgs/PoseWithCovariance pose',
  'vision_msgs/msg/Detection2D':
    'std_msgs/Header header; ObjectHypothesisWithPose[] results; BoundingBox2D bbox; string id',
  'vision_msgs/msg/Detection2DArray': 'std_msgs/Header header; Detection2D[] detections',
};

interface Pose {
  position: Vector3;
  orientation: Quaternion;
}

export interface Detection2D {
  header: Header;
  results: {
    hypothesis: { class_id: string; score: number };
    pose: { pose: Pose; covariance: Numbers };
  }[];
  bbox: {
    center: { position: { x: number; y: number }; theta: number };
    size_x: number;
    size_y: number;
  };
  id: string;
}

export interface VisionMessages {
  'geometry_msgs/msg/PoseStamped': { header: Header; pose: Pose };
  'vision_msgs/msg/Detection2DArray': { header: Header; detections: Detection2D[] };
}

/** The JSON on `vision/status`. */
export interface VisionStatus {
  /** The live `vision.*` parameters. */
  settings: Record<string, boolean | number | string | readonly string[] | undefined>;
  /** The tasks that run, also those that following and reactions have added. */
  running: string[];
  /** What the follower is doing, or empty. */
  following: string;
  /** What is wrong or not ready yet, or empty. */
  problem: string;
}
