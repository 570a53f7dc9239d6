import type { ParameterTable } from '../parameter';

export const SAFETY_PARAMETERS = {
  'battery.stop_voltage': {
    type: 'double',
    default: 0,
    min: 0,
    max: 13,
    unit: 'V',
    live: true,
    description: 'Refuse to drive under this. 0 is off.',
  },
  'limits.tilt': {
    type: 'double',
    default: 1.05,
    min: 0,
    max: 3.2,
    unit: 'rad',
    live: true,
    description: 'Leaning further counts as tipped over, and latches the emergency stop. 0 is off.',
  },
  state_folder: {
    type: 'string',
    default: 'auto',
    description:
      'Where what must outlast the process is kept, such as a latched emergency stop. `auto` is a folder for this node under `~/.local/state/ugv-base`; `none` keeps nothing.',
  },
} as const satisfies ParameterTable;
