// ROS messages as plain objects, with ROS's own field names.
import type { VisionMessages } from './vision-types';
import type { ActionMessages } from './actions/types';

export interface Time {
  sec: number;
  nanosec: number;
}

export function toStamp(seconds: number): Time {
  const sec = Math.floor(seconds);
  return { sec, nanosec: Math.floor((seconds - sec) * 1e9) };
}

export function toSeconds({ sec, nanosec }: Time): number {
  return sec + nanosec / 1e9;
}

export interface Header {
  stamp: Time;
  frame_id: string;
}

export interface Vector3 {
  x: number;
  y: number;
  z: number;
}

export interface Quaternion extends Vector3 {
  w: number;
}

/** A numeric array field. Typed arrays are accepted, and may be what a subscription delivers. */
export type Numbers = ArrayLike<number>;

export interface Twist {
  linear: Vector3;
  angular: Vector3;
}

export interface TransformStamped {
  header: Header;
  child_frame_id: string;
  transform: { translation: Vector3; rotation: Quaternion };
}

export interface DiagnosticStatus {
  level: number;
  name: string;
  message: string;
  hardware_id: string;
  values: { key: string; value: string }[];
}

export interface ParameterValue {
  type: number;
  bool_value: boolean;
  integer_value: bigint;
  double_value: number;
  string_value: string;
  byte_array_value: Numbers;
  bool_array_value: boolean[];
  integer_array_value: ArrayLike<bigint>;
  double_array_value: Numbers;
  string_array_value: string[];
}

export interface Parameter {
  name: string;
  value: ParameterValue;
}

export interface Messages extends ActionMessages, VisionMessages {
  'std_msgs/msg/Bool': { data: boolean };
  'std_msgs/msg/String': { data: string };
  'geometry_msgs/msg/Twist': Twist;
  'geometry_msgs/msg/TwistStamped': { header: Header; twist: Twist };
  'tf2_msgs/msg/TFMessage': { transforms: TransformStamped[] };
  'diagnostic_msgs/msg/DiagnosticArray': { header: Header; status: DiagnosticStatus[] };
  'nav_msgs/msg/Odometry': {
    header: Header;
    child_frame_id: string;
    pose: { pose: { position: Vector3; orientation: Quaternion }; covariance: Numbers };
    twist: { twist: Twist; covariance: Numbers };
  };
  'sensor_msgs/msg/Imu': {
    header: Header;
    orientation: Quaternion;
    orientation_covariance: Numbers;
    angular_velocity: Vector3;
    angular_velocity_covariance: Numbers;
    linear_acceleration: Vector3;
    linear_acceleration_covariance: Numbers;
  };
  'sensor_msgs/msg/MagneticField': {
    header: Header;
    magnetic_field: Vector3;
    magnetic_field_covariance: Numbers;
  };
  'sensor_msgs/msg/BatteryState': {
    header: Header;
    voltage: number;
    temperature: number;
    current: number;
    charge: number;
    capacity: number;
    design_capacity: number;
    percentage: number;
    power_supply_status: number;
    power_supply_health: number;
    power_supply_technology: number;
    present: boolean;
    cell_voltage: Numbers;
    cell_temperature: Numbers;
    location: string;
    serial_number: string;
  };
  'sensor_msgs/msg/JointState': {
    header: Header;
    name: string[];
    position: Numbers;
    velocity: Numbers;
    effort: Numbers;
  };
  'sensor_msgs/msg/LaserScan': {
    header: Header;
    angle_min: number;
    angle_max: number;
    angle_increment: number;
    time_increment: number;
    scan_time: number;
    range_min: number;
    range_max: number;
    ranges: Numbers;
    intensities: Numbers;
  };
  'sensor_msgs/msg/CompressedImage': { header: Header; format: string; data: Uint8Array };
  'sensor_msgs/msg/Image': {
    header: Header;
    height: number;
    width: number;
    encoding: string;
    is_bigendian: number;
    step: number;
    data: Uint8Array;
  };
  'sensor_msgs/msg/CameraInfo': {
    header: Header;
    height: number;
    width: number;
    distortion_model: string;
    d: Numbers;
    k: Numbers;
    r: Numbers;
    p: Numbers;
    binning_x: number;
    binning_y: number;
    roi: { x_offset: number; y_offset: number; height: number; width: number; do_rectify: boolean };
  };
  'rcl_interfaces/msg/Log': {
    stamp: Time;
    level: number;
    name: string;
    msg: string;
    file: string;
    function: string;
    line: number;
  };
  'rcl_interfaces/msg/ParameterEvent': {
    stamp: Time;
    node: string;
    new_parameters: Parameter[];
    changed_parameters: Parameter[];
    deleted_parameters: Parameter[];
  };
}

export type MessageType = keyof Messages;
