/** Something that vision cannot do. The message names the cause and the cure. */
export class VisionFault extends Error {
  readonly exitCode = 1;
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message.trim() : String(error);
}
