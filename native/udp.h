// Fast DDS's UDP transport, kept within a Reach, with a Lane to each computer.
#pragma once

#include <future>
#include <map>
#include <memory>

#include "fastdds_versions.h"
#include "lane.h"
#include "reach.h"

inline in_addr_t address_of(const rtps::Locator_t& locator) {
  in_addr_t address;
  std::memcpy(&address, rtps::IPLocator::getIPv4(locator), sizeof address);
  return address;
}

inline rtps::Locator_t locator_of(in_addr_t address, uint32_t port = 0) {
  rtps::Locator_t locator(port);
  rtps::IPLocator::setIPv4(locator, reinterpret_cast<const uint8_t*>(&address));
  return locator;
}

// Ready once the participant has been created.
using Created = std::shared_future<void>;

class Udp : public DatagramTransport {
 public:
  Udp(const net::ChainingTransportDescriptor& descriptor, Reach reach, Created created)
      : DatagramTransport(descriptor), reach_(std::move(reach)), created_(std::move(created)) {}

  net::TransportDescriptorInterface* get_configuration() override {
    return low_level_transport_->get_configuration();
  }

  // Wi-Fi sends multicast slowly or not at all, so it is left to discovery.
  void select_locators(rtps::LocatorSelector& selector) const override {
    for (auto* entry : selector.transport_starts()) {
      if (!entry->unicast.empty()) entry->multicast.clear();
    }
    DatagramTransport::select_locators(selector);
  }

  // Fast DDS keeps a record of each port that it is given here, for ever, and peers come and go on
  // ever new ones. Only multicast is sent through its sockets, so it need not know the others.
  bool OpenOutputChannel(net::SendResourceList& sockets, const rtps::Locator_t& to) override {
    rtps::Locator_t known = to;
    if (!rtps::IPLocator::isMulticast(to)) known.port = 0;
    return DatagramTransport::OpenOutputChannel(sockets, known);
  }

  void receive(net::TransportReceiverInterface* next, const uint8_t* bytes, uint32_t size,
               const rtps::Locator_t& to, const rtps::Locator_t& from) override {
    if (!reach_.includes(address_of(from))) return;
    // A participant announces itself just before it listens. Cyclone's answer can be quicker than
    // that, and its next comes a second later. The limit is for a creation that fails.
    created_.wait_for(std::chrono::milliseconds(100));
    if (!datagram::is_from_cyclone(bytes, size)) return next->OnDataReceived(bytes, size, to, from);
    thread_local std::vector<uint8_t> mended;
    mended.assign(bytes, bytes + size);
    datagram::mend_for_fast_dds(mended.data(), size);
    next->OnDataReceived(mended.data(), size, to, from);
  }

 private:
  static constexpr auto kLongestIdle = std::chrono::seconds(60);

  // Jazzy's nodes advertise an interface's address even when they keep to this computer. They
  // listen on loopback too, but a Fast DDS that is confined to loopback would not try them there.
  std::optional<rtps::Locator_t> on_loopback(const rtps::Locator_t& remote) const override {
    if (reach_.needs_network() || !IsLocatorSupported(remote)) return std::nullopt;
    if (!is_this_computer(address_of(remote))) return std::nullopt;
    return locator_of(htonl(INADDR_LOOPBACK), remote.port);
  }

  // Fast DDS makes one such call at a time, for each of its sockets in turn.
  void send_datagram(const Datagram& datagram, const rtps::Locator_t& to,
                     rtps::SenderResource* socket) override {
    if (!first_socket_) first_socket_ = socket;
    if (!IsLocatorSupported(to)) return;
    if (rtps::IPLocator::isMulticast(to)) {
      if (reach_.uses_multicast()) datagram.send(socket, to);
    } else if (socket == first_socket_ && reach_.includes(address_of(to))) {
      lane_to(address_of(to)).send(to.port, datagram.bytes, datagram.size);
    }
  }

  Lane& lane_to(in_addr_t address) {
    if (const auto found = lanes_.find(address); found != lanes_.end()) return found->second;
    for (auto each = lanes_.begin(); each != lanes_.end();) {
      const bool idle = Lane::Clock::now() - each->second.used_at() > kLongestIdle;
      each = idle ? lanes_.erase(each) : std::next(each);
    }
    return lanes_.try_emplace(address, address).first->second;
  }

  const Reach reach_;
  const Created created_;
  rtps::SenderResource* first_socket_ = nullptr;
  std::map<in_addr_t, Lane> lanes_;
};

class UdpDescriptor : public net::ChainingTransportDescriptor {
 public:
  UdpDescriptor(const Reach& reach, Created created)
      : ChainingTransportDescriptor(plain_udp(reach)), reach_(reach), created_(std::move(created)) {}

  net::TransportInterface* create_transport() const override {
    return new Udp(*this, reach_, created_);
  }

 private:
  static std::shared_ptr<net::UDPv4TransportDescriptor> plain_udp(const Reach& reach) {
    auto udp = std::make_shared<net::UDPv4TransportDescriptor>();
    udp->non_blocking_send = true;
    // How many of a domain's ports are called on a computer that is named, as in ROS.
    udp->maxInitialPeersRange = 32;
    if (!reach.needs_network()) udp->interfaceWhiteList.emplace_back("127.0.0.1");
    return udp;
  }

  const Reach reach_;
  const Created created_;
};
