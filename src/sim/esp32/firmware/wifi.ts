import type { Commands, Core, Routine } from './core';
import type { Files } from './files';
import { parseCommand, type Command } from './json-in';
import { formatJson, type Fields } from './json-out';
import type { Screen } from './screen';
import { StringPool, type Pointer } from './string-pool';

const CONFIG_FILE = 'wifiConfig.json';
const AP_ADDRESS = '192.168.4.1';
/** From the range set aside for examples. */
const STATION_ADDRESS = '192.0.2.17';
const JOIN_TIME = 2;
const JOIN_TIMEOUT = 15;
const DOT_PERIOD = 0.5;

/** The firmware keeps no copy of what a command names. */
interface Network {
  ssid: Pointer;
  password: Pointer;
}

function lasting(ssid: string, password: string): Network {
  return { ssid: () => ssid, password: () => password };
}

interface Settings {
  bootMode: number;
  accessPoint: Network;
  station: Network;
}

function fieldsOf({ bootMode, station, accessPoint }: Settings): Fields {
  return {
    wifi_mode_on_boot: bootMode,
    sta_ssid: station.ssid(),
    sta_password: station.password(),
    ap_ssid: accessPoint.ssid(),
    ap_password: accessPoint.password(),
  };
}

/** The Wi-Fi commands, which print passwords freely. No real network is touched. */
export class Wifi {
  readonly pool = new StringPool();
  private bootMode = 1;
  private accessPoint = lasting('UGV', 'simulated');
  private station = lasting('none', 'none');
  /** The settings as last loaded or saved. T:405 shows these, not the present ones. */
  private stored: Settings | undefined;
  /** Without the file at boot, every join that works is saved. */
  private startedWithFile = false;
  private joined = false;

  readonly commands: Commands = {
    401: (command) => {
      this.bootMode = command.byte('cmd');
      this.save();
    },
    402: (command) => this.openAccessPoint(this.networkOf(command)),
    403: (command) => this.join(this.networkOf(command)),
    404: (command) => this.join(this.networkOf(command, 'sta_'), this.networkOf(command, 'ap_')),
    405: () => {
      const link = this.joined ? { ip: STATION_ADDRESS, rssi: -55 } : { ip: '0.0.0.0', rssi: 0 };
      this.core.write(formatJson({ ...(this.stored && fieldsOf(this.stored)), ...link }));
    },
    406: () => this.save(),
    407: (command) => this.configure(command),
    408: () => {
      this.joined = false;
      this.screen.status[1] = 'ST: OFF';
    },
  };

  constructor(
    private readonly core: Core,
    private readonly files: Files,
    private readonly screen: Screen,
  ) {}

  *start(): Routine {
    this.load();
    const mode = this.bootMode;
    if (mode === 0) this.core.info('wifi mode on boot: OFF');
    else if (mode === 1) this.openAccessPoint(this.accessPoint);
    else if (mode <= 3) yield* this.join(this.station, mode === 3 ? this.accessPoint : undefined);
  }

  private get settings(): Settings {
    const { bootMode, accessPoint, station } = this;
    return { bootMode, accessPoint, station };
  }

  private networkOf(command: Command, prefix = ''): Network {
    const pointer = (key: string): Pointer => this.pool.pointTo(command.text(prefix + key));
    return { ssid: pointer('ssid'), password: pointer('password') };
  }

  private load(): void {
    const [line] = this.files.lines(CONFIG_FILE) ?? [];
    if (line === undefined) {
      this.core.info(`cound not found ${CONFIG_FILE}.`);
      return;
    }
    this.core.info(`/${CONFIG_FILE} load succeed.`, line);
    this.startedWithFile = true;
    const config = parseCommand(line, Infinity);
    if (!config?.has('wifi_mode_on_boot')) return;
    this.bootMode = config.byte('wifi_mode_on_boot');
    this.station = lasting(config.text('sta_ssid'), config.text('sta_password'));
    this.accessPoint = lasting(config.text('ap_ssid'), config.text('ap_password'));
    this.stored = this.settings;
  }

  private save(): void {
    this.stored = this.settings;
    this.files.save(CONFIG_FILE, [], formatJson(fieldsOf(this.stored)));
    this.core.info(`/${CONFIG_FILE} created.`);
  }

  private *configure(command: Command): Routine {
    yield* this.join(this.networkOf(command, 'sta_'), this.networkOf(command, 'ap_'));
    this.bootMode = command.byte('mode');
    this.save();
  }

  private openAccessPoint(network: Network): void {
    this.accessPoint = network;
    this.joined = false;
    this.core.info('wifi mode on boot: AP', 'AP mode starts...');
    this.announceAccessPoint('');
    this.screen.status.splice(0, 2, `AP:${network.ssid()}`, 'ST: OFF');
  }

  private announceAccessPoint(prefix: string): void {
    const { ssid, password } = this.accessPoint;
    this.core.info(`${prefix}SSID: ${ssid()}`, `${prefix}Password: ${password()}`);
    this.core.info(`AP Address: ${AP_ADDRESS}`);
  }

  /** Blocks until it has joined or given up. It then falls back on the access point alone. */
  private *join(station: Network, accessPoint?: Network): Routine {
    const { core } = this;
    core.info(`wifi mode on boot: ${accessPoint ? 'AP+STA' : 'STA'}`);
    if (accessPoint) {
      this.accessPoint = accessPoint;
      core.info('AP/AP+STA mode starts...');
      this.announceAccessPoint('AP ');
    }
    core.info(`${accessPoint ? 'STA/AP+STA' : 'STA'} mode starts: connecting to ${station.ssid()}`);
    const admitted = core.hardware.networks.get(station.ssid()) === station.password();
    for (let waited = 0; waited < (admitted ? JOIN_TIME : JOIN_TIMEOUT); waited += DOT_PERIOD) {
      if (core.infoPrint === 1) core.write('.');
      yield* core.delay(DOT_PERIOD);
    }
    if (!admitted) {
      core.info('.', 'STA connection timeout.');
      this.openAccessPoint(this.accessPoint);
      return;
    }
    this.joined = true;
    this.station = station;
    core.info('STA connection succeed.', `IP: ${STATION_ADDRESS}`);
    const shown = accessPoint ? `AP:${accessPoint.ssid()}` : 'AP: OFF';
    this.screen.status.splice(0, 2, shown, `ST:${STATION_ADDRESS}`);
    if (this.startedWithFile) return;
    this.bootMode = 3;
    core.info('[default] wifi mode on boot: AP+STA');
    this.save();
  }
}
