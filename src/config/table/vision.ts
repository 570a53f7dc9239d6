import { COLOUR_NAMES, parseColour } from '../colour';
import type { ParameterTable } from '../parameter';
import { closest } from '../suggest';
import { ROS_PARAMETERS } from './ros';

export const TASKS = [
  'motion',
  'colour',
  'line',
  'faces',
  'objects',
  'hands',
  'pose',
  'tags',
] as const;
export type Task = (typeof TASKS)[number];

export function isTask(name: string): name is Task {
  return (TASKS as readonly string[]).includes(name);
}

/** What is wrong with a list of tasks. `none` is accepted, since ROS cannot send an empty list. */
export function checkTasks(names: readonly string[]): string | undefined {
  const unknown = names.find((name) => name !== 'none' && !isTask(name));
  if (unknown === undefined) return undefined;
  const meant = closest(unknown, TASKS);
  const cure = meant ? `did you mean ${meant}? Choose` : 'choose';
  return `${JSON.stringify(unknown)} is no task; ${cure} from ${TASKS.join(', ')}`;
}

const SWITCH = { type: 'bool', default: false, live: true } as const;
const SCORE = { type: 'double', min: 0.01, max: 0.99, live: true } as const;
const AREA = { type: 'double', min: 0, max: 1, live: true } as const;
const METRES = { type: 'double', unit: 'm', live: true } as const;
const SECONDS = { type: 'double', unit: 's', live: true } as const;
const COLOUR = {
  type: 'string',
  live: true,
  check: (text: string) =>
    parseColour(text)
      ? undefined
      : `use one of ${Object.keys(COLOUR_NAMES).join(', ')}, or six hexadecimal digits, as in ff8000`,
} as const;
const TOLERANCE = {
  type: 'double',
  default: 20,
  min: 1,
  max: 90,
  unit: '°',
  live: true,
  description: 'How far the hue may be from that colour.',
} as const;
const REACTION = {
  type: 'string',
  default: 'none',
  choices: ['none', 'photo', 'record'],
  live: true,
} as const;

/** What the detectors go by, in the node and in `ugv detect`. */
export const DETECTOR_PARAMETERS = {
  'vision.download': {
    type: 'bool',
    default: true,
    description: "Install a task's network and ONNX Runtime when the task is first used.",
  },
  'vision.motion.threshold': {
    type: 'integer',
    default: 12,
    min: 1,
    max: 255,
    live: true,
    description: 'The change of brightness, out of 255, that counts as motion.',
  },
  'vision.motion.min_area': {
    ...AREA,
    default: 0.0015,
    description: 'The share of the picture that a moving region must cover.',
  },
  'vision.colour.target': {
    ...COLOUR,
    default: 'blue',
    description: `The colour to find: ${Object.keys(COLOUR_NAMES).join(', ')}, or RGB as in \`ff8000\`.`,
  },
  'vision.colour.tolerance': TOLERANCE,
  'vision.colour.min_area': {
    ...AREA,
    default: 0.0003,
    description: 'The share of the picture that a patch must cover.',
  },
  'vision.line.colour': {
    ...COLOUR,
    default: 'yellow',
    description: "The line's colour, likewise.",
  },
  'vision.line.tolerance': TOLERANCE,
  'vision.faces.min_score': { ...SCORE, default: 0.5, description: 'The least score of a face.' },
  'vision.objects.min_score': {
    ...SCORE,
    default: 0.4,
    description: 'The least score of an object.',
  },
  'vision.objects.model': {
    type: 'string',
    default: '',
    description: 'A YOLO detector of your own, as an ONNX file. Empty is NanoDet.',
  },
  'vision.objects.classes': {
    type: 'string_array',
    default: [],
    description:
      "That detector's class names. Empty takes those in the file, else COCO's or numbers.",
  },
  'vision.tags.size': {
    ...METRES,
    default: 0.08,
    min: 0.001,
    max: 10,
    description: "The side of a tag's black square.",
  },
  'vision.tags.decimation': {
    type: 'integer',
    default: 2,
    min: 1,
    max: 4,
    live: true,
    description: 'Tags are sought on a picture this many times smaller. 1 finds the smallest.',
  },
} as const satisfies ParameterTable;

/** The one table of the `ugv_vision` node. */
export const VISION_PARAMETERS = {
  'vision.enabled': {
    type: 'bool',
    default: false,
    description:
      '`ugv up`, the service and the launch file start this node. Unless it is given, they do so when there is a task.',
  },
  'vision.tasks': {
    type: 'string_array',
    default: [],
    live: true,
    check: checkTasks,
    description: `Of ${TASKS.map((task) => `\`${task}\``).join(', ')}. Following and reactions add their own.`,
  },
  'vision.follow': {
    type: 'string',
    default: 'none',
    choices: ['none', 'colour', 'line', 'faces', 'objects', 'hands', 'pose', 'tags'],
    live: true,
    description: 'The task whose target the gimbal follows.',
  },
  'vision.drive': {
    ...SWITCH,
    description:
      'The base follows too, or drives along the line. An emergency stop switches it off.',
  },
  'vision.target': {
    type: 'string',
    default: '',
    live: true,
    description: "The object's name or the tag's number to follow. Empty is `person`, or any tag.",
  },
  'vision.target_size': {
    ...METRES,
    default: 0,
    min: 0,
    max: 10,
    description:
      "The target's longer side, which gives its distance. 0 is the task's own estimate.",
  },
  'vision.distance': {
    ...METRES,
    default: 0.8,
    min: 0.2,
    max: 10,
    description: 'How far from the camera the target is kept.',
  },
  'vision.speed': {
    type: 'double',
    default: 0.2,
    min: 0.01,
    max: 1,
    unit: 'm/s',
    live: true,
    description: "The followers' top speed.",
  },
  'vision.timeout': {
    ...SECONDS,
    default: 0.3,
    min: 0.1,
    max: 2,
    description: 'The robot stops when the last picture of the target is this old.',
  },
  'vision.field_of_view': {
    type: 'double',
    default: 1.67,
    min: 0.1,
    max: 3,
    unit: 'rad',
    live: true,
    description:
      "Across the picture of a camera that is not calibrated. The default is Waveshare's.",
  },
  'vision.camera_tilt': {
    type: 'double',
    default: 0,
    min: -1.57,
    max: 1.57,
    unit: 'rad',
    live: true,
    description: 'Of a camera without a gimbal. Positive is up.',
  },
  'vision.camera_delay': {
    ...SECONDS,
    default: 0.04,
    min: 0,
    max: 0.5,
    description: 'How long before its stamp a picture was taken. Raise it if the gimbal swings.',
  },
  'vision.on_motion': { ...REACTION, description: 'What to save when something moves.' },
  'vision.on_face': { ...REACTION, description: 'What to save when a face is seen.' },
  'vision.gestures.lights': {
    ...SWITCH,
    description: 'Five fingers switch the lights on, one dims them, and a fist switches them off.',
  },
  'vision.gestures.photo': { ...SWITCH, description: 'Two fingers take a photo.' },
  'vision.gestures.hold': {
    ...SECONDS,
    default: 1,
    min: 0.2,
    max: 10,
    description: 'How long a gesture must be held.',
  },
  ...DETECTOR_PARAMETERS,
  ...ROS_PARAMETERS,
} as const satisfies ParameterTable;
