import type { EventEmitter } from 'node:events';
import type { Child } from '../child';
import { launch, type Stage } from '../gstreamer';
import { MultipartReader } from './multipart';

export interface Size {
  width: number;
  height: number;
}

export interface Picture {
  jpeg: Buffer;
  /** When it reached the node, in seconds since 1970. For stamps only, since the date can jump. */
  date: number;
  /** The same moment on the monotonic clock, in seconds. */
  time: number;
}

export interface PictureSource extends EventEmitter<{ picture: [Picture] }> {
  /** Why no pictures come; nothing while they do. */
  readonly problem: string | undefined;
  /** Whether `problem` is a fault, rather than a start. */
  readonly failed: boolean;
  readonly restarts: number;
  close(): Promise<void>;
}

/** Runs a pipeline, and hands on each buffer of its last stage whole. */
export function streamBuffers(stages: readonly Stage[], onBuffer: (data: Buffer) => void): Child {
  const child = launch([...stages, 'multipartmux']);
  const reader = new MultipartReader(onBuffer);
  child.output.on('data', (chunk: Buffer) => reader.push(chunk));
  return child;
}
