import type { Base, Log } from '../base/base';
import type { DriverParameters } from '../config/table/driver';
import type { Lidar } from '../lidar/lidar';
import type { Aim } from '../robot/camera-pose';
import type { Clock } from '../robot/clock';
import type { Pose2D } from '../robot/geometry';
import { MODELS } from '../robot/models';
import type { Ports } from '../serial/wire';
import { modelOverrides } from './model-overrides';
import { openWaveshare } from './open-waveshare';
import type { SimulatedBody } from './simulated-room';

export interface OpenBase {
  /** Not started yet, and neither is the lidar. */
  base: Base;
  lidar?: Lidar;
  /** Where a simulated robot really is. */
  truePose?: () => Pose2D;
  /** Where its gimbal really points, if it has one. */
  trueAim?: () => Aim | undefined;
}

/** The base and the lidar that the parameters ask for. Code for the others is never loaded. */
export async function openBase(
  parameters: DriverParameters,
  clock: Clock,
  log: Log,
): Promise<OpenBase> {
  const port = parameters.get('lidar.port');
  // A simulated robot leaves the host's ports alone, unless one is named.
  const wantsRoom = port === 'auto' || (port === 'none' && parameters.get('simulator.scan'));
  if (parameters.get('sim') && wantsRoom) {
    const { connectTo, putInRoom } = await import('./simulated-room');
    const { body, ...opened } = await openBoard(parameters, clock, log);
    return { ...opened, lidar: body && connectTo(putInRoom(body, { parameters, clock }), clock) };
  }
  if (port === 'none') return openBoard(parameters, clock, log);

  const { openLidar } = await import('./open-lidar');
  const onFound = (path: string, baudRate: number): void =>
    log.info(`Found the lidar on ${path}, at ${baudRate} baud.`);
  const { lidar, boardPorts } = openLidar({ parameters, clock, onFound });
  return { ...(await openBoard(parameters, clock, log, boardPorts)), lidar };
}

async function openBoard(
  parameters: DriverParameters,
  clock: Clock,
  log: Log,
  boardPorts?: Ports,
): Promise<OpenBase & { body?: SimulatedBody }> {
  const name = parameters.get('model');
  const overrides = modelOverrides(parameters);
  if (name !== 'auto' && MODELS[name].board === 'jetbot') {
    const { openJetbot } = await import('./open-jetbot');
    const model = { ...MODELS[name], ...overrides };
    const { base, truePose, setWalls } = await openJetbot({ parameters, model, clock, log });
    return { base, truePose, body: truePose && setWalls && { model, truePose, setWalls } };
  }
  if (!parameters.get('sim')) {
    const ports = boardPorts ?? (await import('../serial')).systemPorts;
    return { base: await openWaveshare({ parameters, ports, clock, log, mayBeStarting: true }) };
  }

  const { Esp32Board } = await import('../sim/esp32/board');
  const { simulatedPorts, SIMULATED_PORT } = await import('./simulated-ports');
  const { simulatedBoard } = await import('./simulated-board');
  const { bodyOf } = await import('./simulated-room');
  const options = simulatedBoard(parameters);
  const board = new Esp32Board({ ...options, clock, booted: true });
  const ports = simulatedPorts(board);
  return {
    base: await openWaveshare({ parameters, ports, port: SIMULATED_PORT, clock, log }),
    truePose: () => board.truth.pose,
    trueAim: () => board.truth.gimbal,
    body: bodyOf(board, { ...MODELS[options.model], ...overrides }),
  };
}
