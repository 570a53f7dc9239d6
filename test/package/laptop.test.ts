import { existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { useCleanup } from '../support/cleanup';
import { COLCON_BUILD_MS, colconBuild } from '../support/colcon';
import { useDomain } from '../support/domain';
import { startDriver } from '../support/driver';
import { describeWithRos, ros2, ROS_ENV, sourced } from '../support/ros';
import { useScratchFolder } from '../support/scratch';

const domain = useDomain();
const later = useCleanup();
const scratch = useScratchFolder();

/** A PATH with every program but Node's. */
function pathWithoutNode() {
  const bin = scratch.path('bin');
  mkdirSync(bin);
  const seen = new Set(['node', 'nodejs', 'npm', 'npx']);
  for (const folder of ROS_ENV!.PATH!.split(':').filter(existsSync)) {
    for (const name of readdirSync(folder).filter((program) => !seen.has(program))) {
      seen.add(name);
      symlinkSync(join(folder, name), join(bin, name));
    }
  }
  return bin;
}

describeWithRos('a laptop without Node', () => {
  test(
    'builds the types and the launch files, calls a robot with them, and says how to get the driver',
    async () => {
      const install = scratch.path('install');
      await colconBuild(['--install-base', install], { ...ROS_ENV, PATH: pathWithoutNode() });
      const has = (path: string) => existsSync(join(install, 'ugv_base', path));
      expect(has('lib/node_modules')).toBe(false);
      expect(has('share/ugv_base/launch/rviz.launch.py')).toBe(true);
      expect(has('share/ugv_base/config/ugv_base.rviz')).toBe(true);

      const env = sourced(join(install, 'setup.bash'), ROS_ENV);
      later(await startDriver('embedded', domain, ['--sim']));
      const call = ['service', 'call', '/lights/set', 'ugv_base/srv/SetLights', '{head: 1}'];
      expect((await ros2(domain, call, env)).stdout).toContain('success=True');
      expect((await ros2(domain, ['run', 'ugv_base', 'ugv_base'], env)).stderr).toMatch(
        /^error: ugv_base was built without its driver.*colcon build/,
      );
    },
    COLCON_BUILD_MS,
  );
});
