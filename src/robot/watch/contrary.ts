import { clamp } from '../geometry';

const SMOOTHING_SECONDS = 0.15;
/** What moved when its command changed may go on for this long at that speed. */
const STOPPING_SECONDS = 1;
/** One damaged frame can say anything, so it takes this many to make a fault. */
const LEAST_FRAMES = 4;

/** Notices that a wheel or the body moves against its command, or without one. */
export class Contrary {
  private direction = 0;
  private speed = 0;
  private allowance: number;
  private strayed = 0;

  /** `tolerance` is in the unit of the movement: metres or radians. */
  constructor(private readonly tolerance: number) {
    this.allowance = tolerance;
  }

  /** Under a command of zero, any direction strays. Answers whether it has strayed too far. */
  update(command: number, moved: number, seconds: number): boolean {
    const direction = Math.sign(command);
    if (direction !== this.direction) {
      this.direction = direction;
      this.forgive();
    }
    this.speed += (moved - this.speed * seconds) / Math.max(seconds, SMOOTHING_SECONDS);
    const most = this.tolerance / LEAST_FRAMES;
    const step = clamp(moved, -most, most);
    this.strayed = direction ? Math.max(0, this.strayed - direction * step) : this.strayed + step;
    return Math.abs(this.strayed) > this.allowance;
  }

  /** Counts from here. */
  forgive(): void {
    const { direction, speed } = this;
    const contrarySpeed = direction ? Math.max(0, -direction * speed) : Math.abs(speed);
    this.allowance = this.tolerance + contrarySpeed * STOPPING_SECONDS;
    this.strayed = 0;
  }
}
