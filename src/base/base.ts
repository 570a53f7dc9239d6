import type { EventEmitter } from 'node:events';
import type { Velocity, Wheels } from '../robot/drive';
import type { Euler, Vector3 } from '../robot/geometry';
import type { Kept } from '../robot/kept';
import type { ModuleName, RobotModel } from '../robot/models';
import type { Arm, BoardConsole, Buzzer, Display, Gimbal, Lights, Servos } from './parts';

/** What a base has found itself connected to. */
export interface Robot {
  /** With the owner's overrides applied. */
  model: RobotModel;
  module: ModuleName;
  /** The firmware or bus, for people. */
  firmware: string;
  /** Neither the owner nor the board has named the model. */
  modelAssumed?: boolean;
  /** The track that turns a velocity into wheel speeds on this board. */
  driveTrack: number;
  /** The board sets the motors' power, and does not hold their speed. */
  openLoop?: boolean;
}

/** One report from the board, in SI units and ROS's signs. What was not measured is absent. */
export interface Feedback {
  /** When it arrived, by `Clock.now`, if it may have waited to be read. Never goes back. */
  time?: number;
  wheelSpeeds?: Wheels;
  /** Since the board started, in steps of `resolution` metres. */
  wheelTravel?: Wheels & { resolution: number };
  /** In the chip's axes, as are the other IMU fields. */
  acceleration?: Vector3;
  angularVelocity?: Vector3;
  magneticField?: Vector3;
  /** The firmware's own estimate. */
  attitude?: Omit<Euler, 'yaw'> & { yaw?: number };
  /** Set on a report that the IMU sends on its own, between those of the wheels. */
  imuOnly?: boolean;
  /** Set where the firmware rounds small IMU values to zero, so that a still robot repeats itself. */
  imuSquelched?: boolean;
  /** Set where the firmware smooths its gyro so much that the sum of it misses part of each turn. */
  imuSmoothed?: boolean;
  voltage?: number;
  /** Radians by joint name, for the servos that have answered. */
  joints?: Record<string, number>;
}

export interface Health {
  /** The diagnostic's name, such as `link`. */
  name: string;
  level: 'ok' | 'warn' | 'error';
  /** In plain words; a fault names its cure. */
  message: string;
  values?: Record<string, string | number>;
}

export interface BaseEvents {
  /** The board is set up and takes commands. Comes again after every reconnect or reboot. */
  connected: [Robot];
  disconnected: [];
  /** At least ten times a second, since odometry advances on it. May begin before `connected`. */
  feedback: [Feedback];
}

export interface Log {
  info(text: string): void;
  warn(text: string): void;
  error(text: string): void;
}

/** A robot's board. It reconnects by itself, and never repeats or keeps a motion command. */
export interface Base extends EventEmitter<BaseEvents> {
  readonly hasImu?: boolean;
  /** Present while connected. */
  readonly robot: Robot | undefined;
  /** Feedback arrives, but the board is known not to hear commands. */
  readonly deaf?: boolean;
  /** A board stops by itself unless `drive` is called at least this often, in seconds. */
  readonly repeatInterval: number;
  /** For a board whose state outlasts this process. Call it before `start`. */
  remember?(kept: Kept): void;
  start(): void;
  /** Answers the velocity that was applied: less if the wheels cannot do it, none if disconnected. */
  drive(velocity: Velocity): Velocity;
  /** Takes the motors' power away before it returns, unlike `drive` with a zero. Never throws. */
  stop(): void;
  health(): Health[];
  /** Leaves the motors off before it returns, so that it works in an exit handler. Then lets go of the device. */
  close(): Promise<void>;

  readonly lights?: Lights;
  readonly gimbal?: Gimbal;
  readonly arm?: Arm;
  readonly display?: Display;
  readonly buzzer?: Buzzer;
  readonly servos?: Servos;
  readonly console?: BoardConsole;
}

/** A request that was not carried out. Its message is the service's reply. */
export class Refusal extends Error {}

/** For work that nobody waits for. Anything but a Refusal is a fault of ours, and stays one. */
export function ignoreRefusal(error: unknown): void {
  if (!(error instanceof Refusal)) throw error;
}

export function notConnected(): Refusal {
  return new Refusal('The board is not connected; /diagnostics says why.');
}
