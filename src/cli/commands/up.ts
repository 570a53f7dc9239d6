import { spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { Command } from 'commander';
import { collectParameterWords } from '../options';
import { shellWord } from '../../toolbox/shell';
import { wantedNodes } from '../wanted-nodes';
import { projectFile } from '../../project';

const MAIN = projectFile('dist/cli/main.js');
const SUPERVISOR = projectFile('scripts/supervise.sh');

const EXAMPLES = `
Example:
  ugv up --params-file robot.yaml
  ugv up --sim -p web.enabled:=true -p camera.enabled:=true -p sound.enabled:=true`;

export function createCommand(): Command {
  const command = new Command('up')
    .description(
      'Run the driver and every node that the parameters ask for, and restart one that dies.',
    )
    .option('--sim', 'drive a simulated robot')
    .option('--status', "show the driver's live one-line status")
    .addHelpText('after', EXAMPLES);
  const words = collectParameterWords(command);
  return command.action(({ sim, status }: { sim?: true; status?: true }) => {
    const nodes = wantedNodes([...words, ...(sim ? ['-p', 'sim:=true'] : [])]);
    if (status) nodes[0].words.push('--status');
    const pairs = nodes.flatMap((node) => [
      node.name,
      commandLine([process.execPath, ...process.execArgv, MAIN, node.subcommand, ...node.words]),
    ]);
    handOverTo(['bash', SUPERVISOR, ...pairs]);
  });
}

function commandLine(words: readonly string[]): string {
  return words.map(shellWord).join(' ');
}

/** scripts/ugv.sh takes the command, and lets this process end. Without it, this one must wait. */
function handOverTo(supervisor: readonly string[]): void {
  const descriptor = process.env.UGV_HAND_BACK_FD;
  if (descriptor) {
    writeFileSync(Number(descriptor), commandLine(supervisor));
    return;
  }
  const child = spawn('setpriv', ['--pdeathsig', 'TERM', '--', ...supervisor], {
    stdio: 'inherit',
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT']) {
    process.on(signal, () => child.kill('SIGTERM'));
  }
  child.on('exit', (code) => process.exit(code ?? 1));
}
