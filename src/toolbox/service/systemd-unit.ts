import { shellWord } from '../shell';

export interface UnitPlan {
  user: string;
  groups: readonly string[];
  /** Where relative paths in the parameters start. */
  folder: string;
  environment: Readonly<Record<string, string>>;
  /** Sourced in this order. */
  rosSetups: readonly string[];
  command: readonly string[];
}

/** systemd expands % everywhere, and takes C's escapes between quotes. */
function unitWord(text: string): string {
  const escaped = text.replaceAll('%', '%%');
  return /^[\w./:=@+,%$-]+$/.test(text) ? escaped : JSON.stringify(escaped);
}

/** In a command line it expands $ too. */
function commandLine(words: readonly string[]): string {
  return words.map((word) => unitWord(word.split('$').join('$$'))).join(' ');
}

export function systemdUnit(plan: UnitPlan): string {
  const { user, groups, folder, environment, rosSetups, command } = plan;
  // systemd starts with an empty environment, in which no ROS library is found.
  const script = [...rosSetups.map((file) => `. ${shellWord(file)}`), 'exec "$@"'].join('; ');
  const start = rosSetups.length > 0 ? ['/bin/bash', '-c', script, 'ugv', ...command] : command;
  return [
    '# Made by `ugv service`.',
    '[Unit]',
    'Description=ugv_base robot driver',
    '# DDS only uses the network interfaces that are up when it starts.',
    'Wants=network-online.target',
    'After=network-online.target',
    'StartLimitIntervalSec=0',
    '',
    '[Service]',
    `User=${user}`,
    ...(groups.length > 0 ? [`SupplementaryGroups=${groups.join(' ')}`] : []),
    `WorkingDirectory=-${folder.replaceAll('%', '%%')}`,
    ...Object.entries(environment).map((pair) => `Environment=${unitWord(pair.join('='))}`),
    `ExecStart=${commandLine(start)}`,
    'SyslogIdentifier=ugv-base',
    'Restart=on-failure',
    'RestartSec=2',
    '# Another try does not mend a bad parameter.',
    'RestartPreventExitStatus=2',
    "# Not mixed, which kills a JetBot-mini's guardian with a crashed driver, before it stops the motors.",
    'KillMode=control-group',
    'TimeoutStopSec=5',
    '',
    '[Install]',
    'WantedBy=multi-user.target',
    '',
  ].join('\n');
}
