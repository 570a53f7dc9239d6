import type { ParameterSpec, ParameterTable } from '../../../src/config/parameter';
import { NODES } from '../../../src/config/table/nodes';
import { ROS_PARAMETERS } from '../../../src/config/table/ros';
import { code, table } from '../markdown';

const GUIDE = `
# Parameters

Give parameters on the command line, in a ROS 2 parameter file, or both. They are checked before
any port is opened, and each fault is reported with its file, line and cure (exit code 2).

\`\`\`sh
ugv run -p model:=ugv_rover -p limits.linear_speed:=0.4
ugv run --params-file robot.yaml --ros-args -r __ns:=/robot1 -r cmd_vel:=nav/cmd_vel
ros2 param set /ugv_base cmd_vel.timeout 1
\`\`\`

## Which value wins

The last one read. \`-p\` and \`--params-file\` are read from left to right, inside \`--ros-args\` or
outside it, and a file from top to bottom, so put \`/**\` before a node's own section. A command's
own switch, such as \`--sim\`, beats them all.

## Values

- The table decides the type. \`2\` is accepted for \`2.0\`, and a token such as \`007\` stays text.
- A bool is \`true\` or \`false\`; \`yes\`, \`no\`, \`on\` and \`off\` work too.
- A choice may be in any case: \`AUTO\` is \`auto\`.
- A list is \`[a, b]\`, and one value is a list of one. JSON inside a list needs single quotes:
  \`on_connect: ['{"T":132,"IO4":255,"IO5":0}']\`.

## Files

\`\`\`yaml
/**:
  ros__parameters:
    frame_prefix: robot1/
/**/ugv_base:
  ros__parameters:
    model: ugv_rover
    limits:
      linear_speed: 0.4
\`\`\`

A file is UTF-8 or UTF-16, with or without a byte-order mark, and with any line ends. Its comments
may be in any code page. A name with dots may be written whole or nested.
[config/ugv_base.yaml](../config/ugv_base.yaml) is a start.

${table(
  ['Section', 'Applies to'],
  [
    ['`ugv_base` or `/ugv_base`', 'That node, with no namespace'],
    ['`/robot1/ugv_base`', 'That node in `/robot1`. The two parts may also be nested keys'],
    ['`/*/ugv_base`', 'That node in any namespace of one part'],
    ['`/**/ugv_base`', 'That node in any namespace, or none'],
    ['`/**`', 'Every node'],
  ],
)}

One file may serve all of this package's nodes, and other packages' too. Their sections are passed
over, and a file with no section for the node earns a warning.

## Unknown names

${table(
  ['Where', 'Result'],
  [
    ["In the node's own section, or after `-p NODE:`", 'Error'],
    ['After `-p`, outside `--ros-args`', 'Error'],
    [
      'Under `/**`, or after `-p` inside `--ros-args`',
      "A warning, or nothing if another of this package's nodes has it",
    ],
    ['`qos_overrides.*` and `start_type_description_service`, anywhere', 'A warning'],
  ],
)}

Put limits in the node's own section, so that a slip in a name cannot leave the robot at full speed.

## ROS arguments

They stand between \`--ros-args\` and \`--\` or the end of the line.

${table(
  ['Argument', 'Effect'],
  [
    ['`-p [NODE:]NAME:=VALUE`, `--params-file FILE`', 'As above'],
    ['`-r [NODE:]FROM:=TO`', 'Remaps a topic or service. The first rule that fits wins'],
    ['`-r __ns:=/robot1`, `-r __node:=base`', 'Sets the namespace or the name'],
    ['`--log-level [LOGGER:=]LEVEL`', '`debug`, `info`, `warn`, `error` or `fatal`'],
    [
      "`--enclave`, and rcl's switches for log outputs",
      'Accepted. A warning says if one has no effect',
    ],
  ],
)}

## While the node runs

\`ros2 param list\`, \`get\`, \`set\`, \`describe\`, \`dump\` and \`load\` work on both transports, and changes
are published on \`/parameter_events\`. Only parameters marked live can be changed. A secret is not
listed and reads as not set, so a dump is safe to share and loads again, without the secret.
`;

function showDefault({ default: value }: ParameterSpec): string {
  if (typeof value === 'object') return code(`[${value.join(', ')}]`);
  if (Number.isNaN(value)) return code('.nan');
  return code(value === '' ? "''" : value);
}

function showValues(spec: ParameterSpec): string {
  if (spec.type === 'string') return spec.choices?.map(code).join(', ') ?? 'text';
  if (spec.type === 'string_array') return 'list of texts';
  if (spec.type === 'double_array') return `list of doubles ${spec.unit ?? ''}`.trim();
  if (spec.type === 'bool') return 'bool';
  return `${spec.type}, ${spec.min} to ${spec.max} ${spec.unit ?? ''}`.trim();
}

function section(title: string, parameters: ParameterTable): string {
  const rows = Object.entries(parameters).map(([name, spec]) => [
    code(name),
    showDefault(spec),
    showValues(spec),
    spec.live ? 'yes' : '',
    spec.description + (spec.secret ? ' Secret.' : ''),
  ]);
  return `## ${title}\n\n${table(['Name', 'Default', 'Values', 'Live', 'Meaning'], rows)}\n`;
}

export function render(): string {
  const nodes = NODES.map(({ name, command, table: all }) => {
    const own = Object.entries(all).filter(([parameter]) => !(parameter in ROS_PARAMETERS));
    return section(`${name} (${code(command)})`, Object.fromEntries(own));
  });
  return [GUIDE, section('Every node', ROS_PARAMETERS), ...nodes].join('\n');
}
