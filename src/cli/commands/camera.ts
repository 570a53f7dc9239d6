import { Command } from 'commander';
import { CAMERA_PARAMETERS } from '../../config/table/camera';
import { startCamera } from '../../media/camera/camera-node';
import { withParameters } from '../options';
import { runMediaNode } from '../run-media-node';

export function createCommand(): Command {
  const command = new Command('camera')
    .description("Publish the camera's pictures, and save snapshots and recordings.")
    .addHelpText('after', '\nExample:\n  ugv camera -p camera.flip:=rotate_180');
  const read = withParameters(command, CAMERA_PARAMETERS, 'ugv_camera');
  return command.action(async () => {
    const options = read();
    const { parameters } = options;
    const isSimulated = parameters.get('camera.source') === 'simulator';
    const painter = isSimulated
      ? (await import('../simulated-camera')).createPainter(parameters)
      : undefined;
    await runMediaNode(options, (graph) => startCamera(graph, parameters, painter));
  });
}
