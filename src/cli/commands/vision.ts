import { Command } from 'commander';
import { VISION_PARAMETERS } from '../../config/table/vision';
import { VisionNode } from '../../vision/vision-node';
import { startWorkerProcess } from '../../vision/worker/start';
import { withParameters } from '../options';
import { runMediaNode } from '../run-media-node';
import { systemClock as clock } from '../system-clock';

const EXAMPLES = `
Example:
  ugv vision -p 'vision.tasks:=[faces, objects]'
  ugv vision -p vision.follow:=colour -p vision.colour.target:=red`;

export function createCommand(): Command {
  const command = new Command('vision')
    .description("Find things in the camera's pictures, and follow them or react to them.")
    .addHelpText('after', EXAMPLES);
  const read = withParameters(command, VISION_PARAMETERS, 'ugv_vision');
  return command.action(() =>
    runMediaNode(read(), (graph, parameters) => {
      const node = new VisionNode({ graph, parameters, clock }, startWorkerProcess);
      return () => node.close();
    }),
  );
}
