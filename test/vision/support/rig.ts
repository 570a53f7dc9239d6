import { ParameterStore } from '../../../src/config/store';
import { VISION_PARAMETERS } from '../../../src/config/table/vision';
import { toStamp } from '../../../src/graph/messages';
import { idealCameraInfo } from '../../../src/media/camera/calibration';
import { cameraPose } from '../../../src/robot/camera-pose';
import { FOCAL_PER_WIDTH } from '../../../src/sim/camera/canvas';
import { ballAt } from '../../../src/sim/camera/props';
import { drawScene } from '../../../src/sim/camera/scene';
import { createImage, encodeJpeg } from '../../../src/vision/image/jpeg';
import { VisionNode } from '../../../src/vision/vision-node';
import { Inspector } from '../../../src/vision/worker/inspector';
import type { StartWorker } from '../../../src/vision/worker/protocol';
import { createRig } from '../../node/rig';
import { useCleanup } from '../../support/cleanup';
import { MemoryGraph } from '../../support/memory-graph';

const PICTURE = 'sensor_msgs/msg/CompressedImage';
const later = useCleanup();

/** The vision node alone, on a graph whose service calls are noted and succeed. */
export function startVision(clock, given: object, startWorker: StartWorker) {
  const calls: { name: string; request: any }[] = [];
  const graph = Object.assign(new MemoryGraph(), {
    async call(name, _type, request?): Promise<any> {
      calls.push({ name, request });
      return { success: true, message: '' };
    },
  });
  const parameters = new ParameterStore(VISION_PARAMETERS, given);
  const node = later(new VisionNode({ graph, parameters, clock }, startWorker));
  return {
    ...{ graph, parameters, node, calls },
    show(data: Uint8Array, date = clock.date()) {
      const header = { stamp: toStamp(date), frame_id: 'camera_optical_frame' };
      graph.send('camera/image_raw/compressed', PICTURE, { header, format: 'jpeg', data });
    },
    status: () => JSON.parse(graph.last('vision/status').data),
  };
}

/** The real detectors, in this process. */
export const inspectHere: StartWorker = (onReport) => {
  const inspector = new Inspector((report) => queueMicrotask(() => onReport(report)));
  return { send: (order) => void inspector.obey(order), stop() {} };
};

/** The driver, the simulated robot, its camera and the vision node, in simulated time. */
export async function createVisionRig(
  given: object,
  { board = {}, driver = {}, rate = 15, delay = 0.04, width = 320 } = {},
) {
  const rig = await createRig({ board: { module: 'pan_tilt', ...board }, parameters: driver });
  const { clock } = rig;
  const { truth } = rig.board;
  const vision = startVision(clock, given, inspectHere);
  const forward = (from: MemoryGraph, to: MemoryGraph, topic: string) => {
    for (const message of from.all(topic).splice(0)) {
      to.send(topic, from.advertised.get(topic)!.type, message);
    }
  };
  const sent: any[] = [];
  clock.every(0.01, () => {
    for (const topic of ['robot_info', 'emergency_stopped', 'odom', 'joint_states']) {
      forward(rig.graph, vision.graph, topic);
    }
    sent.push(...vision.graph.all('cmd_vel'));
    for (const topic of ['cmd_vel', 'gimbal_controller/joint_trajectory']) {
      forward(vision.graph, rig.graph, topic);
    }
  });

  const image = createImage(width, (width * 3) / 4);
  const world = {
    ball: (() => ballAt(0)) as (seconds: number) => ReturnType<typeof ballAt> | undefined,
    hasLine: true,
    camera: 'running' as 'running' | 'gone' | 'frozen',
  };
  const camera = () =>
    cameraPose(
      { model: rig.base.robot!.model, hasGimbal: Boolean(truth.gimbal) },
      truth.pose,
      truth.gimbal ?? { pan: 0, tilt: 0 },
    );
  const began = clock.now();
  let last: [Uint8Array, number];
  clock.every(1 / rate, () => {
    if (world.camera === 'frozen') vision.show(...last);
    if (world.camera !== 'running') return;
    drawScene(image, camera(), { ...world, ball: world.ball(clock.now() - began) });
    const jpeg = encodeJpeg(image, 80);
    const info = idealCameraInfo(image, FOCAL_PER_WIDTH * width);
    vision.graph.send('camera/camera_info', 'sensor_msgs/msg/CameraInfo', info);
    clock.after(delay, () => vision.show(...(last = [jpeg, clock.date()])));
  });

  return {
    ...{ rig, vision, truth, world, camera, sent },
    ball: () => world.ball(clock.now() - began)!,
    /** The most that `measure` answers over so many seconds. */
    async worst(seconds: number, measure: () => number) {
      let worst = 0;
      for (let step = 0; step < seconds * 20; step++) {
        await rig.run(0.05);
        worst = Math.max(worst, measure());
      }
      return worst;
    },
  };
}
