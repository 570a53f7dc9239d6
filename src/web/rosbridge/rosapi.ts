import { fullNodeName } from '../../graph/names';
import { isKnownMessage } from './conform';
import { fullText, typeDefs } from './describe';
import { isActionPart, type Directory } from './directory';
import { isRecord } from './json';
import { nameIn, Refusal, typeIn, type Operation } from './request';

type Types = Map<string, string>;

/** The part of rosapi with which roslib and Foxglove list what there is. It knows only this node. */
export function serveRosapi(directory: Directory): void {
  const node = fullNodeName(directory.identity);
  const topics = (): Types => listed([...directory.outlets, ...directory.inlets]);
  const services = (): Types => listed(directory.services);
  const resolved = (args: Operation, field: string): string =>
    directory.resolveForClient(nameIn(args, field));

  function serve(name: string, answer: (args: Operation) => object): void {
    const type = name.replace(/(?:^|_)(\w)/g, (_, letter: string) => letter.toUpperCase());
    directory.services.set(`/rosapi/${name}`, {
      type: `rosapi_msgs/srv/${type.replace('Ros', 'ROS')}`,
      // The arguments are checked in answering, and nothing is changed by it.
      accept: (args) => answer(isRecord(args) ? args : {}),
      isStop: () => false,
      handler: (response) => response,
    });
  }

  function serviceDetails(args: Operation, part: string): object {
    const type = typeIn(args, 'srv') ?? '';
    if (type.startsWith('rosapi') || namesOfType(services(), type).length === 0) {
      throw new Refusal('"type" must be that of a service of this node.');
    }
    return { typedefs: typeDefs(`${type}_${part}`) };
  }

  serve('topics', () => ({ topics: [...topics().keys()], types: [...topics().values()] }));
  serve('topics_and_raw_types', () => {
    const types = [...topics().values()];
    return { topics: [...topics().keys()], types, typedefs_full_text: types.map(fullText) };
  });
  serve('topic_type', (args) => ({ type: topics().get(resolved(args, 'topic')) ?? '' }));
  serve('topics_for_type', (args) => ({ topics: namesOfType(topics(), typeIn(args, 'msg')) }));
  serve('message_details', (args) => {
    const type = typeIn(args, 'msg') ?? '';
    if (!isKnownMessage(type)) throw new Refusal('"type" must be a message that this node knows.');
    return { typedefs: typeDefs(type) };
  });

  serve('services', () => ({ services: [...services().keys()] }));
  serve('service_type', (args) => ({ type: services().get(resolved(args, 'service')) ?? '' }));
  serve('services_for_type', (args) => ({
    services: namesOfType(services(), typeIn(args, 'srv')),
  }));
  serve('service_request_details', (args) => serviceDetails(args, 'Request'));
  serve('service_response_details', (args) => serviceDetails(args, 'Response'));

  serve('action_servers', () => ({ action_servers: [...directory.actionTypes().keys()] }));
  serve('action_type', (args) => ({
    type: directory.actionTypes().get(resolved(args, 'action')) ?? '',
  }));

  serve('nodes', () => ({ nodes: [node] }));
  serve('node_details', (args) => {
    if (resolved(args, 'node') !== node) throw new Refusal(`The only node here is ${node}.`);
    return {
      subscribing: [...listed(directory.inlets).keys()],
      publishing: [...listed(directory.outlets).keys()],
      services: [...services().keys()],
    };
  });
  serve('get_param_names', () => ({ names: [] }));
  serve('get_ros_version', () => ({ version: 2, distro: process.env.ROS_DISTRO ?? '' }));
}

/** As in ROS, the insides of actions are hidden. */
function listed(entries: Iterable<[string, { type: string | undefined }]>): Types {
  const shown = [...entries].filter(([name]) => !isActionPart(name));
  return new Map(shown.flatMap(([name, { type }]) => (type ? [[name, type]] : [])));
}

function namesOfType(types: Types, wanted: string | undefined): string[] {
  return [...types].filter(([, type]) => type === wanted).map(([name]) => name);
}
