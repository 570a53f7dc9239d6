// All that differs between releases of Fast DDS, chiefly 2 (Debian 12) and 3 (Debian 13).
#pragma once

#include <cstring>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <fastdds/dds/domain/DomainParticipant.hpp>
#include <fastdds/dds/domain/DomainParticipantFactory.hpp>
#include <fastdds/dds/domain/DomainParticipantListener.hpp>
#include <fastdds/dds/publisher/DataWriter.hpp>
#include <fastdds/dds/publisher/Publisher.hpp>
#include <fastdds/dds/subscriber/DataReader.hpp>
#include <fastdds/dds/subscriber/SampleInfo.hpp>
#include <fastdds/dds/subscriber/Subscriber.hpp>
#include <fastdds/dds/topic/TopicDataType.hpp>

#if FAST_DDS_MAJOR >= 3
#include <fastdds/rtps/common/WriteParams.hpp>
#include <fastdds/rtps/transport/ChainingTransport.hpp>
#include <fastdds/rtps/transport/UDPv4TransportDescriptor.hpp>
#include <fastdds/utils/IPLocator.hpp>
namespace rtps = eprosima::fastdds::rtps;
#else
#include <fastdds/rtps/transport/ChainingTransport.h>
#include <fastdds/rtps/transport/UDPv4TransportDescriptor.h>
#include <fastrtps/utils/IPLocator.h>
namespace rtps = eprosima::fastrtps::rtps;
#endif
namespace fast = eprosima::fastdds::dds;
namespace net = eprosima::fastdds::rtps;

// A sample is its bytes, header included. One that is written is borrowed; one that is taken is
// kept.
struct Bytes {
  const uint8_t* borrowed = nullptr;
  uint32_t size = 0;
  std::vector<uint8_t> kept;
};

inline bool copy_out(const void* sample, rtps::SerializedPayload_t& payload) {
  const auto& bytes = *static_cast<const Bytes*>(sample);
  if (bytes.size > payload.max_size) return false;
  std::memcpy(payload.data, bytes.borrowed, bytes.size);
  payload.length = bytes.size;
  payload.encapsulation = CDR_LE;
  return true;
}

inline bool copy_in(const rtps::SerializedPayload_t& payload, void* sample) {
  static_cast<Bytes*>(sample)->kept.assign(payload.data, payload.data + payload.length);
  return true;
}

constexpr uint32_t kFirstPayloadSize = 64;

// Reports the writers of other participants. An empty topic means that the writer has gone.
class WriterWatcher : public fast::DomainParticipantListener {
 protected:
  virtual void on_writer(const rtps::GUID_t& guid, std::string topic, std::string type) = 0;

#if FAST_DDS_MAJOR >= 3
  void on_data_writer_discovery(fast::DomainParticipant*, rtps::WriterDiscoveryStatus status,
                                const fast::PublicationBuiltinTopicData& writer, bool&) override {
    const bool gone = status == rtps::WriterDiscoveryStatus::REMOVED_WRITER;
    on_writer(writer.guid, gone ? "" : writer.topic_name.to_string(), writer.type_name.to_string());
  }
};

class BytesType : public fast::TopicDataType {
 public:
  explicit BytesType(const std::string& name) {
    set_name(name);
    max_serialized_type_size = kFirstPayloadSize;
    is_compute_key_provided = false;
  }
  bool serialize(const void* const sample, rtps::SerializedPayload_t& payload,
                 fast::DataRepresentationId_t) override {
    return copy_out(sample, payload);
  }
  bool deserialize(rtps::SerializedPayload_t& payload, void* sample) override {
    return copy_in(payload, sample);
  }
  uint32_t calculate_serialized_size(const void* const sample,
                                     fast::DataRepresentationId_t) override {
    return static_cast<const Bytes*>(sample)->size;
  }
  void* create_data() override { return new Bytes; }
  void delete_data(void* sample) override { delete static_cast<Bytes*>(sample); }
  bool compute_key(rtps::SerializedPayload_t&, rtps::InstanceHandle_t&, bool) override {
    return false;
  }
  bool compute_key(const void* const, rtps::InstanceHandle_t&, bool) override { return false; }
};

using Duration = fast::Duration_t;
inline bool is_ok(fast::ReturnCode_t code) { return code == fast::RETCODE_OK; }
inline void set_repair_times(fast::DataWriterQos& qos, double heartbeat, double under_way) {
  qos.reliable_writer_qos().times.heartbeat_period = Duration(heartbeat);
  qos.reliable_writer_qos().times.nack_supression_duration = Duration(under_way);
}
inline void send_no_type_information(fast::DomainParticipantQos& qos) {
  qos.properties().properties().emplace_back("fastdds.type_propagation", "disabled");
}

