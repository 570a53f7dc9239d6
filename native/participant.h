// A Fast DDS participant that moves bytes. It knows neither ROS nor Node.
#pragma once

#include <map>
#include <memory>
#include <stdexcept>

#include "endpoint.h"
#include "udp.h"

// Its methods are for one thread.
class Participant {
 public:
  Participant(uint32_t domain, const Reach& reach, std::function<void()> wake)
      : mailbox(std::move(wake)) {
    std::promise<void> created;
    const auto qos = participant_qos(domain, reach, created.get_future().share());
    participant_ = factory()->create_participant(domain, qos, &mailbox, fast::StatusMask::none());
    created.set_value();
    if (!participant_) throw std::runtime_error("no participant could be created");
    publisher_ = participant_->create_publisher(fast::PUBLISHER_QOS_DEFAULT);
    subscriber_ = participant_->create_subscriber(fast::SUBSCRIBER_QOS_DEFAULT);
  }

  ~Participant() {
    participant_->delete_contained_entities();
    refresh_interfaces(*participant_);
    factory()->delete_participant(participant_);
  }

  Mailbox mailbox;

  const rtps::GUID_t& guid() const { return participant_->guid(); }

  uint32_t create_writer(const EndpointOptions& options) {
    auto qos = options.to_qos<fast::DataWriterQos>();
    // Watching for losses wakes two threads for every sample, unless a sample counts as under way
    // for a while. That is most of a stream's cost. Whatever is said only once is repaired sooner.
    if (options.stream) set_repair_times(qos, 0.25, 0.2);
    else set_repair_times(qos, 0.1, 0);
    // With a full history the oldest sample goes, so a frozen reader never holds a write up.
    qos.reliability().max_blocking_time = Duration(0.01);
    Endpoint& endpoint = add_endpoint(options);
    endpoint.writer = publisher_->create_datawriter(endpoint.topic, qos, &endpoint);
    if (!endpoint.writer)
      throw std::runtime_error("no writer could be created on " + options.topic);
    return endpoint.id;
  }

  uint32_t create_reader(const EndpointOptions& options) {
    Endpoint& endpoint = add_endpoint(options);
    endpoint.reader = subscriber_->create_datareader(
        endpoint.topic, options.to_qos<fast::DataReaderQos>(), &endpoint);
    if (!endpoint.reader)
      throw std::runtime_error("no reader could be created on " + options.topic);
    return endpoint.id;
  }

  // The topic goes with its last endpoint, so that its name is free for another type.
  void delete_reader(uint32_t id) {
    fast::Topic* topic = endpoint(id).topic;
    subscriber_->delete_datareader(&reader(id));
    endpoints_.erase(id);
    for (const auto& [_, other] : endpoints_) {
      if (other->topic == topic) return;
    }
    participant_->delete_topic(topic);
  }

  Endpoint& endpoint(uint32_t id) {
    const auto found = endpoints_.find(id);
    if (found == endpoints_.end()) throw std::invalid_argument("there is no such endpoint");
    return *found->second;
  }
  fast::DataWriter& writer(uint32_t id) { return present(endpoint(id).writer); }
  fast::DataReader& reader(uint32_t id) { return present(endpoint(id).reader); }

 private:
  static fast::DomainParticipantFactory* factory() {
    return fast::DomainParticipantFactory::get_instance();
  }

  template <typename Entity>
  static Entity& present(Entity* entity) {
    if (!entity) throw std::invalid_argument("the endpoint is of the other kind");
    return *entity;
  }

  static fast::DomainParticipantQos participant_qos(uint32_t domain, const Reach& reach,
                                                    const Created& created) {
    fast::DomainParticipantQos qos;
    send_no_type_information(qos);
    // Peers know a ROS participant by this.
    const std::string enclave = "enclave=/;";
    qos.user_data().data_vec({enclave.begin(), enclave.end()});
    auto& builtin = qos.wire_protocol().builtin;
    builtin.readerHistoryMemoryPolicy = builtin.writerHistoryMemoryPolicy =
        rtps::PREALLOCATED_WITH_REALLOC_MEMORY_MODE;
    // At the default of 3 s, a tool such as `ros2 node list` has often given up before it hears us.
    builtin.discovery_config.leaseDuration_announcementperiod = Duration(0.5);

    // UDP alone: shared memory leaves files behind after a kill, and fails between users.
    qos.transport().use_builtin_transports = false;
    qos.transport().user_transports.push_back(std::make_shared<UdpDescriptor>(reach, created));

    // An address without a port stands for the first ports of the domain, called one by one.
    auto& called = builtin.initialPeersList;
    for (const in_addr_t peer : reach.peers) called.push_back(locator_of(peer));
    if (reach.range != Reach::Range::kSubnet) called.push_back(locator_of(htonl(INADDR_LOOPBACK)));
    if (reach.uses_multicast()) {
      // On loopback this reaches the later ports. Fast DDS never reuses a port within one process.
      const uint32_t port = qos.wire_protocol().port.getMulticastPort(domain);
      called.push_back(locator_of(inet_addr("239.255.0.1"), port));
    } else {
      // Naming where to listen keeps Fast DDS from joining the multicast group.
      builtin.metatrafficUnicastLocatorList.push_back(locator_of(INADDR_ANY));
    }
    return qos;
  }

  Endpoint& add_endpoint(const EndpointOptions& options) {
    if (participant_->find_type(options.type).empty()) {
      participant_->register_type(fast::TypeSupport(new BytesType(options.type)));
    }
    auto* topic = dynamic_cast<fast::Topic*>(participant_->lookup_topicdescription(options.topic));
    if (!topic)
      topic = participant_->create_topic(options.topic, options.type, fast::TOPIC_QOS_DEFAULT);
    if (!topic || topic->get_type_name() != options.type) {
      throw std::invalid_argument(options.topic + " cannot be used with the type " + options.type);
    }
    ++last_id_;
    return *(endpoints_[last_id_] = std::make_unique<Endpoint>(mailbox, last_id_, topic));
  }

  std::map<uint32_t, std::unique_ptr<Endpoint>> endpoints_;
  uint32_t last_id_ = Mailbox::kDiscovery;
  fast::DomainParticipant* participant_ = nullptr;
  fast::Publisher* publisher_ = nullptr;
  fast::Subscriber* subscriber_ = nullptr;
};
