#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { projectFile } from '../project';

const USAGE_ERROR = 2;

/** Each is a file in commands/. The summaries are here so that `--help` loads none of them. */
const SUBCOMMANDS = {
  run: 'run the driver as a ROS 2 node',
  up: 'run the driver and every other node that the parameters ask for',
  doctor: 'check the link to the robot, and say what would cure it',
  monitor: "show the board's feedback live, or record it",
  send: 'send one command to the board',
  files: "manage the files in the board's flash",
  mission: 'manage and play the missions stored on the board',
  wifi: "show or change the board's Wi-Fi settings",
  calibrate: 'measure the effective track width',
  service: 'start the driver at boot',
  setup: 'install and build what the driver needs on this machine',
  sim: 'offer a simulated board on a pseudo-terminal',
  urdf: "print a robot's description",
  camera: 'run the camera node',
  sound: 'run the sound node',
  vision: 'run the vision node',
  detect: 'find faces, objects and more in picture files',
};

function readVersion(): string {
  const manifest = readFileSync(projectFile('package.json'), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}

async function createProgram([first, second]: readonly string[]): Promise<Command> {
  const program = new Command('ugv')
    .description('Drive and look after Waveshare UGV robots and the Yahboom JetBot-mini.')
    .version(readVersion())
    .enablePositionalOptions()
    .addHelpText('after', '\nExample:\n  ugv run --sim -p web.enabled:=true');
  const asked = first === 'help' ? second : first;
  for (const [name, summary] of Object.entries(SUBCOMMANDS)) {
    const command = name === asked ? await loadCommand(name) : new Command(name);
    program.addCommand(command.summary(summary));
  }
  setUsageExitCode(program);
  return program;
}

async function loadCommand(name: string): Promise<Command> {
  const loaded = (await import(projectFile(`dist/cli/commands/${name}.js`))) as {
    createCommand(): Command;
  };
  return loaded.createCommand();
}

/** Commander ends a usage error with 1, which a script could not tell from a crash. */
function setUsageExitCode(command: Command): void {
  command.exitOverride(({ code, exitCode }) => {
    process.exit(exitCode === 0 || code === 'commander.error' ? exitCode : USAGE_ERROR);
  });
  command.commands.forEach(setUsageExitCode);
}

function fail(error: unknown): never {
  if (error instanceof Error && 'exitCode' in error && typeof error.exitCode === 'number') {
    console.error(`error: ${error.message}`);
    process.exit(error.exitCode);
  }
  console.error(error);
  process.exit(1);
}

const words = process.argv.slice(2);
createProgram(words)
  .then((program) => program.parseAsync(words, { from: 'user' }))
  .catch(fail);
