import type { Base, Log } from '../base/base';
import type { DriverParameters } from '../config/table/driver';
import type { Aim } from '../robot/camera-pose';
import type { Clock } from '../robot/clock';
import type { Pose2D } from '../robot/geometry';
import { MODELS } from '../robot/models';
import { modelOverrides } from './model-overrides';
import { openWaveshare } from './open-waveshare';

export interface OpenBase {
  /** Not started yet. */
  base: Base;
  /** Where a simulated robot really is. */
  truePose?: () => Pose2D;
  /** Where its gimbal really points, if it has one. */
  trueAim?: () => Aim | undefined;
}

/** The base that the parameters ask for. Code for the others is never loaded. */
export async function openBase(
  parameters: DriverParameters,
  clock: Clock,
  log: Log,
): Promise<OpenBase> {
  const name = parameters.get('model');
  const model = name === 'auto' ? undefined : MODELS[name];
  if (model?.board === 'jetbot') {
    const { openJetbot } = await import('./open-jetbot');
    return openJetbot({
      parameters,
      model: { ...model, ...modelOverrides(parameters) },
      clock,
      log,
    });
  }
  if (!parameters.get('sim')) {
    const { systemPorts } = await import('../serial');
    return { base: await openWaveshare({ parameters, ports: systemPorts, clock, log }) };
  }

  const { Esp32Board } = await import('../sim/esp32/board');
  const { simulatedPorts, SIMULATED_PORT } = await import('./simulated-ports');
  const { simulatedBoard } = await import('./simulated-board');
  const board = new Esp32Board({ ...simulatedBoard(parameters), clock, booted: true });
  const ports = simulatedPorts(board);
  return {
    base: await openWaveshare({ parameters, ports, port: SIMULATED_PORT, clock, log }),
    truePose: () => board.truth.pose,
    trueAim: () => board.truth.gimbal,
  };
}
