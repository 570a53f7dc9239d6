// The way to one computer: a socket that never blocks, and a queue for what it cannot take yet.
// A picture is several times a socket's buffer, and one lost fragment loses all of it. Each computer
// has its own, since one that is slow or switched off fills the buffer that is used for it.
#pragma once

#include <netinet/in.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <chrono>
#include <deque>
#include <future>
#include <map>
#include <mutex>
#include <vector>

#include "datagram.h"

class Lane {
 public:
  using Clock = std::chrono::steady_clock;

  explicit Lane(in_addr_t address) : address_(address) {}

  ~Lane() {
    {
      std::lock_guard<std::mutex> lock(mutex_);
      clear();
    }
    if (drainer_.valid()) drainer_.wait();
    if (socket_ >= 0) close(socket_);
  }

  Clock::time_point used_at() const { return used_at_; }

  void send(uint16_t port, const uint8_t* bytes, size_t size) {
    used_at_ = Clock::now();
    const auto fragment = datagram::fragment_in(bytes, size);
    std::lock_guard<std::mutex> lock(mutex_);
    if (fragment && !admits(port, *fragment)) return;
    if (queue_.empty() && try_send(port, bytes, size)) return;
    if (!fragment && whole_bytes_ + size > kMostWholeBytes) return;
    if (!fragment) whole_bytes_ += size;
    queue_.push_back({port, fragment, {bytes, bytes + size}});
    if (draining_) return;
    drainer_ = std::async(std::launch::async, [this] { drain(); });
    draining_ = true;
  }

 private:
  // Of datagrams that are no fragments. A longer queue would only make them stale.
  static constexpr size_t kMostWholeBytes = 128 * 1024;
  static constexpr auto kLongestStall = std::chrono::seconds(1);
  static constexpr int kPollMilliseconds = 20;

  struct Waiting {
    uint16_t port;
    std::optional<datagram::Fragment> fragment;
    std::vector<uint8_t> bytes;
  };

  struct Passing {
    datagram::Fragment last;
    bool admitted;
  };

  // On a link that is too slow for all of a writer's samples, some go whole and the rest not at all.
  bool admits(uint16_t port, const datagram::Fragment& fragment) {
    auto [entry, is_new] = passing_.try_emplace({port, fragment.writer});
    Passing& passing = entry->second;
    if (is_new || fragment.sample != passing.last.sample || fragment.number <= passing.last.number) {
      passing.admitted = std::none_of(queue_.begin(), queue_.end(), [&](const Waiting& waiting) {
        return waiting.port == port && waiting.fragment &&
               waiting.fragment->writer == fragment.writer;
      });
    }
    passing.last = fragment;
    return passing.admitted;
  }

  // False only if it is worth trying again. Any other failure is a loss, as on the network.
  bool try_send(uint16_t port, const uint8_t* bytes, size_t size) {
    if (socket_ < 0) socket_ = socket(AF_INET, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    const sockaddr_in to{AF_INET, htons(port), {address_}, {}};
    return sendto(socket_, bytes, size, 0, reinterpret_cast<const sockaddr*>(&to), sizeof to) >= 0 ||
           errno != EAGAIN;
  }

  void drain() {
    auto moved_at = Clock::now();
    std::unique_lock<std::mutex> lock(mutex_);
    while (!queue_.empty()) {
      const Waiting& next = queue_.front();
      if (try_send(next.port, next.bytes.data(), next.bytes.size())) {
        if (!next.fragment) whole_bytes_ -= next.bytes.size();
        queue_.pop_front();
        moved_at = Clock::now();
      } else if (Clock::now() - moved_at > kLongestStall) {
        clear();
      } else {
        pollfd room{socket_, POLLOUT, 0};
        lock.unlock();
        poll(&room, 1, kPollMilliseconds);
        lock.lock();
      }
    }
    draining_ = false;
  }

  void clear() {
    queue_.clear();
    whole_bytes_ = 0;
  }

  const in_addr_t address_;
  Clock::time_point used_at_;
  std::future<void> drainer_;
  // Guards the rest.
  std::mutex mutex_;
  int socket_ = -1;
  std::deque<Waiting> queue_;
  size_t whole_bytes_ = 0;
  bool draining_ = false;
  // By port and writer.
  std::map<std::pair<uint16_t, uint32_t>, Passing> passing_;
};
