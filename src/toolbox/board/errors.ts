/** A tool's request that the board did not carry out as asked. */
export class BoardError extends Error {
  readonly exitCode = 1;
}

/** No board could be reached, or it stopped answering. */
export class LinkError extends Error {
  readonly exitCode = 3;
}
