// The layouts of the standard interfaces that the nodes use, in the syntax of .msg and .srv files
// with `;` for a line break. They are the same from Humble on.
import { CONTROL_TYPES } from './control';
import { VISION_TYPES } from '../vision-types';

const TRIPLE = 'float64 x; float64 y; float64 z';
const HEADER = 'std_msgs/Header header';
const OUTCOME = 'bool success; string message';

export const STANDARD_TYPES: Readonly<Record<string, string>> = {
  ...VISION_TYPES,
  ...CONTROL_TYPES,
  'builtin_interfaces/msg/Time': 'int32 sec; uint32 nanosec',
  'std_msgs/msg/Header': 'builtin_interfaces/Time stamp; string frame_id',
  'std_msgs/msg/Bool': 'bool data',
  'std_msgs/msg/String': 'string data',
  'std_srvs/srv/Trigger': `---; ${OUTCOME}`,
  'std_srvs/srv/SetBool': `bool data; ---; ${OUTCOME}`,

  'geometry_msgs/msg/Vector3': TRIPLE,
  'geometry_msgs/msg/Point': TRIPLE,
  'geometry_msgs/msg/Quaternion': 'float64 x 0; float64 y 0; float64 z 0; float64 w 1',
  'geometry_msgs/msg/Pose': 'Point position; Quaternion orientation',
  'geometry_msgs/msg/PoseWithCovariance': 'Pose pose; float64[36] covariance',
  'geometry_msgs/msg/Twist': 'Vector3 linear; Vector3 angular',
  'geometry_msgs/msg/TwistStamped': `${HEADER}; Twist twist`,
  'geometry_msgs/msg/TwistWithCovariance': 'Twist twist; float64[36] covariance',
  'geometry_msgs/msg/Transform': 'Vector3 translation; Quaternion rotation',
  'geometry_msgs/msg/TransformStamped': `${HEADER}; string child_frame_id; Transform transform`,
  'tf2_msgs/msg/TFMessage': 'geometry_msgs/TransformStamped[] transforms',
  'nav_msgs/msg/Odometry': `${HEADER}; string child_frame_id
    geometry_msgs/PoseWithCovariance pose; geometry_msgs/TwistWithCovariance twist`,

  'diagnostic_msgs/msg/KeyValue': 'string key; string value',
  'diagnostic_msgs/msg/DiagnosticStatus': `byte level; string name; string message
    string hardware_id; KeyValue[] values`,
  'diagnostic_msgs/msg/DiagnosticArray': `${HEADER}; DiagnosticStatus[] status`,

  'sensor_msgs/msg/Imu': `${HEADER}
    geometry_msgs/Quaternion orientation; float64[9] orientation_covariance
    geometry_msgs/Vector3 angular_velocity; float64[9] angular_velocity_covariance
    geometry_msgs/Vector3 linear_acceleration; float64[9] linear_acceleration_covariance`,
  'sensor_msgs/msg/MagneticField': `${HEADER}
    geometry_msgs/Vector3 magnetic_field; float64[9] magnetic_field_covariance`,
  'sensor_msgs/msg/BatteryState': `${HEADER}; float32 voltage; float32 temperature; float32 current
    float32 charge; float32 capacity; float32 design_capacity; float32 percentage
    uint8 power_supply_status; uint8 power_supply_health; uint8 power_supply_technology
    bool present; float32[] cell_voltage; float32[] cell_temperature
    string location; string serial_number`,
  'sensor_msgs/msg/JointState': `${HEADER}; string[] name
    float64[] position; float64[] velocity; float64[] effort`,
  'sensor_msgs/msg/LaserScan': `${HEADER}; float32 angle_min; float32 angle_max
    float32 angle_increment; float32 time_increment; float32 scan_time
    float32 range_min; float32 range_max; float32[] ranges; float32[] intensities`,
  'sensor_msgs/msg/CompressedImage': `${HEADER}; string format; uint8[] data`,
  'sensor_msgs/msg/Image': `${HEADER}; uint32 height; uint32 width; string encoding
    uint8 is_bigendian; uint32 step; uint8[] data`,
  'sensor_msgs/msg/RegionOfInterest': `uint32 x_offset; uint32 y_offset; uint32 height
    uint32 width; bool do_rectify`,
  'sensor_msgs/msg/CameraInfo': `${HEADER}; uint32 height; uint32 width; string distortion_model
    float64[] d; float64[9] k; float64[9] r; float64[12] p
    uint32 binning_x; uint32 binning_y; RegionOfInterest roi`,

  'rcl_interfaces/msg/Log': `builtin_interfaces/Time stamp; uint8 level; string name; string msg
    string file; string function; uint32 line`,
  'rcl_interfaces/msg/ParameterValue': `uint8 type; bool bool_value; int64 integer_value
    float64 double_value; string string_value; byte[] byte_array_value; bool[] bool_array_value
    int64[] integer_array_value; float64[] double_array_value; string[] string_array_value`,
  'rcl_interfaces/msg/Parameter': 'string name; ParameterValue value',
  'rcl_interfaces/msg/ParameterEvent': `builtin_interfaces/Time stamp; string node
    Parameter[] new_parameters; Parameter[] changed_parameters; Parameter[] deleted_parameters`,
  'rcl_interfaces/msg/FloatingPointRange': 'float64 from_value; float64 to_value; float64 step',
  'rcl_interfaces/msg/IntegerRange': 'int64 from_value; int64 to_value; uint64 step',
  'rcl_interfaces/msg/ParameterDescriptor': `string name; uint8 type; string description
    string additional_constraints; bool read_only false; bool dynamic_typing false
    FloatingPointRange[<=1] floating_point_range; IntegerRange[<=1] integer_range`,
  'rcl_interfaces/msg/ListParametersResult': 'string[] names; string[] prefixes',
  'rcl_interfaces/msg/SetParametersResult': 'bool successful; string reason',
  'rcl_interfaces/srv/ListParameters':
    'string[] prefixes; uint64 depth; ---; ListParametersResult result',
  'rcl_interfaces/srv/GetParameters': 'string[] names; ---; ParameterValue[] values',
  'rcl_interfaces/srv/GetParameterTypes': 'string[] names; ---; uint8[] types',
  'rcl_interfaces/srv/DescribeParameters': 'string[] names; ---; ParameterDescriptor[] descriptors',
  'rcl_interfaces/srv/SetParameters': 'Parameter[] parameters; ---; SetParametersResult[] results',
  'rcl_interfaces/srv/SetParametersAtomically':
    'Parameter[] parameters; ---; SetParametersResult result',
};
