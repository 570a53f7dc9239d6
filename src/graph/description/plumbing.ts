// The types with which Iron and later describe their nodes and other types, each by its full name.
// Humble lacks them, or has another form. A `char` of a .msg file is written as the uint8 that it is.

export const PLUMBING_TYPES: Readonly<Record<string, string>> = {
  'rmw_dds_common/msg/Gid': 'uint8[16] data',
  'rmw_dds_common/msg/NodeEntitiesInfo': `string<=256 node_namespace; string<=256 node_name
    Gid[] reader_gid_seq; Gid[] writer_gid_seq`,
  'rmw_dds_common/msg/ParticipantEntitiesInfo':
    'Gid gid; NodeEntitiesInfo[] node_entities_info_seq',

  'service_msgs/msg/ServiceEventInfo': `uint8 event_type; builtin_interfaces/Time stamp
    uint8[16] client_gid; int64 sequence_number`,

  'type_description_interfaces/msg/FieldType': `uint8 type_id 0; uint64 capacity
    uint64 string_capacity; string<=255 nested_type_name`,
  'type_description_interfaces/msg/Field': 'string name; FieldType type; string default_value',
  'type_description_interfaces/msg/IndividualTypeDescription':
    'string<=255 type_name; Field[] fields',
  'type_description_interfaces/msg/TypeDescription': `IndividualTypeDescription type_description
    IndividualTypeDescription[] referenced_type_descriptions`,
  'type_description_interfaces/msg/TypeSource':
    'string type_name; string encoding; string raw_file_contents',
  'type_description_interfaces/msg/KeyValue': 'string key; string value',
  'type_description_interfaces/srv/GetTypeDescription_Request':
    'string type_name; string type_hash; bool include_type_sources true',
  'type_description_interfaces/srv/GetTypeDescription_Response': `bool successful
    string failure_reason; TypeDescription type_description; TypeSource[] type_sources
    KeyValue[] extra_information`,
};
