import type { CameraParameters } from '../../config/table/camera';
import type { Graph } from '../../graph/graph';
import { outcomeOf } from '../fault';
import { publishStatus, type Status } from '../../graph/status';
import { Album } from './album';
import { idealCameraInfo, loadCameraInfo } from './calibration';
import { Capture } from './capture';
import { SimulatedCapture, type Painter } from './simulated-capture';
import { CameraTopics } from './topics';

/** Starts the `ugv_camera` node, with a `painter` for the simulator. Answers what ends it. */
export function startCamera(
  graph: Graph,
  parameters: CameraParameters,
  painter?: Painter,
): () => Promise<void> {
  const size = { width: parameters.get('camera.width'), height: parameters.get('camera.height') };
  const cameraInfo = painter
    ? idealCameraInfo(size, painter.focalLength)
    : loadCameraInfo(parameters.get('camera.calibration_file'), size);
  const frame = `${parameters.get('frame_prefix')}camera_optical_frame`;
  const topics = new CameraTopics(graph, frame, cameraInfo);
  const capture = painter
    ? new SimulatedCapture(painter, parameters, graph)
    : new Capture(parameters, graph);
  const album = new Album(capture, size, parameters, graph);

  let pictures = 0;
  capture.on('picture', (picture) => {
    pictures++;
    topics.publish(picture);
  });
  graph.serve('camera/snapshot', 'std_srvs/srv/Trigger', () => outcomeOf(() => album.snapshot()));
  graph.serve('camera/record', 'std_srvs/srv/SetBool', ({ data }) =>
    outcomeOf(() => album.record(data)),
  );

  const endStatus = publishStatus(graph, 'camera', (): Status => {
    const values = { pictures, restarts: capture.restarts, recording: album.recording?.path ?? '' };
    const message = capture.problem ?? album.fault;
    if (!message) return { level: 'ok', message: 'Running', values };
    return { level: capture.failed ? 'error' : 'warn', message, values };
  });

  return async () => {
    endStatus();
    await capture.close();
    await Promise.all([topics.close(), album.close()]);
  };
}
