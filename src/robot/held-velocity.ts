import { AT_REST, type Velocity } from './drive';

/** A velocity that changes in steps, and its mean between two looks at it. */
export class HeldVelocity {
  value = AT_REST;
  private changedAt: number;
  private lookedAt: number;
  private distance = 0;
  private turn = 0;

  constructor(time: number) {
    this.changedAt = this.lookedAt = time;
  }

  set(velocity: Velocity, time: number): void {
    this.distance += this.value.linear * (time - this.changedAt);
    this.turn += this.value.angular * (time - this.changedAt);
    this.changedAt = time;
    this.value = velocity;
  }

  /** Since the last call. */
  takeMean(time: number): Velocity {
    this.set(this.value, time);
    const { distance, turn } = this;
    const seconds = time - this.lookedAt;
    this.distance = this.turn = 0;
    this.lookedAt = time;
    return seconds > 0 ? { linear: distance / seconds, angular: turn / seconds } : this.value;
  }
}
