// A writer or a reader, and the peers that it has matched.
#pragma once

#include <algorithm>

#include "mailbox.h"

struct EndpointOptions {
  std::string topic, type, user_data;
  bool reliable, latched, stream;
  int32_t depth;
  // 0 is for ever.
  int32_t lifespan_seconds;

  template <typename Qos>
  Qos to_qos() const {
    Qos qos;
    qos.reliability().kind =
        reliable ? fast::RELIABLE_RELIABILITY_QOS : fast::BEST_EFFORT_RELIABILITY_QOS;
    qos.durability().kind =
        latched ? fast::TRANSIENT_LOCAL_DURABILITY_QOS : fast::VOLATILE_DURABILITY_QOS;
    qos.history().kind = fast::KEEP_LAST_HISTORY_QOS;
    qos.history().depth = depth;
    if (lifespan_seconds > 0) qos.lifespan().duration = Duration(lifespan_seconds, 0);
    auto& limits = qos.resource_limits();
    limits.allocated_samples = 1;
    limits.max_samples_per_instance = std::max(limits.max_samples_per_instance, depth);
    qos.endpoint().history_memory_policy = rtps::PREALLOCATED_WITH_REALLOC_MEMORY_MODE;
    qos.data_sharing().off();
    qos.user_data().data_vec({user_data.begin(), user_data.end()});
    return qos;
  }
};

class Endpoint : public fast::DataWriterListener, public fast::DataReaderListener {
 public:
  Endpoint(Mailbox& mailbox, uint32_t id, fast::Topic* topic)
      : id(id), topic(topic), mailbox_(mailbox) {}

  const uint32_t id;
  fast::Topic* const topic;
  fast::DataWriter* writer = nullptr;
  fast::DataReader* reader = nullptr;

  size_t matched_count() {
    std::lock_guard<std::mutex> lock(mutex_);
    return matched_.size();
  }

  std::set<rtps::GUID_t> matched() {
    std::lock_guard<std::mutex> lock(mutex_);
    return matched_;
  }

 private:
  void on_data_available(fast::DataReader*) override { mailbox_.mark_ready(id); }
  void on_publication_matched(fast::DataWriter*,
                              const fast::PublicationMatchedStatus& status) override {
    note_match(status.last_subscription_handle, status.current_count_change);
  }
  void on_subscription_matched(fast::DataReader*,
                               const fast::SubscriptionMatchedStatus& status) override {
    note_match(status.last_publication_handle, status.current_count_change);
  }
  void note_match(const rtps::InstanceHandle_t& peer, int change) {
    std::lock_guard<std::mutex> lock(mutex_);
    if (change > 0) matched_.insert(rtps::iHandle2GUID(peer));
    if (change < 0) matched_.erase(rtps::iHandle2GUID(peer));
  }

  Mailbox& mailbox_;
  std::mutex mutex_;
  std::set<rtps::GUID_t> matched_;
};
