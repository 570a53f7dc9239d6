import { EventEmitter } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import type { CameraParameters } from '../../config/table/camera';
import type { Graph } from '../../graph/graph';
import type { Child } from '../child';
import { messageOf } from '../fault';
import type { Stage } from '../gstreamer';
import { describeCamera, explainCaptureFault, refusesMode } from './capture-faults';
import { findCamera, type Camera, type RealSource } from './find-camera';
import { streamBuffers, type Picture, type PictureSource } from './picture';
import { pipelinesFor } from './pipelines';

const RETRY_MS = { first: 500, longest: 5000 };
/** The first start on a computer also builds GStreamer's plugin registry. */
const SECONDS_TO_START = 30;
const SECONDS_OF_STALL = 5;
const PIPELINE_PARAMETERS = ['camera.rate', 'camera.quality', 'camera.flip'];

/** Keeps a camera's pipeline running. */
export class Capture extends EventEmitter<{ picture: [Picture] }> implements PictureSource {
  problem: string | undefined = 'The camera is starting.';
  failed = false;
  restarts = 0;
  private child: Child | undefined;
  /** Aborted to end the current attempt without a fault. */
  private attempt = new AbortController();
  private retryMs = RETRY_MS.first;
  private closed = false;
  private readonly running: Promise<void>;

  constructor(
    private readonly parameters: CameraParameters,
    private readonly graph: Pick<Graph, 'log'>,
  ) {
    super();
    // Every snapshot that waits for a picture is a listener.
    this.setMaxListeners(0);
    parameters.onChange((names) => {
      if (names.some((name) => PIPELINE_PARAMETERS.includes(name))) this.interrupt();
    });
    this.running = this.keepRunning();
  }

  async close(): Promise<void> {
    this.closed = true;
    this.interrupt();
    await this.running;
  }

  private interrupt(): void {
    this.attempt.abort();
    void this.child?.stop();
  }

  private async keepRunning(): Promise<void> {
    while (!this.closed) {
      const { signal } = (this.attempt = new AbortController());
      const fault = await this.runCamera(signal).catch(messageOf);
      if (signal.aborted) continue;
      if (fault !== this.problem) this.graph.log('error', `${fault} Trying again.`);
      this.problem = fault;
      this.failed = true;
      await delay(this.retryMs, undefined, { signal }).catch(() => undefined);
      this.retryMs = Math.min(2 * this.retryMs, RETRY_MS.longest);
      this.restarts++;
    }
  }

  /** Answers why it ended. Looks for the camera anew, since one that is replugged may be renamed. */
  private async runCamera(signal: AbortSignal): Promise<string> {
    const { parameters } = this;
    const source = parameters.get('camera.source') as RealSource;
    const camera = findCamera(source, parameters.get('camera.device'));
    let complaint = '';
    for (const stages of pipelinesFor(camera, parameters)) {
      complaint = await this.runPipeline(camera, stages);
      if (signal.aborted || !refusesMode(complaint)) break;
    }
    return explainCaptureFault(complaint, camera);
  }

  private async runPipeline(camera: Camera, stages: Stage[]): Promise<string> {
    // Counted in ticks, so that a pause of this process is not taken for a stall of the camera.
    let secondsLeft = SECONDS_TO_START;
    const child = streamBuffers(stages, (jpeg) => {
      secondsLeft = SECONDS_OF_STALL;
      this.deliver(camera, jpeg);
    });
    this.child = child;
    const watchdog = setInterval(() => {
      if (--secondsLeft === 0) void child.stop();
    }, 1000);
    try {
      const { complaint } = await child.ended;
      return secondsLeft > 0 ? complaint : `no pictures came\n${complaint}`;
    } finally {
      clearInterval(watchdog);
      this.child = undefined;
    }
  }

  private deliver(camera: Camera, jpeg: Buffer): void {
    if (this.problem) this.graph.log('info', `${describeCamera(camera)} is running.`);
    this.problem = undefined;
    this.failed = false;
    this.retryMs = RETRY_MS.first;
    this.emit('picture', { jpeg, date: Date.now() / 1000, time: performance.now() / 1000 });
  }
}
