import { Refusal } from '../../base/base';
import { BoardError } from '../../toolbox/board/errors';
import { DRIVER_PARAMETERS, type DriverParameters } from '../../config/table/driver';
import { DEGREE } from '../../robot/geometry';
import { mountingFrom } from '../../robot/imu-mounting';
import type { Spin, Trial } from '../../toolbox/calibration/trial';
import type { RoomCompass } from '../room-compass';
import { toNumber } from '../../toolbox/input';

const FULL_TURN = 2 * Math.PI;
/** Skid only widens the track. The margin is for a gyro that reads a little high. */
const LEAST_MULTIPLIER = 0.7;
const MOST_DISAGREEMENT = 0.2;
const METRES_PER: Record<string, number> = { mm: 0.001, cm: 0.01, m: 1, in: 0.0254 };

type Scale = 'wheels.distance_scale' | 'imu.gyro_scale';
export type Results = Partial<
  Record<Scale | 'wheels.track_multiplier' | `imu.mounting.${'roll' | 'pitch' | 'yaw'}`, number>
>;

/** The person beside the robot. */
export interface Owner {
  tell: (text: string) => void;
  /** Answers nothing at the end of input. */
  ask: (question: string) => Promise<string | undefined>;
}

export interface Tracks {
  nominal: number;
  effective: number;
  spins: { angle: number; effective_track: number }[];
}

/** The measurements of `ugv calibrate`. Each adds to `results`, and uses those before it. */
export class Calibration {
  readonly results: Results = {};
  tracks: Tracks | undefined;

  constructor(
    private readonly trial: Trial,
    private readonly parameters: DriverParameters,
    private readonly owner: Owner,
  ) {}

  async mounting(): Promise<void> {
    const { trial, owner, results } = this;
    await trial.learnBias();
    owner.tell("Now lift the nose by a hand's breadth, and hold it there.");
    const mounting = mountingFrom(...(await trial.watchTilt()));
    for (const axis of ['roll', 'pitch', 'yaw'] as const) {
      results[`imu.mounting.${axis}`] = rounded(mounting[axis], 4);
    }
    const degrees = Object.entries<number>({ ...mounting }).map(
      ([axis, angle]) => `${axis} ${Math.round(angle / DEGREE)}°`,
    );
    owner.tell(`The IMU lies at ${degrees.join(', ')}. Put the robot down.`);
  }

  async distance(): Promise<void> {
    const { trial, owner } = this;
    await trial.learnBias();
    const reported = await trial.run(1);
    for (;;) {
      const answer = await this.answer('How far is its front from the mark, in cm? ');
      const [, figure = '', unit = 'cm'] = /^(.*?)\s*(mm|cm|m|in)?$/s.exec(answer) ?? [];
      if (answer === 's') return;
      const scale = (toNumber(figure.replace(',', '.')) * (METRES_PER[unit] ?? NaN)) / reported;
      if (isAllowed('wheels.distance_scale', scale)) {
        this.results['wheels.distance_scale'] = rounded(scale, 3);
        break;
      }
      const expected = Math.round(reported * 100);
      owner.tell(
        `The wheels say ${expected} cm. Give a length like that, or s to skip. If it really was under half or over twice as far, check the model parameter.`,
      );
    }
    this.noteWithoutEncoders();
  }

  /** Measures the track, and with a `reference` for the true angle the gyro's scale too. */
  async turns(turns: number, reference?: RoomCompass | 'owner'): Promise<void> {
    const { trial, owner } = this;
    owner.tell("Standing still, to learn the gyro's bias.");
    await trial.learnBias();
    if (trial.gyroSmoothed) {
      owner.tell(
        "warning: this firmware smooths its gyro, so the gyro's scale is not measured, and the multiplier may come out high. More --turns help.",
      );
    }
    const truth = trial.gyroSmoothed ? undefined : reference;
    const angle = FULL_TURN * (truth === 'owner' ? Math.ceil(turns) : turns);
    owner.tell('Turning left.');
    const left = await this.spin(angle, truth);
    owner.tell('Turning right.');
    const right = await this.spin(-angle, truth);

    if (truth) {
      const scale = (left.real - right.real) / (left.read - right.read);
      if (!isAllowed('imu.gyro_scale', scale)) {
        throw new BoardError(`The gyro's scale came out as ${scale.toFixed(2)}. Try again.`);
      }
      this.results['imu.gyro_scale'] = rounded(scale, 3);
    }
    this.findTrack(left, right);
  }

