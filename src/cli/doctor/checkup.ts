import type { Health } from '../../base/base';
import { openI2c } from '../../base/jetbot/i2c';
import { describePlace } from '../../base/jetbot/i2c-faults';
import { BoardFault, Stm8 } from '../../base/jetbot/stm8';
import { HOST_ROOT, systemPorts } from '../../serial';
import { readText } from '../../serial/host';
import { checkBoard } from '../../toolbox/doctor/board-checkup';
import { LinkError } from '../../toolbox/board/errors';
import { checkHost } from '../../toolbox/doctor/host-checkup';
import type { DriverParameters } from '../../config/table/driver';
import { ABSENT_BELOW_VOLTS } from '../../robot/battery';
import { chooseTransport } from '../open-graph';
import { describeBattery } from '../../toolbox/readings';
import { withBoard } from '../tool';

export async function checkWaveshare(parameters: DriverParameters): Promise<Health[]> {
  const port = parameters.get('port');
  const wishes = {
    model: parameters.get('model'),
    module: parameters.get('module'),
    reversed: parameters.get('wheels.reversed'),
    overrides: {},
    compensateSkid: false,
    onConnect: [],
  };
  const checks: Health[] = [];
  let paths = port === 'auto' ? systemPorts.candidates() : [port];
  try {
    await withBoard(
      parameters,
      async (terminal) => {
        const { path } = terminal;
        paths = [path];
        const message = `The board is on ${path}.`;
        checks.push({ name: 'port', level: 'ok', message, values: { path } });
        const { checks: found, voltage } = await checkBoard(terminal, wishes);
        checks.push(...found, ...checkBattery(voltage, parameters));
      },
      { evenIfDeaf: true },
    );
  } catch (error) {
    if (!(error instanceof LinkError)) throw error;
    const others = checks.length > 0 || port === 'auto' ? [] : systemPorts.candidates();
    const troubles = error.message.split('\n');
    if (others.length > 0) troubles.push(`\`port:=auto\` would try ${others.join(', ')}.`);
    checks.push(...troubles.map((message): Health => ({ name: 'port', level: 'error', message })));
  }
  return [...checkHost(HOST_ROOT, paths), ...checks];
}

export function checkJetbot(parameters: DriverParameters): Health[] {
  const unit = readText(HOST_ROOT, 'etc/systemd/system/ugv-base.service');
  const message =
    'ugv-base.service has KillMode=mixed, so a crash of the driver can leave the motors running. ' +
    'Run `ugv service --install` again.';
  const service: Health[] = /^KillMode=mixed/m.test(unit)
    ? [{ name: 'host', level: 'warn', message }]
    : [];
  return [...service, ...checkMotorBoard(parameters)];
}

function checkMotorBoard(parameters: DriverParameters): Health[] {
  const place = { bus: parameters.get('jetbot.bus'), address: parameters.get('jetbot.address') };
  const device = openI2c(place);
  try {
    const voltage = new Stm8(device).readVoltage();
    const message = `The motor board answers at ${describePlace(place)}.`;
    return [{ name: 'port', level: 'ok', message }, ...checkBattery(voltage, parameters)];
  } catch (error) {
    if (!(error instanceof BoardFault)) throw error;
    return [{ name: 'port', level: 'error', message: error.message }];
  } finally {
    device.close();
  }
}

/** A warning at worst: the toolbox itself needs no transport. */
export function checkTransport(parameters: DriverParameters): Health {
  const { name, problem } = chooseTransport(parameters);
  const message = problem ?? `The driver would run on the ${name} transport.`;
  return {
    name: 'transport',
    level: problem ? 'warn' : 'ok',
    message,
    values: { transport: name },
  };
}

function checkBattery(voltage: number | undefined, parameters: DriverParameters): Health[] {
  if (voltage === undefined) return [];
  const say = (level: Health['level'], advice = ''): Health[] => {
    const message = `${describeBattery(voltage)}. ${advice}`.trim();
    return [{ name: 'battery', level, message, values: { voltage } }];
  };
  if (voltage < ABSENT_BELOW_VOLTS) return say('error', 'The motors have no power: switch it on.');
  if (voltage < parameters.get('battery.critical_voltage')) return say('error', 'Charge it now.');
  if (voltage < parameters.get('battery.low_voltage')) return say('warn', 'Charge it soon.');
  return say('ok');
}
