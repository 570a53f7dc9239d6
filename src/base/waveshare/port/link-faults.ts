// Why a port that opened is of no use, each with its cure.

export type LinkFaultKind =
  | 'silent'
  | 'echo_only'
  | 'foreign'
  | 'lone_arm'
  | 'garbled'
  | 'unknown_dialect'
  | 'stuck_booting'
  | 'went_silent'
  | 'lost';

export interface LinkFault {
  kind: LinkFaultKind;
  /** The keys of an unknown dialect, or why the port was lost. */
  detail?: string;
}

export function secondReaderMessage(path: string, others: readonly string[]): string {
  const who = others.length > 0 ? others.join(', ') : 'another program';
  const find = others.length > 0 ? '' : ` ("sudo fuser -v ${path}" names it)`;
  return (
    `Lines from ${path} arrive torn, as they do with a second reader: ${who} seems to be ` +
    `reading the port too. Stop it${find}; the vendor's app starts at boot. Otherwise check the cable.`
  );
}

export function receiveOnlyMessage(path: string): string {
  return (
    `${path} is receive-only: feedback arrives, but the board does not answer commands. ` +
    "Check the wire from this computer's TX to the board's RX, or use the board's USB port."
  );
}

export const NO_PORT_MESSAGE =
  'Found no serial port to try. Plug the board in or enable the UART (raspi-config on a Pi), ' +
  'name a port with -p port:=/dev/NAME, or try the simulator with -p sim:=true.';

export function describeFault(path: string, { kind, detail = '' }: LinkFault): string {
  switch (kind) {
    case 'silent':
      return `Nothing answers on ${path}. Switch the robot on, and check the cable and the "port" parameter.`;
    case 'echo_only':
      return (
        `${path} only echoes what is sent, so no board is listening. Turn off the serial console ` +
        'on it, and check that it is the UART on the header (/dev/ttyAMA0 on a Pi 5).'
      );
    case 'foreign':
      return (
        `${path} streams something other than the board's feedback, perhaps a lidar. ` +
        'Set "port" to the board\'s port, or correct "baud_rate".'
      );
    case 'lone_arm':
      return (
        `${path} is a stand-alone RoArm, not the robot's base, so it is left alone. ` +
        'Switch the base on, or set "port" to its port.'
      );
    case 'garbled':
      return secondReaderMessage(path, []);
    case 'unknown_dialect':
      return (
        `${path} sends feedback that no mapping recognises (keys: ${detail}). ` +
        'Describe it in a mapping file, and name that in the "msg_mappings" parameter.'
      );
    case 'stuck_booting':
      return (
        `The board on ${path} does not finish starting. Charge the battery and switch the robot ` +
        'off and on. Firmware that finds no IMU waits for it for ever.'
      );
    case 'went_silent':
      return `The board on ${path} went silent. Check its power and the cable. Reconnecting.`;
    case 'lost':
      return `Lost ${path} (${detail}). Check the cable. Reconnecting.`;
  }
}
