import { SIDES, AT_REST, toVelocity, type Velocity, type Wheels } from '../../robot/drive';
import type { Euler, Pose2D } from '../../robot/geometry';

const { abs, ceil, cos, exp, max, min, sign, sin } = Math;

/** The track multiplier at a place, where the wheels would turn the robot at `rate` without skid. */
export type Floor = (pose: Pose2D, rate: number) => number;

export interface ChassisPhysics {
  track: number;
  /** Skidding wheels turn the robot as if the track were this many times wider. */
  trackMultiplier: number;
  /** Takes the place of `trackMultiplier` on a floor whose skid is not the same throughout. */
  floor?: Floor;
  /** Of a wheel at full duty, m/s. */
  topSpeed: number;
  /** Each motor's speed as a share of that. Both are 1 by default. */
  motorStrength?: Wheels;
  /** The ground that each side covers for a metre of its encoder. Both are 1 by default. */
  treadScale?: Wheels;
  /** The duty under which a wheel stands. */
  deadBand: number;
  /** The motors' time constant, s. */
  motorLag: number;
}

export type Tilt = Pick<Euler, 'roll' | 'pitch'>;

/** What an inertial sensor on the chassis is subjected to. */
export interface Motion {
  /** Since power-on. */
  time: number;
  attitude: Euler;
  attitudeRate: Euler;
  speed: number;
  acceleration: number;
}

/** Each step is taken as an arc, which holds while the curvature changes little within it. */
const LONGEST_STEP = 0.03;
const STANDING_SPEED = 1e-4;
/** The chassis leans onto new ground gradually, so that a gyro sees it happen. */
const TILT_LAG = 0.2;
const NUDGE_SECONDS = 0.2;

/** Two first-order motors under a skid-steered body. */
export class Chassis {
  /** Yaw is not wrapped. */
  readonly pose: Pose2D = { x: 0, y: 0, yaw: 0 };
  /** Of the treads, m/s. */
  readonly speed: Wheels = { left: 0, right: 0 };
  /** Of the treads since the start, m. */
  readonly travel: Wheels = { left: 0, right: 0 };
  /** The input: -1 to 1, forward positive. */
  readonly duty: Wheels = { left: 0, right: 0 };
  /** A blocked side stands, whatever its duty. */
  blocked = { left: false, right: false };
  /** The wheels turn in the air, and the body stays as it is. */
  lifted = false;
  /** Refuses a pose, as a wall does: the body stays, and the wheels stall. */
  obstructed?: (pose: Pose2D) => boolean;
  ground: Tilt = { roll: 0, pitch: 0 };
  private readonly tilt: Tilt = { roll: 0, pitch: 0 };
  /** The part of `speed` that the motors make. */
  private readonly driven: Wheels = { left: 0, right: 0 };
  private push = { speed: 0, seconds: 0 };
  private againstWall = false;
  private time = 0;

  constructor(private readonly physics: ChassisPhysics) {}

  get standing(): boolean {
    return this.speed.left === 0 && this.speed.right === 0 && this.push.seconds === 0;
  }

  /** Of the body. */
  get velocity(): Velocity {
    return this.lifted ? AT_REST : this.overGround(this.speed);
  }

  /** The mean effort of the two motors, 0 to 1. */
  get load(): number {
    const effort = (side: keyof Wheels): number =>
      min(1, abs(this.duty[side])) / (this.blocked[side] || this.againstWall ? 1 : 3);
    return (effort('left') + effort('right')) / 2;
  }

  get motion(): Motion {
    const { ground, tilt, driven } = this;
    const { linear, angular } = this.velocity;
    const lacking =
      this.steadySpeed('left') + this.steadySpeed('right') - driven.left - driven.right;
    return {
      time: this.time,
      attitude: { roll: tilt.roll, pitch: tilt.pitch, yaw: this.pose.yaw },
      attitudeRate: {
        roll: (ground.roll - tilt.roll) / TILT_LAG,
        pitch: (ground.pitch - tilt.pitch) / TILT_LAG,
        yaw: angular,
      },
      speed: linear,
      acceleration: this.lifted || this.againstWall ? 0 : lacking / 2 / this.physics.motorLag,
    };
  }

