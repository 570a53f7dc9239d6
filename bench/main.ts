// `npm run bench -- --help`
import { spawnSync } from 'node:child_process';
import { Command } from 'commander';
import { openGraph } from '../src/cli/open-graph';
import { ParameterStore } from '../src/config/store';
import { ROS_PARAMETERS } from '../src/config/table/ros';
import type { Graph } from '../src/graph/graph';
import { bundled } from '../test/support/bundled';
import { claimDomain } from '../test/support/domain';
import { ROS_ENV } from '../test/support/ros';
import { compare, load } from './compare';
import type { Driver } from './drivers';
import { measureGoals } from './goals';
import { compareLidar, measureGuard } from './lidar';
import { measureOdometry } from './odometry';
import { SEEDS } from './seeds';
import { soak } from './soak';
import { measureTurning } from './turning';
import { measureVision } from './vision';
import { measureFollowing, measureVisionLoad } from './vision-robot';
import { measureWholeRobot } from './whole-robot';

function addPeer(text: string, peers: Driver[]): Driver[] {
  const [, name, command] =
    /^(\w+)=(.+)$/s.exec(text) ?? program.error('error: write a peer as NAME=COMMAND');
  return [...peers, { name, command }];
}

function positive(text: string): number {
  return Number(text) > 0 ? Number(text) : program.error(`error: ${text} is not a number above 0`);
}

async function withProbe(work: (probe: Graph) => Promise<void>): Promise<void> {
  Object.assign(process.env, (await claimDomain()).env);
  const identity = { name: 'bench', namespace: '/', remaps: [], logLevel: 'warn' as const };
  const probe = await openGraph(identity, new ParameterStore(ROS_PARAMETERS));
  await work(probe).finally(() => probe.close());
}

const program: Command = new Command('npm run bench --').description(
  'Every measurement stays on loopback.',
);
const timed = (name: string, isDefault = false): Command =>
  program
    .command(name, { isDefault })
    .option('--seconds <S>', 'the length of each measurement', positive, 12)
    .option('--read-all', 'subscribe to every periodic topic, and not only to the Imu', false);

timed('compare', true)
  .description('latency, CPU, memory and start-up, with ratios to the first peer')
  .option('--peer <NAME=COMMAND>', 'another driver: a shell command that opens $PORT', addPeer, [])
  .option('--rounds <N>', 'turns for each driver', positive, 7)
  .option('--age <MINUTES>', 'first play so much traffic to each driver, in a hurry', positive)
  .action(({ peer, rounds, ...options }) =>
    withProbe((probe) => compare(probe, peer, rounds, { ...options, frameRate: 20 })),
  );
program
  .command('robot')
  .description('`ugv up` with a lidar, a camera and a dashboard, all of them read')
  .option('--seconds <S>', 'the length of each measurement', positive, 12)
  .option('--rounds <N>', 'turns for each transport', positive, 3)
  .action((options) => withProbe((probe) => measureWholeRobot(probe, options)));
timed('load')
  .description('lost frames and cost per frame, up to ten times what the wire carries')
  .action((options) => withProbe((probe) => load(probe, options)));
timed('own')
  .description('the time spent in our own code per message')
  .action(({ seconds, readAll }) => {
    const words = [bundled('bench/own-code.ts'), String(seconds), String(readAll)];
    spawnSync(process.execPath, words, { stdio: 'inherit' });
  });
program
  .command('lidar')
  .description("the scan's delay, and what the lidar and the guard cost the driver")
  .option('--peer <NAME=COMMAND>', 'a lidar node: a shell command that opens $LIDAR', addPeer, [])
  .option('--recording <FILE>', "a lidar's bytes, in place of the simulator's")
  .option('--seconds <S>', 'the length of each measurement', positive, 12)
  .option('--rounds <N>', 'turns for each driver', positive, 3)
  .action((options) => withProbe((probe) => compareLidar(probe, options)));
program
  .command('guard')
  .description('random drives of the guarded robot in the simulator')
  .option('--drives <N>', 'how many', positive, 1000)
  .action(({ drives }) => measureGuard(drives));
program
  .command('goals')
  .description('the error of drive_distance and rotate_angle in the simulator')
  .option('--runs <N>', 'on each floor', positive, 8)
  .action(({ runs }) => measureGoals(runs));
program
  .command('soak')
  .description('memory and descriptors under faults, with clients coming and going')
  .option('--faults <N>', 'how many, at about two a second', positive, 4550)
  .action(({ faults }) => soak(faults));
const simulated = (name: string): Command =>
  program.command(name).option('--seeds <N>', 'runs of each case', positive, SEEDS);
simulated('odometry')
  .description('the error and the lag of odometry in the simulator')
  .action(measureOdometry);
simulated('turning')
  .description('turn rates and straight runs under turn control in the simulator')
  .action(measureTurning);
program
  .command('vision')
  .description("each vision task's time and memory, beside the vendor's methods on OpenCV")
  .option('--pictures <FOLDER>', 'the public pictures that docs/vision.md names')
  .option('--rounds <N>', 'turns for each task', positive, 3)
  .action(measureVision);
program
  .command('vision-load')
  .description("the driver's delays with and without vision")
  .option('--seconds <S>', 'the length of each measurement', positive, 12)
  .option('--rounds <N>', 'turns of each kind', positive, 3)
  .action((options) => withProbe((probe) => measureVisionLoad(probe, options)));
program
  .command('follow')
  .description('how closely the simulated robot follows, and how soon it stops')
  .action(measureFollowing);

if (ROS_ENV && !process.env.AMENT_PREFIX_PATH) {
  // The loader reads LD_LIBRARY_PATH only when a process starts.
  const again = [require.resolve('../scripts/run-typescript.mjs'), ...process.argv.slice(1)];
  process.exit(spawnSync(process.execPath, again, { env: ROS_ENV, stdio: 'inherit' }).status ?? 1);
}
void program.parseAsync().then(() => process.exit());
