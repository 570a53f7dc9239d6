import { gainsProblem } from '../session/gains';
import { integer, MILLISECONDS, number, optional, SWITCH, TEXT, type CommandSpec } from './spec';
import type { Values } from './spec';

const DRIVES = { risks: ['wheels'], instead: 'the cmd_vel topic' } as const;
const FEEDBACK = { risks: ['driver'], instead: 'the feedback_rate parameter' } as const;
const CHATTER = { risks: ['driver'], instead: '`ugv send` while the driver is stopped' } as const;
// The current firmware writes all three axes into the X bias register.
const SPOILS_IMU = { risks: ['damage'], instead: 'the imu/calibrate service' } as const;

const SPEED = number(-2, 2);
const PWM = integer(-255, 255);
const GAIN = number(0, 100_000);
const LEVEL = integer(0, 255);
const MODULE = integer(0, 2);
const BIAS = optional(number(-(2 ** 31), 2 ** 31 - 1));
const BIASES = ['gx', 'gy', 'gz', 'ax', 'ay', 'az', 'cx', 'cy', 'cz', 'x', 'y', 'z'];

/** The firmware's own, in ms. */
const LONGEST_HEARTBEAT = 3000;

function heartbeatProblem({ cmd }: Values): string | undefined {
  if (Number(cmd) >= 0 && Number(cmd) <= LONGEST_HEARTBEAT) return undefined;
  return `The wheels would run on for too long once their commands end; cmd must be from 0 to ${LONGEST_HEARTBEAT}.`;
}

// prettier-ignore
export const CHASSIS_COMMANDS: readonly CommandSpec[] = [
  { T: 0, name: 'release-all', purpose: 'Stop the wheels and release every servo: an arm falls',
    risks: ['damage'], instead: 'the emergency_stop service' },
  { T: 999, name: 'clear-stop', purpose: 'Declared, but does nothing' },
  { T: 1, name: 'wheel-speed', purpose: 'Wheel speeds in m/s; 0.5 is full power in open loop',
    fields: { L: SPEED, R: SPEED }, ...DRIVES },
  { T: 11, name: 'wheel-pwm', purpose: 'Motor power', fields: { L: PWM, R: PWM }, ...DRIVES },
  { T: 13, name: 'twist', purpose: 'Speed in m/s and turn rate in rad/s',
    fields: { X: SPEED, Z: number(-32, 32) }, ...DRIVES },
  { T: 115, name: 'motors-off', purpose: 'Pull the motor pins low',
    risks: ['wheels'], instead: 'the emergency_stop service' },
  { T: 2, name: 'wheel-pid', purpose: 'Wheel gains, 20, 2000 and 0 at boot; L has no effect',
    fields: { P: GAIN, I: GAIN, D: GAIN, L: optional(GAIN) }, problem: gainsProblem },
  { T: 138, name: 'speed-ratio', purpose: "Scale each side's speed",
    fields: { L: number(0, 1), R: number(0, 1) } },
  { T: 139, name: 'speed-ratio-get', purpose: 'Show the speed ratio' },
  { T: 140, name: 'speed-ratio-save', purpose: 'Add the speed ratio to the boot mission',
    risks: ['flash'] },
  { T: 136, name: 'heartbeat', purpose: 'Stop the wheels this many ms after their last command',
    fields: { cmd: MILLISECONDS }, problem: heartbeatProblem,
    risks: ['driver'], instead: 'the heartbeat_timeout parameter' },

  { T: 3, name: 'oled', purpose: 'Write a line of the display',
    fields: { lineNum: integer(0, 3), Text: TEXT },
    risks: ['driver'], instead: 'the oled/set service' },
  { T: -3, name: 'oled-reset', purpose: 'Show the status screen',
    risks: ['driver'], instead: 'the oled/reset service' },
  { T: 132, name: 'lights', purpose: 'Chassis light (IO4) and head light (IO5)',
    fields: { IO4: LEVEL, IO5: LEVEL }, risks: ['driver'], instead: 'the lights/set service' },

  { T: 4, name: 'module', purpose: 'Module until the next boot: 0 none, 1 arm, 2 pan-tilt',
    fields: { cmd: MODULE }, risks: ['driver'], instead: 'the module parameter' },
  { T: 900, name: 'model', purpose: 'Model and module; a wrong model can reverse the wheels',
    fields: { main: integer(1, 3), module: MODULE },
    risks: ['driver', 'flash'], instead: 'the model and module parameters' },

  { T: 126, name: 'imu', purpose: 'Read the IMU; all zeros on the current ROS Driver firmware' },
  { T: 127, name: 'imu-calibrate', purpose: "Rewrite the IMU's biases", ...SPOILS_IMU },
  { T: 128, name: 'imu-offsets', purpose: "Show the IMU's offsets" },
  { T: 129, name: 'imu-bias', purpose: "Set the IMU's biases",
    fields: Object.fromEntries(BIASES.map((key) => [key, BIAS])), ...SPOILS_IMU },

  { T: 130, name: 'feedback', purpose: 'One feedback frame, if the interval has passed' },
  { T: 131, name: 'feedback-flow', purpose: 'Stream feedback',
    fields: { cmd: SWITCH }, ...FEEDBACK },
  { T: 142, name: 'feedback-interval', purpose: 'The least gap between frames, in ms',
    fields: { cmd: MILLISECONDS }, ...FEEDBACK },
  { T: 143, name: 'echo', purpose: 'Repeat each command', fields: { cmd: SWITCH }, ...CHATTER },
  { T: 605, name: 'info-print', purpose: 'Text replies: 0 off, 1 on, 2 also stream the arm',
    fields: { cmd: integer(0, 2) }, ...CHATTER },

  { T: 111, name: 'wait', purpose: 'Do nothing for this many ms', fields: { cmd: MILLISECONDS },
    risks: ['blocks'], instead: 'a step in `ugv mission upload`' },
  { T: 113, name: 'switch', purpose: 'Declared, but does nothing' },
  { T: 114, name: 'light', purpose: 'Declared, but does nothing' },
  { T: 600, name: 'reboot', purpose: 'Restart the board; a fitted arm then goes home',
    risks: ['driver'], instead: '`ugv send reboot`' },
  { T: 604, name: 'erase-nvs', purpose: "Erase the ESP32's own settings",
    risks: ['blocks', 'damage', 'flash'], instead: '`ugv send --force`' },
];