  /** A hand pushes the robot forward, or back, over the next 0.2 s. The treads roll with it. */
  nudge(metres: number): void {
    const remaining = this.push.speed * this.push.seconds;
    this.push = { speed: (remaining + metres) / NUDGE_SECONDS, seconds: NUDGE_SECONDS };
  }

  advance(seconds: number): void {
    this.time += seconds;
    this.lean(seconds);
    this.againstWall = false;
    if (this.standing && SIDES.every((side) => this.steadySpeed(side) === 0)) return;
    const steps = ceil(seconds / LONGEST_STEP);
    for (let done = 0; done < steps; done++) this.step(seconds / steps);
  }

  private step(seconds: number): void {
    const { push, blocked } = this;
    const pushed = push.speed * min(seconds, push.seconds);
    push.seconds = max(0, push.seconds - seconds);
    if (push.seconds === 0) push.speed = 0;
    const rolled = { left: 0, right: 0 };
    for (const side of SIDES) {
      if (blocked[side]) this.driven[side] = 0;
      else rolled[side] = this.roll(side, seconds) + pushed;
      this.speed[side] = blocked[side] ? 0 : this.driven[side] + push.speed;
    }
    const pose = this.lifted ? this.pose : this.poseAfter(rolled);
    this.againstWall = !this.lifted && (this.obstructed?.(pose) ?? false);
    for (const side of SIDES) {
      if (this.againstWall) this.speed[side] = this.driven[side] = 0;
      else this.travel[side] += rolled[side];
    }
    if (!this.againstWall) Object.assign(this.pose, pose);
  }

  /** What the treads' speeds, or their steps, do to the body. */
  private overGround({ left, right }: Wheels): Velocity {
    const { track, trackMultiplier, floor, treadScale } = this.physics;
    const skid = floor?.(this.pose, toVelocity(this.speed, track).angular) ?? trackMultiplier;
    return toVelocity(
      { left: left * (treadScale?.left ?? 1), right: right * (treadScale?.right ?? 1) },
      track * skid,
    );
  }

  private steadySpeed(side: keyof Wheels): number {
    const duty = this.duty[side];
    if (this.blocked[side] || duty === 0) return 0;
    const { topSpeed, deadBand, motorStrength } = this.physics;
    const effort = max(0, min(1, abs(duty)) - deadBand) / (1 - deadBand);
    return sign(duty) * effort * topSpeed * (motorStrength?.[side] ?? 1);
  }

  /** Answers the distance that the motor made its wheel cover. */
  private roll(side: keyof Wheels, seconds: number): number {
    const { motorLag } = this.physics;
    const steady = this.steadySpeed(side);
    const decay = exp(-seconds / motorLag);
    const surplus = this.driven[side] - steady;
    const speed = steady + surplus * decay;
    this.driven[side] = steady === 0 && abs(speed) < STANDING_SPEED ? 0 : speed;
    return steady * seconds + surplus * motorLag * (1 - decay);
  }

  private poseAfter(rolled: Wheels): Pose2D {
    const { x, y, yaw } = this.pose;
    const { linear, angular } = this.overGround(rolled);
    const halfTurn = angular / 2;
    const chord = linear * (halfTurn === 0 ? 1 : sin(halfTurn) / halfTurn);
    return {
      x: x + chord * cos(yaw + halfTurn),
      y: y + chord * sin(yaw + halfTurn),
      yaw: yaw + 2 * halfTurn,
    };
  }

  private lean(seconds: number): void {
    const { ground, tilt } = this;
    if (tilt.roll === ground.roll && tilt.pitch === ground.pitch) return;
    const share = 1 - exp(-seconds / TILT_LAG);
    tilt.roll += (ground.roll - tilt.roll) * share;
    tilt.pitch += (ground.pitch - tilt.pitch) * share;
  }
}
