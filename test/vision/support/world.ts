import { toMessage } from '../../../src/graph/parameter-messages';
import type { Transform } from '../../../src/robot/description/transform';
import type { Domain } from '../../support/domain';
import { settings, startDriver } from '../../support/driver';
import { openProbe } from '../../support/probe';
import { startUgv, type Started } from '../../support/process';
import { transportEnv, type TransportName } from '../../support/ros';

/** The built driver, simulated camera and vision node, on real DDS. End it after use. */
export async function startWorld(
  transport: TransportName,
  domain: Domain,
  given: { driver?: object; camera?: object; vision?: object },
  env = {},
) {
  const driverSettings = settings({ module: 'pan_tilt', ...given.driver });
  const driver = await startDriver(transport, domain, ['--sim', ...driverSettings]);
  const programs: Started[] = [driver];
  const startNode = (name: string, values = {}) => {
    programs.push(
      startUgv([name, ...settings(values)], {
        env: { ...transportEnv(transport, domain), ...env },
      }),
    );
    return programs.at(-1)!;
  };
  const startCamera = () => startNode('camera', { 'camera.source': 'simulator', ...given.camera });
  const probe = openProbe(domain);
  return {
    ...{
      driver,
      probe,
      startCamera,
      camera: startCamera(),
      vision: startNode('vision', given.vision),
    },
    poses: probe.collect('simulator/camera_pose', 'geometry_msgs/msg/PoseStamped'),
    /** The node reads each value as it would from the command line. */
    async set(node: 'camera' | 'vision', values: Record<string, unknown>) {
      const parameters = Object.entries(values).map(([name, value]) => ({
        name,
        value: toMessage({ name, spec: { type: 'string', description: '' }, value: String(value) }),
      }));
      const service = `ugv_${node}/set_parameters_atomically`;
      const { result } = await probe.call(service, 'rcl_interfaces/srv/SetParametersAtomically', {
        parameters,
      });
      if (!result.successful) throw new Error(result.reason);
    },
    async end() {
      await Promise.all(programs.map((program) => program.end()));
      await probe.close();
    },
  };
}

export function transformOf({ pose }): Transform {
  return { translation: pose.position, rotation: pose.orientation };
}
