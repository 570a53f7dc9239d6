import type { ActionServices } from './actions/types';
import type { Numbers, Parameter, ParameterValue, Vector3 } from './messages';

export interface Outcome {
  success: boolean;
  message: string;
}

export interface ParameterDescriptor {
  name: string;
  type: number;
  description: string;
  additional_constraints: string;
  read_only: boolean;
  dynamic_typing: boolean;
  floating_point_range: { from_value: number; to_value: number; step: number }[];
  integer_range: { from_value: bigint; to_value: bigint; step: bigint }[];
}

export interface SetParametersResult {
  successful: boolean;
  reason: string;
}

/** Each service type's request and response. */
export interface Services extends ActionServices {
  'std_srvs/srv/Trigger': [Record<string, never>, Outcome];
  'std_srvs/srv/SetBool': [{ data: boolean }, Outcome];

  'ugv_base/srv/SetLights': [{ chassis: number; head: number }, Outcome];
  'ugv_base/srv/SetGimbal': [{ pan: number; tilt: number; speed: number; wait: boolean }, Outcome];
  'ugv_base/srv/SetGimbalSteady': [{ enabled: boolean; tilt: number }, Outcome];
  'ugv_base/srv/SetOled': [{ lines: string[]; first_line: number }, Outcome];
  'ugv_base/srv/SolveArmIk': [{ target: Vector3; hand: number }, Outcome & { joints: Numbers }];
  'ugv_base/srv/MoveArm': [
    { target: Vector3; hand: number; speed: number; wait: boolean },
    Outcome,
  ];
  'ugv_base/srv/SetArmJoints': [{ joints: Numbers; speed: number; wait: boolean }, Outcome];
  'ugv_base/srv/SetGripper': [{ opening: number; force: number }, Outcome];
  'ugv_base/srv/SetServo': [{ port: number; angle: number }, Outcome];
  'ugv_base/srv/SendCommand': [{ json: string }, Outcome & { replies: string[] }];
  'ugv_base/srv/Say': [{ text: string }, Outcome];
  'ugv_base/srv/PlaySound': [{ file: string }, Outcome];

  'rcl_interfaces/srv/ListParameters': [
    { prefixes: string[]; depth: bigint },
    { result: { names: string[]; prefixes: string[] } },
  ];
  'rcl_interfaces/srv/GetParameters': [{ names: string[] }, { values: ParameterValue[] }];
  'rcl_interfaces/srv/GetParameterTypes': [{ names: string[] }, { types: Numbers }];
  'rcl_interfaces/srv/DescribeParameters': [
    { names: string[] },
    { descriptors: ParameterDescriptor[] },
  ];
  'rcl_interfaces/srv/SetParameters': [
    { parameters: Parameter[] },
    { results: SetParametersResult[] },
  ];
  'rcl_interfaces/srv/SetParametersAtomically': [
    { parameters: Parameter[] },
    { result: SetParametersResult },
  ];
}

export type ServiceType = keyof Services;
export type Request<Type extends ServiceType> = Services[Type][0];
export type Response<Type extends ServiceType> = Services[Type][1];
