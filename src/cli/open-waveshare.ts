import { Refusal, type Log } from '../base/base';
import { USUAL_BOOT_PAUSE } from '../base/waveshare/port/boot-watch';
import type { Mapping } from '../base/waveshare/feedback/mapping';
import type { BoardSettings } from '../base/waveshare/session/settings';
import { WaveshareBase } from '../base/waveshare/waveshare-base';
import type { Ports } from '../serial/wire';
import { ConfigError } from '../config/parameter';
import type { DriverParameters } from '../config/table/driver';
import type { Clock } from '../robot/clock';
import { loadMappings } from './load-mappings';
import { modelOverrides } from './model-overrides';

export interface WaveshareSetting {
  parameters: DriverParameters;
  ports: Ports;
  clock: Clock;
  log: Log;
  /** Its silence may then be a pause in its boot, and is waited out. */
  mayBeStarting?: boolean;
  /** Each in place of what the parameters name. */
  port?: string;
  mappings?: readonly Mapping[];
}

/** Checks the mapping files and `on_connect`. No port is opened before the base is started. */
export async function openWaveshare(setting: WaveshareSetting): Promise<WaveshareBase> {
  const { parameters, ports, clock, log } = setting;
  return new WaveshareBase({
    ports,
    clock,
    log,
    port: setting.port ?? parameters.get('port'),
    baudRate: parameters.get('baud_rate'),
    mappings: setting.mappings ?? loadMappings(parameters.get('msg_mappings')),
    settings: {
      model: parameters.get('model'),
      module: parameters.get('module'),
      overrides: modelOverrides(parameters),
      compensateSkid: parameters.get('wheels.compensate_skid'),
      reversed: parameters.get('wheels.reversed'),
      heartbeatTimeout: parameters.get('heartbeat_timeout'),
      feedbackRate: parameters.get('feedback_rate'),
      armMode: parameters.get('arm.mode'),
      listenSeconds: setting.mayBeStarting ? USUAL_BOOT_PAUSE : 0,
      onConnect: await checkOnConnect(parameters.get('on_connect')),
    },
  });
}

async function checkOnConnect(texts: readonly string[]): Promise<BoardSettings['onConnect']> {
  if (texts.length === 0) return [];
  const { checkNodeCommand } = await import('../base/waveshare/commands/check');
  return texts.map((text, index) => {
    try {
      const { line, spec } = checkNodeCommand(text);
      return { line, needs: spec.needs };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      throw new ConfigError(`on_connect, command ${index + 1}: ${error.message}`);
    }
  });
}
