import type { Base, Log } from '../base/base';
import { GuardianProcess, type Guardian } from '../base/jetbot/guardian';
import { openI2c, type I2cDevice, type I2cPlace } from '../base/jetbot/i2c';
import { JetbotBase } from '../base/jetbot/jetbot-base';
import { ConfigError } from '../config/parameter';
import type { DriverParameters } from '../config/table/driver';
import type { Clock } from '../robot/clock';
import type { Pose2D } from '../robot/geometry';
import type { RobotModel } from '../robot/models';

interface JetbotSetup {
  parameters: DriverParameters;
  model: RobotModel;
  clock: Clock;
  log: Log;
}

interface Hardware {
  device: I2cDevice;
  guardian: Guardian;
  openPanel: (place: I2cPlace, height: number) => I2cDevice;
  truePose?: () => Pose2D;
  setWalls?: (touches: (pose: Pose2D) => boolean) => void;
}

const PANEL_HEIGHTS = { '128x32': 32, '128x64': 64, none: undefined } as const;

/** A simulated board dies with the driver, so it needs no process to guard it. */
const NO_GUARDIAN_NEEDED: Guardian = {
  ready: true,
  fault: undefined,
  beat: () => undefined,
  close: () => Promise.resolve(),
};

async function simulate(place: I2cPlace, model: RobotModel, clock: Clock): Promise<Hardware> {
  const { SimulatedStm8 } = await import('../sim/jetbot/stm8');
  const { SimulatedSsd1306 } = await import('../sim/jetbot/ssd1306');
  const device = new SimulatedStm8(place, model, clock);
  return {
    device,
    guardian: NO_GUARDIAN_NEEDED,
    openPanel: (panelPlace, height) => new SimulatedSsd1306(panelPlace, height),
    truePose: () => device.pose(),
    setWalls: (touches) => (device.obstructed = touches),
  };
}

/** The JetBot-mini's base, not yet started. `truePose` and `setWalls` come with `sim`. */
export async function openJetbot(
  setup: JetbotSetup,
): Promise<{ base: Base } & Pick<Hardware, 'truePose' | 'setWalls'>> {
  const { parameters, clock, log } = setup;
  const model = {
    ...setup.model,
    wheelDiameter: parameters.get('jetbot.wheel_diameter'),
    track: parameters.get('jetbot.track'),
  };
  const heartbeatTimeout = parameters.get('heartbeat_timeout');
  const place = { bus: parameters.get('jetbot.bus'), address: parameters.get('jetbot.address') };
  const { device, guardian, openPanel, truePose, setWalls }: Hardware = parameters.get('sim')
    ? await simulate(place, model, clock)
    : {
        device: openI2c(place),
        guardian: new GuardianProcess(place, heartbeatTimeout),
        openPanel: openI2c,
      };
  if (truePose) log.info('The JetBot-mini is simulated, and no I2C bus is opened.');

  const height = PANEL_HEIGHTS[parameters.get('jetbot.display')];
  const panelPlace = {
    bus: parameters.get('jetbot.display_bus'),
    address: parameters.get('jetbot.display_address'),
  };
  if (height && panelPlace.bus === place.bus && panelPlace.address === place.address) {
    throw new ConfigError(
      'The display and the motor board have the same bus and address, so pictures would be sent to the motors. Change jetbot.display_bus or jetbot.display_address.',
    );
  }
  const base = new JetbotBase({
    model,
    device,
    guardian,
    heartbeatTimeout,
    panel: height && { device: openPanel(panelPlace, height), height },
    trim: () => ({
      left: parameters.get('jetbot.trim_left'),
      right: parameters.get('jetbot.trim_right'),
    }),
    clock,
    log,
  });
  return { base, truePose, setWalls };
}
