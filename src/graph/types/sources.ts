import { readFileSync } from 'node:fs';
import { projectFile } from '../../project';
import { STANDARD_TYPES } from './standard';

const GOAL_ID = 'unique_identifier_msgs/UUID goal_id';

/** The sections of each kind of file, by the ending that they give to a type's name. */
const SECTIONS: Readonly<Record<string, readonly string[]>> = {
  msg: [''],
  srv: ['_Request', '_Response'],
  action: ['_Goal', '_Result', '_Feedback'],
};

/** What rosidl wraps an action's sections in, to send them. */
function envelopesOf(action: string): Readonly<Record<string, string>> {
  return {
    _SendGoal_Request: `${GOAL_ID}; ${action}_Goal goal`,
    _SendGoal_Response: 'bool accepted; builtin_interfaces/Time stamp',
    _GetResult_Request: GOAL_ID,
    _GetResult_Response: `int8 status; ${action}_Result result`,
    _FeedbackMessage: `${GOAL_ID}; ${action}_Feedback feedback`,
  };
}

/** The types with fields that a message, service or action consists of. */
export function partsOf(name: string): string[] {
  const kind = name.split('/')[1] ?? '';
  const envelopes = kind === 'action' ? Object.keys(envelopesOf(name)) : [];
  return [...(SECTIONS[kind] ?? []), ...envelopes].map((ending) => name + ending);
}

/** The fields of one such part, without comments. A field's type may be a full name. */
export function sourceOf(type: string): string {
  const [, name = '', owner, kind = '', file, ending = ''] =
    /^((\w+)\/(msg|srv|action)\/([A-Za-z\d]+))(\w*)$/.exec(type) ?? [];
  const whole =
    owner === 'ugv_base'
      ? readFileSync(projectFile(`${kind}/${file ?? ''}.${kind}`), 'utf8')
      : STANDARD_TYPES[name];
  const section = whole?.replace(/#.*/g, '').split('---')[SECTIONS[kind]?.indexOf(ending) ?? -1];
  const source = section ?? (whole && kind === 'action' ? envelopesOf(name)[ending] : undefined);
  if (source === undefined) throw new TypeError(`There is no definition of ${type}.`);
  return source;
}
