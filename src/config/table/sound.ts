import type { Parameters, ParameterTable } from '../parameter';
import { ROS_PARAMETERS } from './ros';

/** The one table of the `ugv_sound` node. */
export const SOUND_PARAMETERS = {
  'sound.enabled': {
    type: 'bool',
    default: false,
    description: '`ugv up`, the service and the launch file start this node.',
  },
  'sound.volume': {
    type: 'double',
    default: 1,
    min: 0,
    max: 1,
    live: true,
    description: "Scales every sound, from the next one on. The system's mixer is left alone.",
  },
  'sound.voice': {
    type: 'string',
    default: 'en',
    live: true,
    check: (voice: string) =>
      /^\w[\w+/-]*$/.test(voice) ? undefined : 'use a name from `espeak-ng --voices`, as in en-us',
    description: 'An espeak-ng voice.',
  },
  'sound.speech_rate': {
    type: 'integer',
    default: 160,
    min: 80,
    max: 450,
    unit: 'words/min',
    live: true,
    description: 'How fast it speaks.',
  },
  'sound.folder': {
    type: 'string',
    default: '~/ugv/sounds',
    check: (folder: string) => (folder ? undefined : 'name a folder'),
    description: 'The only folder that `sound/play` reads.',
  },
  'sound.player': {
    type: 'string_array',
    default: ['aplay', '-q'],
    check: (command: readonly string[]) =>
      command[0] ? undefined : 'name a program and its arguments, as in [aplay, -q]',
    description: 'A program, with its arguments, that plays a WAV file from its standard input.',
  },
  'sound.output_folder': {
    type: 'string',
    default: '',
    description: 'If set, every sound is saved here as a WAV file and none is played.',
  },
  'sound.queue_length': {
    type: 'integer',
    default: 8,
    min: 1,
    max: 100,
    live: true,
    description: 'Sounds that may be playing or waiting. More are refused.',
  },
  'sound.low_battery': {
    type: 'double',
    default: 0.2,
    min: 0,
    max: 0.9,
    live: true,
    description: 'Warn at this charge, at half of it and at a quarter of it. 0 is never.',
  },
  'sound.low_battery_text': {
    type: 'string',
    default: 'Battery low. {percent} percent left.',
    live: true,
    check: (text: string) =>
      text.trim() ? undefined : 'give some words, or set sound.low_battery to 0',
    description: 'The spoken warning. `{percent}` becomes the charge.',
  },
  ...ROS_PARAMETERS,
} as const satisfies ParameterTable;

export type SoundParameters = Parameters<typeof SOUND_PARAMETERS>;
