/** Who wrote a message, and when: seconds since 1970, by the writer's clock. */
export interface Origin {
  writer: string;
  writtenAt: number;
}

/** By the driver's default timeout, an older command would have run out had it come at once. */
const LATE_SECONDS = 0.5;
/** Writers give a silent reader up after Fast DDS's lease of 20 s, and drop what they kept for it. */
export const LONGEST_KEPT_SECONDS = 25;
/** Messages that were kept arrive together. Two that are this far apart and equally old were not. */
const STEADY = { apartSeconds: 1, withinSeconds: 0.1 };
const MOST_WRITERS = 64;

interface Doubt {
  age: number;
  arrivedAt: number;
}

interface WriterState {
  /** The date of its last message. */
  writtenAt: number;
  /** The age that its prompt messages seem to have, which is how far its clock is behind ours. */
  usualAge: number;
  /** The first of its present run of late messages. */
  doubted: Doubt | undefined;
}

/**
 * Judges the messages of one topic that arrive twice, or are sent again after a gap in the network.
 * The two computers' clocks need not agree: a Pi has none, and often no network to set it from.
 */
export class Timeliness {
  private readonly writers = new Map<string, WriterState>();
  /** A new writer inherits it, or one that writes only once could never show its clock to be behind. */
  private lastDoubt: Doubt | undefined;

  judge({ writer, writtenAt }: Origin, now: number): 'prompt' | 'late' | 'repeated' {
    // Not every middleware dates its messages.
    if (writtenAt <= 0) return 'prompt';
    const age = now - writtenAt;
    const state = this.stateOf(writer, age);
    const overtakenBy = state.writtenAt - writtenAt;
    // Further back than that, either it is late or its writer's clock has been set.
    if (overtakenBy >= 0 && overtakenBy < LATE_SECONDS) return 'repeated';
    state.writtenAt = writtenAt;

    if (age - state.usualAge > LATE_SECONDS) {
      if (!state.doubted || Math.abs(age - state.doubted.age) > STEADY.withinSeconds) {
        state.doubted = this.lastDoubt = { age, arrivedAt: now };
      }
      if (now - state.doubted.arrivedAt < STEADY.apartSeconds) return 'late';
      state.usualAge = age;
    } else if (Math.abs(age) < LATE_SECONDS) {
      this.lastDoubt = undefined;
    }
    state.doubted = undefined;
    state.usualAge = Math.min(state.usualAge, age);
    return 'prompt';
  }

  private stateOf(writer: string, age: number): WriterState {
    // An age that no delay can explain is the clock's. Any other may be a delay, so it counts as one.
    const usualAge = age > LONGEST_KEPT_SECONDS ? age : Math.min(age, 0);
    const state = this.writers.get(writer) ?? {
      writtenAt: -Infinity,
      usualAge,
      doubted: this.lastDoubt,
    };
    this.writers.delete(writer);
    this.writers.set(writer, state);
    const [longestSilent = writer] = this.writers.keys();
    if (this.writers.size > MOST_WRITERS) this.writers.delete(longestSilent);
    return state;
  }
}
