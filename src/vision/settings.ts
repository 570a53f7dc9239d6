import type { Parameters } from '../config/parameter';
import { DETECTOR_PARAMETERS } from '../config/table/vision';
import type { Settings } from './detection';

/** The detectors' parameters as plain data, which can go to another process. */
export function settingsOf(parameters: Parameters<typeof DETECTOR_PARAMETERS>): Settings {
  const names = Object.keys(DETECTOR_PARAMETERS) as (keyof Settings)[];
  return Object.fromEntries(names.map((name) => [name, parameters.get(name)])) as Settings;
}
