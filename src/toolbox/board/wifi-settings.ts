// The board's Wi-Fi settings, as its file and its replies have them.
import { BoardError } from './errors';
import { parseObject } from './replies';

export const WIFI_FILE = 'wifiConfig.json';
/** In the order of the firmware's numbers. */
export const WIFI_MODES = ['off', 'ap', 'station', 'both'] as const;
export type WifiMode = (typeof WIFI_MODES)[number];

export interface Network {
  ssid: string;
  password: string;
}

export interface WifiSettings {
  mode: WifiMode;
  accessPoint: Network;
  station: Network;
}

/** What the vendor publishes. A board without the file would tell them only by writing it. */
export const FACTORY_WIFI: WifiSettings = {
  mode: 'ap',
  accessPoint: { ssid: 'UGV', password: '12345678' },
  station: { ssid: 'none', password: 'none' },
};

export function joinsNetwork({ mode }: WifiSettings): boolean {
  return mode === 'station' || mode === 'both';
}

export function parseWifiSettings(text: string): WifiSettings | undefined {
  const json = parseObject(text);
  const mode = WIFI_MODES[Number(json.wifi_mode_on_boot)];
  const network = (prefix: string): Network => ({
    ssid: String(json[`${prefix}_ssid`]),
    password: String(json[`${prefix}_password`]),
  });
  return mode && { mode, accessPoint: network('ap'), station: network('sta') };
}

export function formatWifiSettings(settings: WifiSettings): string {
  const mode = WIFI_MODES.indexOf(settings.mode);
  return JSON.stringify({ wifi_mode_on_boot: mode, ...bothNetworks(settings) });
}

export function bothNetworks({ accessPoint, station }: WifiSettings): Record<string, string> {
  return {
    ap_ssid: accessPoint.ssid,
    ap_password: accessPoint.password,
    sta_ssid: station.ssid,
    sta_password: station.password,
  };
}

export interface Joined {
  ip: string;
  rssi: number;
}

/** From the reply to T:405, whose names and passwords are not to be trusted. */
export function parseJoined(replies: readonly string[]): Joined | undefined {
  // By pattern, since a broken password can make the reply invalid as JSON.
  const info = replies.findLast((line) => line.includes('"rssi":')) ?? '';
  const [, ip, rssi] = /"ip":"([\d.]+)","rssi":(-?\d+)\}$/.exec(info) ?? [];
  if (ip === undefined) throw new BoardError('The board did not report its Wi-Fi. Try again.');
  return ip === '0.0.0.0' || rssi === '0' ? undefined : { ip, rssi: Number(rssi) };
}