#else
  void on_publisher_discovery(fast::DomainParticipant*,
                              rtps::WriterDiscoveryInfo&& writer) override {
    const bool gone = writer.status == rtps::WriterDiscoveryInfo::REMOVED_WRITER;
    on_writer(writer.info.guid(), gone ? "" : writer.info.topicName().to_string(),
              writer.info.typeName().to_string());
  }
};

class BytesType : public fast::TopicDataType {
 public:
  explicit BytesType(const std::string& name) {
    setName(name.c_str());
    m_typeSize = kFirstPayloadSize;
    m_isGetKeyDefined = false;
    auto_fill_type_object(false);
    auto_fill_type_information(false);
  }
  bool serialize(void* sample, rtps::SerializedPayload_t* payload) override {
    return copy_out(sample, *payload);
  }
  bool deserialize(rtps::SerializedPayload_t* payload, void* sample) override {
    return copy_in(*payload, sample);
  }
  std::function<uint32_t()> getSerializedSizeProvider(void* sample) override {
    return [sample] { return static_cast<Bytes*>(sample)->size; };
  }
  void* createData() override { return new Bytes; }
  void deleteData(void* sample) override { delete static_cast<Bytes*>(sample); }
  bool getKey(void*, rtps::InstanceHandle_t*, bool) override { return false; }
};

using Duration = eprosima::fastrtps::Duration_t;
inline bool is_ok(ReturnCode_t code) { return code == ReturnCode_t::RETCODE_OK; }
inline void set_repair_times(fast::DataWriterQos& qos, double heartbeat, double under_way) {
  qos.reliable_writer_qos().times.heartbeatPeriod = Duration(heartbeat);
  qos.reliable_writer_qos().times.nackSupressionDuration = Duration(under_way);
}
inline void send_no_type_information(fast::DomainParticipantQos&) {}
#endif

// From 2.14 on, a process keeps its first list of interfaces for every later participant, unless
// the QoS of one is set.
inline void refresh_interfaces([[maybe_unused]] fast::DomainParticipant& participant) {
#if FAST_DDS_MAJOR >= 3 || FASTRTPS_VERSION_MINOR >= 14
  participant.set_qos(fast::DomainParticipantQos(participant.get_qos()));
#endif
}

// A transport on top of UDP that sees each datagram whole, and one destination at a time.
class DatagramTransport : public net::ChainingTransport {
 public:
  using ChainingTransport::ChainingTransport;
  using Deadline = std::chrono::steady_clock::time_point;

  struct Datagram {
    const uint8_t* bytes;
    uint32_t size;
    const Deadline& deadline;

    void send(rtps::SenderResource* socket, const rtps::Locator_t& to) const {
      rtps::LocatorList_t list;
      list.push_back(to);
      rtps::Locators begin(list.begin()), end(list.end());
#if FAST_DDS_MAJOR >= 3
      socket->send({net::NetworkBuffer(bytes, size)}, size, &begin, &end, deadline);
#else
      socket->send(bytes, size, &begin, &end, deadline);
#endif
    }
  };

#if FAST_DDS_MAJOR >= 3
  bool send(rtps::SenderResource* socket, const std::vector<net::NetworkBuffer>& pieces,
            uint32_t size, rtps::LocatorsIterator* to, rtps::LocatorsIterator* end,
            const Deadline& deadline) override {
    thread_local std::vector<uint8_t> whole;
    whole.clear();
    for (const auto& piece : pieces) {
      const auto* start = static_cast<const uint8_t*>(piece.buffer);
      whole.insert(whole.end(), start, start + piece.size);
    }
    const uint8_t* bytes = whole.data();
#else
  bool send(rtps::SenderResource* socket, const uint8_t* bytes, uint32_t size,
            rtps::LocatorsIterator* to, rtps::LocatorsIterator* end,
            const Deadline& deadline) override {
#endif
    for (; *to != *end; ++*to) send_datagram({bytes, size, deadline}, **to, socket);
    return true;
  }

#if FAST_DDS_MAJOR >= 3 || FASTRTPS_VERSION_MINOR >= 12
  bool transform_remote_locator(const rtps::Locator_t& remote, rtps::Locator_t& result,
                                bool remote_loopback, bool own_loopback) const override {
    return redirect(remote, result) || low_level_transport_->transform_remote_locator(
                                           remote, result, remote_loopback, own_loopback);
  }
#endif
  bool transform_remote_locator(const rtps::Locator_t& remote,
                                rtps::Locator_t& result) const override {
    return redirect(remote, result) ||
           low_level_transport_->transform_remote_locator(remote, result);
  }

 protected:
  virtual void send_datagram(const Datagram&, const rtps::Locator_t& to, rtps::SenderResource*) = 0;
  // Where to find a peer instead of at the address that it advertises.
  virtual std::optional<rtps::Locator_t> on_loopback(const rtps::Locator_t& remote) const = 0;

 private:
  bool redirect(const rtps::Locator_t& remote, rtps::Locator_t& result) const {
    const auto instead = on_loopback(remote);
    if (instead) result = *instead;
    return instead.has_value();
  }
};
