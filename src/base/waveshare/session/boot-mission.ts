/** The values of a T:900. */
export interface StoredModel {
  main: number;
  module: number;
}

/** The command in a line of the board's commentary on a mission, unless it is no JSON. */
export function parseStep(line: string): Record<string, unknown> | undefined {
  try {
    return JSON.parse(/\{.*\}/.exec(line)?.[0] ?? '') as Record<string, unknown>;
  } catch {
    return undefined;
  }
}

export function listedStep(line: string): Record<string, unknown> | undefined {
  return line.startsWith('[StepNum: ') ? parseStep(line) : undefined;
}

/** The last step with this T in a T:602 listing, which is the one that holds after a boot. */
export function storedStep(
  listing: readonly string[],
  type: number,
): Record<string, unknown> | undefined {
  return listing.map(listedStep).findLast((step) => Number(step?.T) === type);
}

export function storedModel(listing: readonly string[]): StoredModel | undefined {
  const { main, module = 0 } = storedStep(listing, 900) ?? {};
  return typeof main === 'number' && typeof module === 'number' ? { main, module } : undefined;
}

const BOOT_TEXT = new RegExp(
  [
    ...['^ets [A-Z][a-z]{2} ', 'rst:0x', '^entry 0x', '^Brownout detector', 'Guru Meditation'],
    ...['^Initialization of the sensor', '^Trying again', '^DMP enabled', '^[Qq]mi8658'],
    ...['^Position your ICM', '^Initialize (LittleFS|the pins)', '^Power up the servos'],
    ...['^ServoCtrl init', '^Bus servos status check', '^WiFi init', '^Server Starts'],
    '^UGV started',
  ].join('|'),
);

/** A line that the chip or the firmware prints only while it starts. */
export function isBootText(line: string): boolean {
  return BOOT_TEXT.test(line);
}

/** Any byte sent before this line cancels the boot mission, and with it the stored model. */
export function isEndOfMission(line: string): boolean {
  return line.startsWith('[missionPlay ');
}
