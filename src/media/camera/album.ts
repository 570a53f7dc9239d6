import { once } from 'node:events';
import type { CameraParameters } from '../../config/table/camera';
import type { Graph, Publisher } from '../../graph/graph';
import { MediaFault, messageOf } from '../fault';
import { OutputFolder } from '../folder';
import type { Picture, PictureSource, Size } from './picture';
import { Recording } from './recording';

const PICTURE_WAIT_MS = 10_000;

/** Snapshots, the time-lapse and recordings. Each request answers the file's path. */
export class Album {
  /** Why the time-lapse or the last recording failed, until something is saved again. */
  fault: string | undefined;
  recording: Recording | undefined;
  private readonly state: Publisher<{ data: boolean }>;
  private readonly folder: OutputFolder;
  /** Starts and stops take turns, so that two requests at once make one recording. */
  private switching: Promise<unknown> = Promise.resolve();
  private timelapseDue = -Infinity;
  private savingTimelapse: Promise<void> | undefined;

  constructor(
    private readonly capture: PictureSource,
    private readonly size: Size,
    private readonly parameters: CameraParameters,
    private readonly graph: Pick<Graph, 'log' | 'advertise'>,
  ) {
    this.state = graph.advertise('camera/recording', 'std_msgs/msg/Bool', { latched: true });
    this.state.publish({ data: false });
    this.folder = new OutputFolder(parameters.get('camera.folder'), 'camera.folder', () =>
      parameters.get('camera.min_free_space'),
    );
    parameters.onChange((names) => {
      if (names.includes('camera.timelapse_interval')) this.timelapseDue = -Infinity;
    });
    capture.on('picture', (picture) => {
      this.recording?.add(picture);
      this.advanceTimelapse(picture);
    });
  }

  async snapshot(): Promise<string> {
    const { jpeg } = await this.nextPicture();
    return this.save('snapshot', jpeg);
  }

  record(on: boolean): Promise<string> {
    const switched = this.switching.then(() => (on ? this.startRecording() : this.endRecording()));
    this.switching = switched.catch(() => undefined);
    return switched;
  }

  async close(): Promise<void> {
    await this.savingTimelapse;
    await this.record(false).catch((error: unknown) => this.report(messageOf(error)));
  }

  private async nextPicture(): Promise<Picture> {
    const { capture } = this;
    if (capture.failed) throw new MediaFault(capture.problem);
    try {
      const signal = AbortSignal.timeout(PICTURE_WAIT_MS);
      return ((await once(capture, 'picture', { signal })) as [Picture])[0];
    } catch {
      throw new MediaFault(capture.problem ?? 'The camera sent no picture. Try again.');
    }
  }

  private async save(kind: string, jpeg: Buffer): Promise<string> {
    const path = await this.folder.save(kind, 'jpg', jpeg);
    this.fault = undefined;
    return path;
  }

  private async startRecording(): Promise<string> {
    if (this.recording) return this.recording.path;
    const first = await this.nextPicture();
    const file = await this.folder.create('recording', 'mkv');
    this.recording = new Recording(file, this.folder, this.size, (fault) => {
      this.report(`The recording ${file.path} has ended. ${fault}`);
      // Finishing it fails for the cause that was just reported.
      if (this.recording?.path === file.path) this.endRecording().catch(() => undefined);
    });
    this.recording.add(first);
    this.state.publish({ data: true });
    this.fault = undefined;
    return file.path;
  }

  private async endRecording(): Promise<string> {
    const { recording } = this;
    if (!recording) return `Not recording. ${this.fault ?? ''}`.trim();
    this.recording = undefined;
    this.state.publish({ data: false });
    await recording.finish();
    return recording.path;
  }

  private advanceTimelapse(picture: Picture): void {
    const { time } = picture;
    const interval = this.parameters.get('camera.timelapse_interval');
    if (interval === 0 || time < this.timelapseDue || this.savingTimelapse) return;
    // It keeps its beat, but does not catch up after a gap.
    const onBeat = this.timelapseDue + interval;
    this.timelapseDue = onBeat > time ? onBeat : time + interval;
    this.savingTimelapse = this.save('timelapse', picture.jpeg)
      .catch((error: unknown) => this.report(`The time-lapse misses pictures. ${messageOf(error)}`))
      .then(() => (this.savingTimelapse = undefined));
  }

  private report(fault: string): void {
    if (!this.fault) this.graph.log('error', fault);
    this.fault = fault;
  }
}
