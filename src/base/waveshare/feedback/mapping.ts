import { QUANTITIES } from './quantities';
import { Setting, type Locate } from './setting';

export const MAPPING_VERSION = 1;

export const FAMILIES = ['ros', 'general'] as const;
/** The two firmware families obey drive commands differently. */
export type Family = (typeof FAMILIES)[number];

/** One way for a T:1001 frame to be of a dialect. All of its conditions must hold. */
export interface Recognition {
  has: string[];
  lacks: string[];
  order: string[];
  above: [string, number][];
  below: [string, number][];
}

export interface Field {
  key: string;
  /** Its place in QUANTITIES. */
  quantity: number;
  /** Scale and sign in one. */
  factor: number;
  offset: number;
  when: string | undefined;
  unless: string | undefined;
  unread: number | undefined;
}

/** A feedback dialect, as one file of msg_mappings/ describes it. */
export interface Mapping {
  name: string;
  family: Family;
  /** The T:900 `main` that this firmware starts with. */
  defaultMain: number;
  pollImu: boolean;
  imuSquelched: boolean;
  imuSmoothed: boolean;
  travelResolution: number;
  recognise: Recognition[];
  /** By T. */
  frames: Map<number, Field[]>;
}

export const FEEDBACK_FRAME = 1001;

/** Checks a mapping file's content. Throws a MappingError that names the place and the cure. */
export function parseMapping(content: unknown, locate: Locate): Mapping {
  const file = new Setting(content, [], locate);
  const version = file.at('version');
  if (version.number() !== MAPPING_VERSION) {
    version.fail(`this driver reads version ${MAPPING_VERSION}; update it, or write that version`);
  }
  file.allowOnly([
    ...['version', 'name', 'family', 'default_main', 'poll_imu', 'imu_squelched'],
    ...['imu_smoothed', 'travel_resolution', 'recognise', 'frames'],
  ]);
  const frames = new Map<number, Field[]>();
  for (const [type, fields] of file.at('frames').entries()) {
    if (!/^\d+$/.test(type)) fields.fail('name each frame by its T, as in 1001');
    frames.set(Number(type), fields.list().map(parseField));
  }
  if (!frames.has(FEEDBACK_FRAME)) file.at('frames').fail('add the fields of frame 1001');
  return {
    name: file.at('name').text(),
    family: file.at('family').oneOf(FAMILIES),
    defaultMain: file.optional('default_main')?.oneOf([1, 2, 3]) ?? 2,
    pollImu: file.optional('poll_imu')?.oneOf([true, false]) ?? false,
    imuSquelched: file.optional('imu_squelched')?.oneOf([true, false]) ?? false,
    imuSmoothed: file.optional('imu_smoothed')?.oneOf([true, false]) ?? false,
    travelResolution: file.optional('travel_resolution')?.positive() ?? 0.0004,
    recognise: file.at('recognise').list().map(parseRecognition),
    frames,
  };
}

function parseRecognition(rule: Setting): Recognition {
  rule.allowOnly(['has', 'lacks', 'order', 'above', 'below']);
  const keys = (list: Setting | undefined): string[] => list?.list().map((key) => key.text()) ?? [];
  const bounds = (table: Setting | undefined): [string, number][] =>
    table?.entries().map(([key, bound]) => [key, bound.number()]) ?? [];
  return {
    has: keys(rule.at('has')),
    lacks: keys(rule.optional('lacks')),
    order: keys(rule.optional('order')),
    above: bounds(rule.optional('above')),
    below: bounds(rule.optional('below')),
  };
}

function parseField(field: Setting): Field {
  field.allowOnly(['key', 'quantity', 'scale', 'sign', 'offset', 'when', 'unless', 'unread']);
  const scale = field.optional('scale')?.positive() ?? 1;
  return {
    key: field.at('key').text(),
    quantity: QUANTITIES.indexOf(field.at('quantity').oneOf(QUANTITIES)),
    factor: scale * (field.optional('sign')?.oneOf([1, -1]) ?? 1),
    offset: field.optional('offset')?.number() ?? 0,
    when: field.optional('when')?.text(),
    unless: field.optional('unless')?.text(),
    unread: field.optional('unread')?.number(),
  };
}
