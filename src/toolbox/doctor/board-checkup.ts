import { DEGREE, norm } from '../../robot/geometry';
import { ImuMonitor, LARGEST_BIAS } from '../../robot/imu-monitor';
import type { Health } from '../../base/base';
import { storedModel, type StoredModel } from '../../base/waveshare/session/boot-mission';
import { buildCommand } from '../../base/waveshare/commands/check';
import type { Decoded } from '../../base/waveshare/feedback/decoder';
import type { Mapping } from '../../base/waveshare/feedback/mapping';
import type { Frame } from '../../base/waveshare/feedback/quantities';
import { identify, modelOfMain, type Wishes } from '../../base/waveshare/session/identify';
import { describeFault, secondReaderMessage } from '../../base/waveshare/port/link-faults';
import { SERVO_FAILURE, ServoWatch } from '../../base/waveshare/feedback/servo-watch';
import { LinkError } from '../board/errors';
import { checkModule } from './module-checkup';
import { streamFeedback } from '../board/stream';
import { isFeedback, type Terminal } from '../board/terminal';

const WATCH_SECONDS = 2;
const LEAST_FRAME_RATE = 8;
/** Noise spoils the odd line. A second reader spoils a good part of them. */
const TORN_SHARE = 0.1;

export interface Checkup {
  checks: Health[];
  voltage: number | undefined;
}

/** What a board said while it was watched. */
class Observation {
  readonly servos = new ServoWatch(false);
  readonly frameTimes: number[] = [];
  readonly imu: { frame: Frame; time: number }[] = [];
  badLines = 0;
  unknownKeys: string[] | undefined;
  voltage: number | undefined;

  take(decoded: Decoded, time: number): void {
    if (isFeedback(decoded)) this.frameTimes.push(time);
    if (decoded.kind === 'broken') this.badLines++;
    if (decoded.kind === 'unknown_dialect') this.unknownKeys = decoded.keys;
    if (decoded.kind === 'json' && decoded.type === SERVO_FAILURE) {
      this.servos.noteFailure(decoded.json.id);
    }
    if (decoded.kind !== 'frame') return;
    const { frame } = decoded;
    if (isFeedback(decoded)) this.servos.vet(frame);
    if (frame.angularVelocity) this.imu.push({ frame, time });
    this.voltage = frame.voltage ?? this.voltage;
  }
}

/** Looks a board over with commands that move and store nothing. */
export async function checkBoard(terminal: Terminal, wishes: Wishes): Promise<Checkup> {
  const commands = await checkCommands(terminal);
  const listing =
    commands.level === 'ok' && (await terminal.tryToAsk(buildCommand('boot-mission')));
  const seen = new Observation();
  const unasked = await streamFeedback(terminal, WATCH_SECONDS, (_line, decoded) =>
    seen.take(decoded, terminal.clock.now()),
  );
  const { dialect } = terminal.decoder;
  const link = [commands, checkFeedback(terminal.path, seen, unasked)];
  if (!dialect) {
    const fault = { kind: 'unknown_dialect', detail: seen.unknownKeys?.join(' ') } as const;
    const message = describeFault(terminal.path, fault);
    return { checks: [{ name: 'firmware', level: 'error', message }, ...link], voltage: undefined };
  }

  const stored = listing ? storedModel(listing) : undefined;
  const { reportedModule } = seen.servos;
  const { robot, warnings } = identify(wishes, {
    dialect,
    bootMission: listing || [],
    reportedModule,
  });
  const module = await checkModule(terminal, {
    servos: seen.servos,
    stored: stored?.module,
    used: robot.module,
    linkIsSound: link.every(({ level }) => level !== 'error'),
  });
  const model: Health = listing
    ? checkModel(
        dialect,
        stored,
        robot.model.name,
        warnings.filter((text) => text !== module.message),
      )
    : { name: 'model', level: 'warn', message: 'The stored model could not be read.' };
  const { name, family } = dialect;
  const message = `Dialect ${name}, of the ${family === 'ros' ? 'ROS' : 'General'} Driver family.`;
  const firmware: Health = { name: 'firmware', level: 'ok', message, values: { dialect: name } };
  const parts = [model, module, checkImu(seen)];
  return { checks: [firmware, ...link, ...parts], voltage: seen.voltage };
}

async function checkCommands(terminal: Terminal): Promise<Health> {
  try {
    await terminal.checkHearing();
    return { name: 'commands', level: 'ok', message: 'The board hears commands.' };
  } catch (error) {
    if (!(error instanceof LinkError)) throw error;
    return { name: 'commands', level: 'error', message: error.message };
  }
}

function checkFeedback(path: string, seen: Observation, unasked: boolean): Health {
  const { frameTimes, badLines } = seen;
  const rate = Math.round(frameTimes.length / WATCH_SECONDS);
  const values = { frame_rate: rate, bad_lines: badLines };
  const figures = `${rate} frames a second${unasked ? '' : ' once asked for'}, ${badLines} bad lines.`;
  const say = (level: Health['level'], advice = ''): Health => {
    return { name: 'feedback', level, message: `${figures} ${advice}`.trim(), values };
  };
  if (badLines > 1 + TORN_SHARE * frameTimes.length)
    return say('error', secondReaderMessage(path, []));
  if (rate >= LEAST_FRAME_RATE) return say('ok');
  return say('warn', 'That is slow. A stored module that is not fitted does this: set "module".');
}

function checkModel(
  { family }: Mapping,
  stored: StoredModel | undefined,
  used: string,
  warnings: readonly string[],
): Health {
  const warning = warnings.join(' ') || undefined;
  const storedName = stored && modelOfMain(family, stored.main);
  const values = { stored: storedName ?? 'none', used };
  const message =
    warning ??
    (storedName === used
      ? `The board has ${used} stored. If that is not your robot, set the "model" parameter.`
      : `The board has ${storedName ?? 'no model'} stored. The driver will set it up as ${used}.`);
  return { name: 'model', level: warning ? 'warn' : 'ok', message, values };
}

function checkImu({ imu }: Observation): Health {
  const say = (level: Health['level'], message: string): Health => ({
    name: 'imu',
    level,
    message,
  });
  const restart = 'Switch the robot off and on again, and keep it still while it starts.';
  if (imu.length === 0)
    return say('warn', 'No gyro data arrives, so odometry steers by the wheels.');

  const monitor = new ImuMonitor();
  const faults = imu.flatMap(({ frame, time }) => monitor.check(frame, time, false) ?? []);
  if (faults.length > imu.length / 4)
    return say('error', `It is ${faults.at(-1) ?? ''}. ${restart}`);
  // A live chip is noisy even at rest.
  const samples = imu.map(({ frame }) =>
    JSON.stringify([frame.acceleration, frame.angularVelocity]),
  );
  if (new Set(samples).size === 1 && imu.length > 5 && !imu[0]?.frame.imuSquelched) {
    return say('warn', `It repeats one sample, so it seems to be frozen. ${restart}`);
  }

  const mean = (axis: 'x' | 'y' | 'z'): number =>
    imu.reduce((sum, { frame }) => sum + (frame.angularVelocity?.[axis] ?? 0), 0) / imu.length;
  const drift = norm({ x: mean('x'), y: mean('y'), z: mean('z') });
  const figure = `${(drift / DEGREE).toFixed(1)} °/s`;
  if (drift > LARGEST_BIAS) return say('warn', `It shows a turn of ${figure}. ${restart}`);
  return say('ok', `Healthy, with a gyro bias of ${figure}.`);
}