  /** `real` and `read` are one angle, as the reference and the gyro have it. */
  private async spin(
    angle: number,
    reference: RoomCompass | 'owner' | undefined,
  ): Promise<Spin & { real: number; read: number }> {
    const { trial } = this;
    const scale = this.scale('imu.gyro_scale');
    if (reference === undefined || reference === 'owner') {
      const start = trial.heading;
      const spin = await trial.spin(angle / scale);
      if (reference) {
        await this.answer(
          'Turn it by hand, the short way, until it is lined up as before. Then press Enter. ',
        );
        await trial.rest(0.3);
      }
      return { ...spin, real: angle, read: trial.heading - start };
    }
    const sum = { angle: 0, wheelLead: 0, real: 0 };
    const parts = Math.ceil(Math.abs(angle) / FULL_TURN);
    for (let part = 0; part < parts; part++) {
      await reference.mark();
      const spin = await trial.spin(angle / parts / scale);
      sum.real += await reference.turnedSinceMark(spin.angle * scale);
      sum.angle += spin.angle;
      sum.wheelLead += spin.wheelLead;
    }
    return { ...sum, read: sum.angle };
  }

  private findTrack(left: Spin, right: Spin): void {
    const [perMetre, perRadian] = [
      this.scale('wheels.distance_scale'),
      this.scale('imu.gyro_scale'),
    ];
    const trackOf = ({ wheelLead, angle }: Spin): number =>
      (wheelLead * perMetre) / (angle * perRadian);
    const nominal = this.trial.robot.model.track;
    const effective = trackOf({
      wheelLead: left.wheelLead - right.wheelLead,
      angle: left.angle - right.angle,
    });
    const multiplier = rounded(effective / nominal, 2);
    if (multiplier < LEAST_MULTIPLIER || !isAllowed('wheels.track_multiplier', multiplier)) {
      throw new BoardError(
        `The multiplier came out as ${multiplier}, which skid cannot explain. Check the model ` +
          'parameter, and that all wheels touch the floor.',
      );
    }
    if (Math.abs(trackOf(left) - trackOf(right)) > MOST_DISAGREEMENT * effective) {
      this.owner.tell(
        'warning: the two directions disagree. Try again on an even floor, or with more --turns.',
      );
    }
    this.noteWithoutEncoders();
    this.results['wheels.track_multiplier'] = multiplier;
    const spins = [left, right].map((spin) => ({
      angle: spin.angle * perRadian,
      effective_track: trackOf(spin),
    }));
    this.tracks = { nominal, effective, spins };
  }

  private scale(name: Scale): number {
    return this.results[name] ?? this.parameters.get(name);
  }

  private noteWithoutEncoders(): void {
    if (this.trial.wheelSource !== 'commanded') return;
    this.owner.tell(
      'Without encoders, this holds for about this speed and this charge of the battery.',
    );
  }

  private async answer(question: string): Promise<string> {
    const answer = await this.owner.ask(question);
    if (answer === undefined) throw new Refusal('The input ended. Run --guided on a terminal.');
    return answer.trim().toLowerCase();
  }
}

function isAllowed(name: Scale | 'wheels.track_multiplier', value: number): boolean {
  const { min, max } = DRIVER_PARAMETERS[name];
  return value >= min && value <= max;
}

function rounded(value: number, decimals: number): number {
  return Number(value.toFixed(decimals)) + 0;
}
