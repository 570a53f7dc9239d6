import { Command, Option } from 'commander';
import { stopMission } from '../../toolbox/mission/mission-player';
import { introOf, missionName } from '../../toolbox/mission/mission-steps';
import type { Terminal } from '../../toolbox/board/terminal';
import { cutPower } from '../../toolbox/board/timed-wheels';
import { countingNumber } from '../../toolbox/input';
import { readMissionSource, uploadMission } from '../../toolbox/mission/mission-upload';
import { AS_JSON, countOf, note, printJson, printLines, printTable } from '../../toolbox/output';
import { SHOW_PASSWORDS, shown, type ShowOptions } from '../../toolbox/output';
import { play, readMission } from '../../toolbox/mission/play';
import { defineTool, withBoard, withExamples, withFiles } from '../tool';

const FORCE = ['--force', 'allow steps that drive the wheels or can do damage'] as const;

export function createCommand(): Command {
  const mission = new Command('mission').description(
    'Manage and play missions: lists of commands stored on the board. "boot" runs at every start.',
  );
  const named = (name: string, description: string): Command =>
    mission.command(name).description(description).argument('<name>', 'the mission');

  defineTool<ShowOptions>(
    mission
      .command('list')
      .description('list the missions')
      .option(...AS_JSON),
    ['ugv mission list'],
    async ({ parameters, options }) => {
      const files = await withFiles(parameters, (board) => board.list());
      const missions = files.flatMap(({ name: file, firstLine }) => {
        const name = missionName(file);
        return name === undefined ? [] : [{ name, intro: introOf(firstLine) ?? '' }];
      });
      if (options.json) printJson({ missions });
      else printTable(missions.map(({ name, intro }) => [name, intro]));
    },
  );

  defineTool<ShowOptions, [string]>(
    named('show', 'print a mission, in the form that upload takes')
      .option(...AS_JSON)
      .option(...SHOW_PASSWORDS),
    ['ugv mission show boot'],
    async ({ parameters, options, args: [name] }) => {
      const stored = await withBoard(parameters, (terminal) => readMission(terminal, name));
      const lines = stored.map((line) => shown(line, options));
      if (!options.json) {
        printLines(lines);
        return;
      }
      printJson({ name, intro: introOf(lines[0] ?? '') ?? '', steps: lines.slice(1) });
    },
  );

  defineTool<{ intro?: string; force?: boolean }, [string, string]>(
    named('upload', 'check a mission, and store it')
      .argument('<source>', 'a file of JSON commands, or - for standard input')
      .option('--intro <TEXT>', 'a description')
      .option(...FORCE),
    ['ugv mission upload blink ./blink.jsonl --intro "flash the lights"'],
    async ({ parameters, options, args: [name, source] }) => {
      const read = await readMissionSource(name, source, options.force ?? false);
      const upload = { ...read, intro: options.intro ?? read.intro };
      const steps = await withFiles(parameters, (board) => uploadMission(board, upload));
      note(`The mission ${name} has ${countOf(steps, 'step')}.`);
    },
  );

  defineTool<{ times: number; forever?: boolean; force?: boolean }, [string]>(
    named('play', 'play a mission and wait for its end; Ctrl-C stops it')
      .option('--times <N>', 'play it this often', countingNumber, 1)
      .addOption(new Option('--forever', 'play it until Ctrl-C').conflicts('times'))
      .option(...FORCE),
    ['ugv mission play blink --times 3'],
    async ({ parameters, options: { times, forever, force = false }, args: [name] }) => {
      const request = { name, times: forever ? Infinity : times, force };
      await withBoard(parameters, (terminal) => play(terminal, parameters, request));
      note('Finished.');
    },
  );

  defineTool(
    mission
      .command('stop')
      .description('end whatever mission the board plays, and stop the wheels'),
    ['ugv mission stop -p port:=/dev/ttyAMA0'],
    async ({ parameters }) => {
      note('Stopping. The board finishes its present step first.');
      const stop = async (terminal: Terminal): Promise<void> => {
        await stopMission(terminal);
        await cutPower(terminal);
      };
      await withBoard(parameters, stop, { toStop: true });
      note('Stopped.');
    },
  );

  return withExamples(mission, [
    'ugv mission upload blink ./blink.jsonl',
    'ugv mission play blink',
  ]);
}
