import { existsSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Refusal, type Health } from '../../base/base';
import type { DriverParameters } from '../../config/table/driver';
import { findCamera } from '../../media/camera/find-camera';
import { MediaFault } from '../../media/fault';
import { HOST_ROOT } from '../../serial';
import { steadyName } from '../../serial/candidates';
import { note } from '../../toolbox/output';
import { shellWord } from '../../toolbox/shell';

/** A value of nothing leaves the line as a comment, for the owner to fill in. */
type Entry = [name: string, value: string | boolean | undefined, remark?: string];

/** Before the check-up, so that it is not made in vain. */
export function refuseToOverwrite(file: string): void {
  if (existsSync(file)) throw new Refusal(`${file} exists, and is kept. Name another file.`);
}

/** Writes a parameter file for what `ugv doctor` found. */
export function writeFound(file: string, checks: readonly Health[], given: DriverParameters): void {
  if (checks.some(({ name, level }) => name === 'port' && level === 'error')) {
    note(`${file} was not written, since no board was found.`);
    return;
  }
  const text = [
    '# Written by `ugv doctor` for what it found. Start with: ugv up --params-file THIS_FILE',
    ...section('ugv_base', driverEntries(checks, given)),
    ...section('ugv_camera', cameraEntries()),
    '',
  ].join('\n');
  try {
    writeFileSync(file, text, { flag: 'wx' });
  } catch (error) {
    throw new Refusal(`${file} could not be written (${(error as Error).message}).`);
  }
  note(`Wrote ${file}. Look it over, and start with \`ugv up --params-file ${shellWord(file)}\`.`);
}

function driverEntries(checks: readonly Health[], given: DriverParameters): Entry[] {
  const found = (check: string, key: string): string | undefined =>
    checks.find(({ name }) => name === check)?.values?.[key]?.toString();
  const entries: Entry[] = [];
  const model = given.get('model');
  if (model !== 'auto') entries.push(['model', model]);
  else if ((found('model', 'stored') ?? 'none') !== 'none') {
    entries.push(['model', found('model', 'stored'), 'as the board has it stored']);
  } else entries.push(['model', undefined, 'the board has none stored: name yours']);

  const port = found('port', 'path');
  if (port !== undefined) {
    const fitted = given.get('module') === 'auto' ? found('module', 'fitted') : given.get('module');
    // A module that is stored but silent may only lack power.
    const isDoubtful =
      fitted === 'unknown' || (fitted === 'none' && found('module', 'module') !== 'none');
    entries.push(['module', isDoubtful ? undefined : fitted], portEntry('port', port));
    // As in config/ugv_base.yaml. The node's own defaults would turn at half the rate.
    entries.push(
      ['wheels.follow_gyro', true, 'turn at the rate commanded, whatever the floor'],
      ['heartbeat_timeout', '0.2', 's that the board waits for a dead computer'],
    );
  }
  for (const name of ['jetbot.bus', 'jetbot.address', 'baud_rate'] as const) {
    if (given.isGiven(name)) entries.push([name, String(given.get(name))]);
  }
  const lidar = found('lidar', 'port');
  if (lidar !== undefined) entries.push(portEntry('lidar.port', lidar));
  const gamepad = found('gamepad', 'path');
  // Many a pad has another id in each of its modes.
  if (gamepad !== undefined) entries.push(['gamepad.device', 'auto', `now ${basename(gamepad)}`]);
  return entries;
}

function portEntry(name: string, path: string): Entry {
  const steady = steadyName(HOST_ROOT, path);
  return steady ? [name, steady] : [name, 'auto', `now ${path}, a name that may change`];
}

function cameraEntries(): Entry[] {
  try {
    const { source } = findCamera('auto', '', join(HOST_ROOT, 'sys/class/video4linux'));
    return [
      ['camera.enabled', true],
      ['camera.source', source],
    ];
  } catch (error) {
    if (!(error instanceof MediaFault)) throw error;
    return [];
  }
}

function section(node: string, entries: readonly Entry[]): string[] {
  const lines = entries.map(([name, value, remark]) => {
    const word =
      typeof value === 'string' && !/^[\w/.:-]+$/.test(value) ? JSON.stringify(value) : value;
    const setting = word === undefined ? `# ${name}:` : `${name}: ${String(word)}`;
    return `    ${setting}${remark ? ` # ${remark}` : ''}`;
  });
  return lines.length > 0 ? [`/**/${node}:`, '  ros__parameters:', ...lines] : [];
}
