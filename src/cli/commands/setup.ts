import { spawnSync } from 'node:child_process';
import { Command } from 'commander';
import { projectFile } from '../../project';

const SCRIPT = projectFile('scripts/setup.mjs');

export function createCommand(): Command {
  return new Command('setup')
    .description(
      'Install the system packages that the driver lacks, with sudo where needed, and build what is stale: rclnodejs where ROS 2 is sourced, the embedded transport elsewhere.',
    )
    .option('--all', 'also the embedded transport beside ROS 2, and what camera and sound need')
    .option('--vision [TASK...]', 'also what vision needs, with the networks of these tasks')
    .addHelpText('after', '\nExample:\n  source /opt/ros/humble/setup.bash && ugv setup')
    .action(async ({ all, vision }: { all?: boolean; vision?: true | string[] }) => {
      const plans = all ? ['embedded', 'media'] : ['run'];
      if (all || vision) plans.push('pictures');
      const { status } = spawnSync(process.execPath, [SCRIPT, ...plans], { stdio: 'inherit' });
      if (status === 0 && Array.isArray(vision)) {
        await (await import('../set-up-vision')).installNetworks(vision);
      }
      if (status === 0) console.log('Ready. Try `ugv run --sim`.');
      process.exitCode = status ?? 1;
    });
}
