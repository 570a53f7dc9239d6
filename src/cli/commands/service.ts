import { resolve } from 'node:path';
import { Command, Option } from 'commander';
import { ParameterStore } from '../../config/store';
import { DRIVER_PARAMETERS } from '../../config/table/driver';
import { HOST_ROOT } from '../../serial';
import { collectParameterWords } from '../options';
import { AS_JSON, printJson } from '../../toolbox/output';
import {
  installService,
  RULE_PATH,
  uninstallService,
  UNIT_PATH,
} from '../../toolbox/service/service-install';
import { planUnit } from '../../toolbox/service/service-plan';
import { systemdUnit } from '../../toolbox/service/systemd-unit';
import { withExamples } from '../tool';
import { udevRule } from '../../toolbox/service/udev-rule';
import { wantedNodes } from '../wanted-nodes';

interface Options {
  install?: boolean;
  uninstall?: boolean;
  root: string;
  user?: string;
  rosSetup?: string[];
  json?: boolean;
}

export function createCommand(): Command {
  const service = new Command('service')
    .description(
      'Print or install a systemd unit and a udev rule that run `ugv up` at boot, with the ' +
        'parameters given here and the ROS 2 workspaces that this shell has sourced.',
    )
    .option('--install', 'write both files and enable the unit')
    .addOption(new Option('--uninstall', 'stop the unit and remove both').conflicts('install'))
    .option('--root <FOLDER>', 'install under this folder, such as a mounted image', '/')
    .option('--user <NAME>', 'who runs the driver (default: you, also under sudo)')
    .option('--ros-setup <FILE...>', 'the setup.bash files to source')
    .option(...AS_JSON);

  const words = collectParameterWords(service);

  const examples = [
    'ugv service -p model:=ugv_rover',
    'sudo -E env "PATH=$PATH" ugv service --install --params-file robot.yaml',
  ];
  return withExamples(service, examples).action((options: Options) => {
    const root = resolve(options.root);
    if (options.uninstall) {
      uninstallService(root);
      return;
    }

    const [driver, ...others] = wantedNodes(words);
    for (const { warnings } of [driver, ...others]) {
      for (const warning of warnings) console.error(`warning: ${warning}`);
    }
    // The unit passes on the words, not their values, so that a parameter file can be edited later.
    const runWords = words.map((word, at) =>
      words[at - 1] === '--params-file' ? resolve(word) : word,
    );
    const parameters = new ParameterStore(DRIVER_PARAMETERS, driver.values);
    const port = parameters.get('port');
    const rule = udevRule(HOST_ROOT, port);
    // These numbers depend on the order in which devices appear.
    if (rule.link && /\/tty(USB|ACM)\d+$/.test(port)) runWords.push('-p', `port:=${rule.link}`);
    const plan = planUnit({ ...options, transport: parameters.get('transport'), runWords });
    const files = { [UNIT_PATH]: systemdUnit(plan), [RULE_PATH]: rule.text };

    if (options.install) installService(root, files);
    if (options.json) printJson({ files });
    if (options.install || options.json) return;
    for (const [path, text] of Object.entries(files)) console.log(`### ${path}\n${text}`);
  });
}
