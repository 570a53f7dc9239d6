import { SIDES, type Wheels } from '../../robot/drive';
import { DEGREE, GRAVITY } from '../../robot/geometry';
import { Battery } from '../physics/battery';
import { Chassis, type Motion } from '../physics/chassis';
import { meanMotion, senseMotion, type ImuSample } from '../physics/imu';
import { Random } from '../random';
import { FITTED_SERVOS } from './catalogue';
import { NO_FAULTS, type Faults } from './faults';
import type { BoardOptions, Build } from './options';
import { Servo } from './servo';
import { toBytes, Uart } from './uart';

const { floor, PI } = Math;

/** Like what one owner's IMU sent from power-up on: nearly 4 g and 2000 °/s, at rest. */
const GARBAGE: Omit<ImuSample, 'mag'> = {
  accel: { x: 0.04 * GRAVITY, y: 3.82 * GRAVITY, z: -0.62 * GRAVITY },
  gyro: { x: -1967 * DEGREE, y: 234 * DEGREE, z: 689 * DEGREE },
};

/** Everything around the processor. It outlives a reboot. Time counts from the first power-on. */
export class Hardware {
  time = 0;
  faults: Readonly<Faults> = NO_FAULTS;
  readonly uart: Uart;
  readonly chassis: Chassis;
  readonly servos: readonly Servo[];
  readonly flash = new Map<string, string>();
  readonly networks: ReadonlyMap<string, string>;
  private readonly battery: Battery;
  private readonly random: Random;
  private readonly pulsesPerMetre: number;
  private readonly pins: Wheels = { left: 0, right: 0 };
  private sample: ImuSample;
  private sampled: { time: number; motion: Motion };

  constructor(
    readonly build: Build,
    { seed = 1, baudRate = 115200, files = {}, networks = {} }: BoardOptions,
  ) {
    const { physics, drivetrain } = build;
    this.uart = new Uart(baudRate);
    this.chassis = new Chassis(physics);
    this.battery = new Battery(physics);
    this.servos = FITTED_SERVOS[build.module].map((id) => new Servo(id));
    for (const [name, text] of Object.entries(files)) this.flash.set(toBytes(name), toBytes(text));
    this.networks = new Map(
      Object.entries(networks).map(([ssid, password]) => [toBytes(ssid), toBytes(password)]),
    );
    this.random = new Random(seed);
    this.pulsesPerMetre = physics.hasEncoders
      ? (drivetrain.direction * drivetrain.pulsesPerTurn) / (PI * physics.wheelDiameter)
      : 0;
    this.sampled = { time: 0, motion: this.chassis.motion };
    this.sample = senseMotion(this.sampled.motion, physics, this.random);
  }

  get voltage(): number {
    return this.faults.batteryVoltage ?? this.battery.voltage(this.chassis.load);
  }

  setFaults(faults: Readonly<Faults>): void {
    this.faults = faults;
    this.chassis.lifted = faults.lifted;
    for (const side of SIDES) {
      this.chassis.blocked[side] = faults.stalledWheels || faults.blockedWheels.includes(side);
      this.power(side, this.pins[side]);
    }
    for (const servo of this.servos) {
      servo.stalled = faults.stalledServos.includes(servo.id);
      servo.absent = faults.absentServos.includes(servo.id);
    }
  }

  /** `duty` has the sign of the pins, which on some chassis is backwards. */
  power(side: keyof Wheels, duty: number): void {
    this.pins[side] = duty;
    const leads = this.faults.swappedMotors.includes(side) ? -1 : 1;
    this.chassis.duty[side] = duty * leads * this.build.drivetrain.direction;
  }

  /** The encoder's count as it stood a moment ago. It starts midway between two edges. */
  pulses(side: keyof Wheels, secondsAgo = 0): number {
    const { travel, speed } = this.chassis;
    return floor((travel[side] - speed[side] * secondsAgo) * this.pulsesPerMetre + 0.5);
  }

  servo(id: number): Servo | undefined {
    return this.servos.find((servo) => servo.id === id && !servo.absent);
  }

  readImu(): ImuSample {
    if (this.build.physics.imuRate === Infinity) this.sense(this.chassis.motion);
    return this.faults.imu === 'garbage' ? { ...GARBAGE, mag: this.sample.mag } : this.sample;
  }

  advanceTo(time: number): void {
    const period = 1 / this.build.physics.imuRate;
    while (period > 0 && this.sampled.time + period <= time) {
      this.moveTo(this.sampled.time + period);
      const { motion } = this.chassis;
      this.sense(meanMotion(this.sampled.motion, motion, period));
      this.sampled = { time: this.sampled.time + period, motion };
    }
    this.moveTo(time);
  }

  private sense(motion: Motion): void {
    if (this.faults.imu === 'ok')
      this.sample = senseMotion(motion, this.build.physics, this.random);
  }

  private moveTo(time: number): void {
    const seconds = time - this.time;
    if (seconds <= 0) return;
    this.time = time;
    this.chassis.advance(seconds);
    this.battery.drain(seconds, this.chassis.load);
    for (const servo of this.servos) servo.advance(seconds);
  }
}
