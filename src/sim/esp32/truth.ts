import type { Velocity, Wheels } from '../../robot/drive';
import { DEGREE, type Pose2D } from '../../robot/geometry';
import { SERVO, type ModelNumbers } from './catalogue';
import { jointsFromSteps, type Joints } from './firmware/arm-kinematics';
import { gimbalDegrees } from './firmware/gimbal';
import type { Machine } from './machine';
import type { Servo } from './servo';
import { toText } from './uart';

export type ServoTruth = Pick<
  Servo,
  'position' | 'goal' | 'speed' | 'acceleration' | 'torque' | 'torqueLimit'
>;

/** What is really so at this instant, whatever the wire says. Every answer is a copy. */
export class Truth {
  constructor(private readonly now: () => Machine) {}

  /** From where the robot started. Yaw is not wrapped. */
  get pose(): Pose2D {
    return { ...this.now().hardware.chassis.pose };
  }

  get velocity(): Velocity {
    return this.now().hardware.chassis.velocity;
  }

  get wheelSpeeds(): Wheels {
    return { ...this.now().hardware.chassis.speed };
  }

  /** The firmware's set points: m/s in closed loop, and the command's own figures in open loop. */
  get wheelGoals(): Wheels {
    return this.now().firmware.drive.goals;
  }

  /** Out of 255, in the direction that the firmware takes for forward. */
  get pwm(): Wheels {
    return this.now().firmware.drive.pwm;
  }

  /** A motor has power, whatever the goal. */
  get driven(): boolean {
    return this.now().firmware.drive.driven;
  }

  /** What the speed control's integrators hold, out of 255. */
  get integrals(): Wheels {
    return this.now().firmware.drive.integrals;
  }

  get booted(): boolean {
    return this.now().firmware.booted;
  }

  get boots(): number {
    return this.now().boots;
  }

  /** Commands that would have corrupted a real board's memory. Each reboots this one. */
  get crashes(): number {
    return this.now().crashes;
  }

  /** The model and module that the firmware believes in. */
  get told(): ModelNumbers {
    return { ...this.now().firmware.core.told };
  }

  /** The timeout in seconds. Infinity when it is disabled. */
  get heartbeat(): number {
    return this.now().firmware.drive.heartbeat;
  }

  /** How often since the last boot the heartbeat has expired while the wheels were driven. */
  get heartbeatStops(): number {
    return this.now().firmware.drive.heartbeatStops;
  }

  /** Bytes lost from the full receive buffer. */
  get overruns(): number {
    return this.now().hardware.uart.overruns;
  }

  /** Seconds until the last byte that the host has written will have reached the board. */
  get backlog(): number {
    const { uart, time } = this.now().hardware;
    return Math.max(0, uart.rx.freeAt - time);
  }

  /** By bus id, in steps. */
  get servos(): Record<number, ServoTruth> {
    const servos: Record<number, ServoTruth> = {};
    for (const servo of this.now().hardware.servos) {
      const { position, goal, speed, acceleration, torque, torqueLimit } = servo;
      servos[servo.id] = { position, goal, speed, acceleration, torque, torqueLimit };
    }
    return servos;
  }

  /** In radians, with pan positive to the left and tilt positive up. Undefined if not fitted. */
  get gimbal(): { pan: number; tilt: number } | undefined {
    const { [SERVO.pan]: pan, [SERVO.tilt]: tilt } = this.servos;
    if (!pan || !tilt) return undefined;
    const angle = ({ position }: ServoTruth): number => 0 - gimbalDegrees(position) * DEGREE;
    return { pan: angle(pan), tilt: angle(tilt) };
  }

  /** In the firmware's radians. Undefined if not fitted. */
  get arm(): Joints | undefined {
    const { servos } = this;
    return servos[SERVO.base] && jointsFromSteps((id) => servos[id]?.position ?? 0);
  }

  /** Out of 255: IO4 and IO5. */
  get lights(): { chassis: number; head: number } {
    return { ...this.now().firmware.lights };
  }

  /** The four lines, before the display wraps them. */
  get oled(): string[] {
    return this.now().firmware.screen.lines.map(toText);
  }

  get files(): Record<string, string> {
    const { flash } = this.now().hardware;
    return Object.fromEntries([...flash].map(([name, bytes]) => [toText(name), toText(bytes)]));
  }

  get voltage(): number {
    return this.now().hardware.voltage;
  }
}
