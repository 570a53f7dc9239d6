// The Node-API face of Participant. src/graph/dds/addon.ts declares these functions.
#include "js.h"
#include "participant.h"

namespace {

constexpr size_t kGuidBytes = 16;
constexpr size_t kIdentityBytes = kGuidBytes + sizeof(rtps::SequenceNumber_t);
constexpr napi_type_tag kHandleTag = {0x7567765f62617365, 0x6464735f68616e64};

// JavaScript's handle and the wake-up function share it, and either may outlive the other.
struct Session {
  std::unique_ptr<Participant> participant;
  napi_threadsafe_function wake = nullptr;
  Bytes taken;

  void close() {
    if (!participant) return;
    // Fast DDS's threads end first, so that none calls the function after its release.
    participant.reset();
    napi_release_threadsafe_function(wake, napi_tsfn_abort);
  }
};
using Shared = std::shared_ptr<Session>;

void drop(napi_env, void* shared, void*) { delete static_cast<Shared*>(shared); }

struct Call : Arguments {
  using Arguments::Arguments;

  Session& session() const {
    bool ours = false;
    void* shared = nullptr;
    napi_valuetype type;
    napi_typeof(env, arguments[0], &type);
    if (type == napi_object) napi_check_object_type_tag(env, arguments[0], &kHandleTag, &ours);
    check(ours ? napi_unwrap(env, arguments[0], &shared) : napi_invalid_arg, "a participant");
    return **static_cast<Shared*>(shared);
  }
  Participant& participant() const {
    const auto& participant = session().participant;
    if (!participant) throw std::invalid_argument("the participant is closed");
    return *participant;
  }
  uint32_t endpoint() const { return to_number(arguments[1]); }
  EndpointOptions options() const {
    const auto field = [this](const char* key) { return get(arguments[1], key); };
    return {to_string(field("topic")),    to_string(field("type")),
            to_string(field("userData")), to_bool(field("reliable")),
            to_bool(field("latched")),    to_bool(field("stream")),
            int32_t(to_number(field("depth"))),
            int32_t(is_undefined(field("lifespan")) ? 0 : to_number(field("lifespan")))};
  }
  Reach reach() const {
    static const std::map<std::string, Reach::Range> kRanges = {
        {"OFF", Reach::Range::kOff},
        {"LOCALHOST", Reach::Range::kLocalhost},
        {"SUBNET", Reach::Range::kSubnet}};
    const auto range = kRanges.find(to_string(get(arguments[1], "range")));
    if (range == kRanges.end()) throw std::invalid_argument("expected a discovery range");
    Reach reach{range->second, {}};
    const napi_value peers = get(arguments[1], "peers");
    reach.peers.resize(to_number(get(peers, "length")));
    for (size_t index = 0; index < reach.peers.size(); ++index) {
      const std::string peer = to_string(get(peers, std::to_string(index).c_str()));
      if (inet_pton(AF_INET, peer.c_str(), &reach.peers[index]) != 1) {
        throw std::invalid_argument("expected an IPv4 address");
      }
    }
    return reach;
  }
  napi_value from(const rtps::GUID_t& guid) const {
    static_assert(sizeof guid == kGuidBytes);
    return buffer(&guid, kGuidBytes);
  }
  napi_value from(const rtps::SampleIdentity& identity) const {
    static_assert(sizeof identity == kIdentityBytes);
    return buffer(&identity, kIdentityBytes);
  }
};

void deliver(napi_env env, napi_value callback, void* context, void*) {
  Session& session = **static_cast<Shared*>(context);
  if (!env || !session.participant) return;
  const Js js(env);
  napi_value ready = js.array(session.participant->mailbox.take_ready(),
                              [&](uint32_t id) { return js.number(id); });
  napi_call_function(env, js.make(napi_get_undefined), callback, 1, &ready, nullptr);
}

napi_value js_open(const Call& call) {
  const uint32_t domain = call.to_number(call.arguments[0]);
  const Reach reach = call.reach();
  const auto session = std::make_shared<Session>();
  auto* context = new Shared(session);
  const auto finish = [](napi_env env, void* shared, void*) {
    // Node is ending, with the participant perhaps still open.
    (*static_cast<Shared*>(shared))->participant.reset();
    drop(env, shared, nullptr);
  };
  Js::check(
      napi_create_threadsafe_function(call.env, call.arguments[2], nullptr, call.string("dds"), 0,
                                      1, context, finish, context, deliver, &session->wake),
      "a function");
  try {
    session->participant = std::make_unique<Participant>(domain, reach, [wake = session->wake] {
      napi_call_threadsafe_function(wake, nullptr, napi_tsfn_nonblocking);
    });
  } catch (...) {
    napi_release_threadsafe_function(session->wake, napi_tsfn_abort);
    throw;
  }
  napi_value handle = call.object();
  napi_type_tag_object(call.env, handle, &kHandleTag);
  napi_wrap(call.env, handle, new Shared(session), drop, nullptr, nullptr);
  return handle;
}

napi_value js_close(const Call& call) {
  call.session().close();
  return nullptr;
}

napi_value js_guid(const Call& call) {
  if (call.is_undefined(call.arguments[1])) return call.from(call.participant().guid());
  const auto& endpoint = call.participant().endpoint(call.endpoint());
  return call.from(endpoint.writer ? endpoint.writer->guid() : endpoint.reader->guid());
}

napi_value js_create_writer(const Call& call) {
  return call.number(call.participant().create_writer(call.options()));
}

napi_value js_create_reader(const Call& call) {
  return call.number(call.participant().create_reader(call.options()));
}

napi_value js_delete_reader(const Call& call) {
  call.participant().delete_reader(call.endpoint());
  return nullptr;
}

napi_value js_write(const Call& call) {
  const auto [data, size] = call.to_bytes(call.arguments[2]);
  Bytes sample{data, uint32_t(size), {}};
  auto& writer = call.participant().writer(call.endpoint());
  if (call.is_undefined(call.arguments[3])) {
    writer.write(&sample);
    return nullptr;
  }
  rtps::WriteParams parameters;
  const auto [related, related_size] = call.to_bytes(call.arguments[3]);
  if (related_size == kIdentityBytes) {
    std::memcpy(static_cast<void*>(&parameters.related_sample_identity()), related, kIdentityBytes);
  }
  writer.write(&sample, parameters);
  return call.from(parameters.sample_identity());
}

napi_value js_take(const Call& call) {
  auto& reader = call.participant().reader(call.endpoint());
  Bytes& taken = call.session().taken;
  fast::SampleInfo info;
  // A writer that leaves puts a sample without data into the reader.
  do {
    if (!is_ok(reader.take_next_sample(&taken, &info))) return nullptr;
  } while (!info.valid_data);
  napi_value sample = call.object();
  call.set(sample, "bytes", call.buffer(taken.kept.data(), taken.kept.size()));
  if (call.to_bool(call.arguments[2])) {
    call.set(sample, "identity", call.from(info.sample_identity));
    call.set(sample, "related", call.from(info.related_sample_identity));
    const double written_at = info.source_timestamp.to_ns() / 1e9;
    call.set(sample, "writtenAt", call.make(napi_create_double, written_at));
  }
  return sample;
}

napi_value js_matched_count(const Call& call) {
  return call.number(call.participant().endpoint(call.endpoint()).matched_count());
}

napi_value js_matched_guids(const Call& call) {
  return call.array(call.participant().endpoint(call.endpoint()).matched(),
                    [&](const auto& guid) { return call.from(guid); });
}

napi_value js_take_discoveries(const Call& call) {
  return call.array(call.participant().mailbox.take_discoveries(), [&](const Discovery& found) {
    napi_value discovery = call.object();
    call.set(discovery, "guid", call.from(found.guid));
    if (found.topic.empty()) return discovery;
    call.set(discovery, "topic", call.string(found.topic));
    call.set(discovery, "type", call.string(found.type));
    return discovery;
  });
}

napi_value js_interfaces(const Call& call) {
  return call.array(running_interfaces(), [&](const Interface& each) {
    return call.string(std::to_string(each.index) + " " + inet_ntoa({each.address}));
  });
}

}  // namespace

NAPI_MODULE_INIT() {
  const Js js(env);
  offer(js, exports, "open", js_open);
  offer(js, exports, "close", js_close);
  offer(js, exports, "guid", js_guid);
  offer(js, exports, "createWriter", js_create_writer);
  offer(js, exports, "createReader", js_create_reader);
  offer(js, exports, "deleteReader", js_delete_reader);
  offer(js, exports, "write", js_write);
  offer(js, exports, "take", js_take);
  offer(js, exports, "matchedCount", js_matched_count);
  offer(js, exports, "matchedGuids", js_matched_guids);
  offer(js, exports, "takeDiscoveries", js_take_discoveries);
  offer(js, exports, "interfaces", js_interfaces);
  return exports;
}
