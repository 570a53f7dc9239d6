// What Fast DDS's threads have to tell the one thread that uses a participant.
#pragma once

#include <functional>
#include <mutex>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "fastdds_versions.h"

// A writer of another participant. An empty topic means that it has gone.
struct Discovery {
  rtps::GUID_t guid;
  std::string topic, type;
};

// `wake` is called from Fast DDS's threads, once until `take_ready`.
class Mailbox : public WriterWatcher {
 public:
  static constexpr uint32_t kDiscovery = 0;

  explicit Mailbox(std::function<void()> wake) : wake_(std::move(wake)) {}

  void mark_ready(uint32_t id) {
    std::unique_lock<std::mutex> lock(mutex_);
    const bool first = ready_.empty();
    ready_.insert(id);
    lock.unlock();
    if (first) wake_();
  }

  std::set<uint32_t> take_ready() {
    std::lock_guard<std::mutex> lock(mutex_);
    return std::exchange(ready_, {});
  }

  std::vector<Discovery> take_discoveries() {
    std::lock_guard<std::mutex> lock(mutex_);
    return std::exchange(discoveries_, {});
  }

 private:
  void on_writer(const rtps::GUID_t& guid, std::string topic, std::string type) override {
    {
      std::lock_guard<std::mutex> lock(mutex_);
      discoveries_.push_back({guid, std::move(topic), std::move(type)});
    }
    mark_ready(kDiscovery);
  }

  const std::function<void()> wake_;
  std::mutex mutex_;
  std::set<uint32_t> ready_;
  std::vector<Discovery> discoveries_;
};
