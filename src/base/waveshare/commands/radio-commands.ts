import { RADIANS } from './servo-commands';
import { integer, matching, optional, SWITCH, TEXT, type CommandSpec, type Values } from './spec';

const MAC = matching(/^[\da-f]{2}(:[\da-f]{2}){5}$/i, 'a MAC address such as 02:00:00:00:00:01');
const SSID = matching(/^.{1,32}$/, 'a name of 1 to 32 characters');
const PASSWORD = matching(/^.{0,64}$/, 'up to 64 characters');
const WIFI_MODE = integer(0, 3);
const NETWORKS = { ap_ssid: SSID, ap_password: PASSWORD, sta_ssid: SSID, sta_password: PASSWORD };
const JOINS = { risks: ['passwords', 'blocks', 'flash'], instead: '`ugv wifi`' } as const;

// These save whatever the firmware's pointers into earlier commands now point at.
const SAVES = { risks: ['damage', 'flash'], instead: '`ugv wifi`' } as const;

const ANGLE = optional(RADIANS);
const MESSAGE = {
  dev: optional(integer(0, 255)),
  b: ANGLE,
  s: ANGLE,
  e: ANGLE,
  h: ANGLE,
  cmd: integer(0, 3),
  megs: optional(TEXT),
};

/** What the receiving board runs: cmd 0 sets its joints, 1 and 2 run `megs`, and 3 only prints. */
function carries({ cmd, megs = '', b = 0, s = 0, e = 0, h = 0 }: Values): string | undefined {
  if (cmd === 3) return undefined;
  if (cmd !== 0) return String(megs);
  return JSON.stringify({ T: 102, base: b, shoulder: s, elbow: e, hand: h, spd: 0, acc: 0 });
}

// prettier-ignore
export const RADIO_COMMANDS: readonly CommandSpec[] = [
  { T: 300, name: 'espnow-obey', purpose: 'Obey any ESP-NOW sender (1, as at boot) or only mac (0)',
    fields: { mode: SWITCH, mac: MAC } },
  { T: 301, name: 'espnow-mode', purpose: '0 off, 1 lead a group, 2 lead one, 3 follow',
    fields: { mode: integer(0, 3) } },
  { T: 302, name: 'mac', purpose: "Show the board's MAC address" },
  { T: 303, name: 'espnow-add', purpose: 'Add a peer', fields: { mac: MAC } },
  { T: 304, name: 'espnow-remove', purpose: 'Remove a peer', fields: { mac: MAC } },
  { T: 305, name: 'espnow-send-all', purpose: 'To all peers: cmd 0 joints, 1 or 2 JSON, 3 text',
    fields: MESSAGE, carries },
  { T: 306, name: 'espnow-send', purpose: 'The same, to one peer',
    fields: { mac: MAC, ...MESSAGE }, carries },

  { T: 401, name: 'wifi-boot-mode', purpose: 'Wi-Fi at boot: 0 off, 1 access point, 2 join, 3 both',
    fields: { cmd: WIFI_MODE }, ...SAVES, instead: '`ugv wifi mode`' },
  { T: 402, name: 'wifi-ap', purpose: 'Open an access point',
    fields: { ssid: SSID, password: PASSWORD }, risks: ['passwords'], instead: '`ugv wifi ap`' },
  { T: 403, name: 'wifi-join', purpose: 'Join a network',
    fields: { ssid: SSID, password: PASSWORD }, ...JOINS, instead: '`ugv wifi join`' },
  { T: 404, name: 'wifi-both', purpose: 'Open an access point and join a network',
    fields: NETWORKS, ...JOINS },
  { T: 405, name: 'wifi-info', purpose: 'Show the address, the networks and their passwords',
    risks: ['passwords'], instead: '`ugv wifi status`' },
  { T: 406, name: 'wifi-save', purpose: 'Save the present Wi-Fi settings', ...SAVES },
  // With mode last, the pointers that a T:404 left point at this one's texts, should its join fail.
  { T: 407, name: 'wifi-set', purpose: 'Set the boot mode and both networks, and save them',
    fields: { ...NETWORKS, mode: WIFI_MODE }, ...JOINS, risks: [...JOINS.risks, 'damage'] },
  { T: 408, name: 'wifi-leave', purpose: 'Leave the network; the access point stays up' },
];
