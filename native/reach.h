// Which computers a participant deals with. Addresses are IPv4, in network order.
#pragma once

#include <arpa/inet.h>
#include <ifaddrs.h>
#include <net/if.h>

#include <algorithm>
#include <chrono>
#include <mutex>
#include <string>
#include <vector>

struct Interface {
  // An adapter that is plugged in again has a new one.
  unsigned index;
  in_addr_t address;
};

// Those that Fast DDS would use, besides loopback.
inline std::vector<Interface> running_interfaces() {
  std::vector<Interface> found;
  ifaddrs* all = nullptr;
  if (getifaddrs(&all) != 0) return found;
  for (const ifaddrs* each = all; each; each = each->ifa_next) {
    if (!each->ifa_addr || each->ifa_addr->sa_family != AF_INET) continue;
    const in_addr_t address = reinterpret_cast<sockaddr_in*>(each->ifa_addr)->sin_addr.s_addr;
    if (!(each->ifa_flags & IFF_RUNNING) || address == htonl(INADDR_LOOPBACK)) continue;
    found.push_back({if_nametoindex(each->ifa_name), address});
  }
  freeifaddrs(all);
  return found;
}

inline bool is_this_computer(in_addr_t address) {
  if (ntohl(address) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET) return true;
  static std::mutex mutex;
  static std::vector<Interface> interfaces;
  static std::chrono::steady_clock::time_point good_until;
  std::lock_guard<std::mutex> lock(mutex);
  if (const auto now = std::chrono::steady_clock::now(); now >= good_until) {
    interfaces = running_interfaces();
    good_until = now + std::chrono::seconds(1);
  }
  return std::any_of(interfaces.begin(), interfaces.end(),
                     [&](const Interface& each) { return each.address == address; });
}

struct Reach {
  enum class Range { kOff, kLocalhost, kSubnet } range;
  // They are called by their addresses, and let in whatever the range.
  std::vector<in_addr_t> peers;

  bool needs_network() const { return range == Range::kSubnet || !peers.empty(); }

  // Without peers, kLocalhost has its sockets on loopback, and multicast stays there.
  bool uses_multicast() const {
    return range == Range::kSubnet || (range == Range::kLocalhost && peers.empty());
  }

  bool includes(in_addr_t address) const {
    if (range != Range::kLocalhost) return range == Range::kSubnet;
    return std::count(peers.begin(), peers.end(), address) > 0 || is_this_computer(address);
  }
};
