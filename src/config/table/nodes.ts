import type { ParameterTable } from '../parameter';
import { CAMERA_PARAMETERS } from './camera';
import { DRIVER_PARAMETERS } from './driver';
import { SOUND_PARAMETERS } from './sound';
import { VISION_PARAMETERS } from './vision';

/** The package's nodes. One parameter file may serve them all. */
export const NODES: readonly { name: string; command: string; table: ParameterTable }[] = [
  { name: 'ugv_base', command: 'ugv run', table: DRIVER_PARAMETERS },
  { name: 'ugv_camera', command: 'ugv camera', table: CAMERA_PARAMETERS },
  { name: 'ugv_sound', command: 'ugv sound', table: SOUND_PARAMETERS },
  { name: 'ugv_vision', command: 'ugv vision', table: VISION_PARAMETERS },
];
