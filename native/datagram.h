// The little of RTPS's wire format that we read ourselves (DDSI-RTPS 2.5, chapter 9.4).
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

namespace datagram {

constexpr size_t kHeaderBytes = 20, kVendorAt = 6, kSubheaderBytes = 4;
constexpr uint8_t kAcknack = 0x06, kData = 0x15, kDataFragment = 0x16;
constexpr uint8_t kLittleEndian = 0x01, kHasData = 0x04, kHasKey = 0x08;

// `Byte` is const where the submessage is only read. Places count from the end of its header.
template <typename Byte>
struct Submessage {
  Byte* start;
  size_t size;

  uint8_t kind() const { return start[0]; }
  Byte& flags() const { return start[1]; }
  Byte& at(size_t place) const { return start[kSubheaderBytes + place]; }
  uint32_t word(size_t place) const {
    uint32_t value = 0;
    for (size_t byte = 0; byte < 4; ++byte) value |= uint32_t(at(place + byte)) << shift(byte);
    return value;
  }
  void set_word(size_t place, uint32_t value) const {
    for (size_t byte = 0; byte < 4; ++byte) at(place + byte) = value >> shift(byte);
  }
  unsigned shift(size_t byte) const { return 8 * (flags() & kLittleEndian ? byte : 3 - byte); }
};

template <typename Byte, typename Visit>
void for_each_submessage(Byte* bytes, size_t size, Visit visit) {
  for (size_t place = kHeaderBytes; place + kSubheaderBytes <= size;) {
    Byte* start = bytes + place;
    const bool little = start[1] & kLittleEndian;
    const size_t length = start[little ? 2 : 3] | start[little ? 3 : 2] << 8;
    place += kSubheaderBytes + length;
    if (place > size) return;
    visit(Submessage<Byte>{start, length});
  }
}

struct Fragment {
  uint32_t writer, sample, number;
};

// Which part of a large sample the datagram carries, if any.
inline std::optional<Fragment> fragment_in(const uint8_t* bytes, size_t size) {
  std::optional<Fragment> found;
  for_each_submessage(bytes, size, [&](const auto& part) {
    if (found || part.kind() != kDataFragment || part.size < 24) return;
    found = Fragment{part.word(8), part.word(16), part.word(20)};
  });
  return found;
}

inline bool is_from_cyclone(const uint8_t* bytes, size_t size) {
  return size >= kHeaderBytes && bytes[kVendorAt] == 0x01 && bytes[kVendorAt + 1] == 0x10;
}

// Cyclone DDS names an endpoint or participant that leaves by a key, and not by a key's hash.
// Fast DDS drops such a key, but finds the name in the same bytes when they are marked as data.
inline void mend_goodbye(const Submessage<uint8_t>& data) {
  constexpr uint8_t kBuiltInKeyedWriter = 0xc2;
  if (data.size < 12 || data.at(11) != kBuiltInKeyedWriter) return;
  if ((data.flags() & (kHasKey | kHasData)) == kHasKey) data.flags() ^= kHasKey | kHasData;
}

// A new Cyclone reader asks for a heartbeat with a count of 0 and a base of 1. Fast DDS wants a
// count from 1 and a base of 0, and otherwise keeps it waiting for the next, a second later.
inline void mend_acknack(const Submessage<uint8_t>& acknack) {
  constexpr size_t kBaseAt = 12, kBitsAt = 16, kBitmapAt = 20;
  if (acknack.size < kBitmapAt + 4) return;
  const size_t count_at = kBitmapAt + 4 * ((uint64_t(acknack.word(kBitsAt)) + 31) / 32);
  if (acknack.size < count_at + 4) return;
  const uint32_t count = acknack.word(count_at);
  acknack.set_word(count_at, count + 1);
  if (count == 0 && count_at == kBitmapAt) acknack.set_word(kBaseAt, 0);
}

inline void mend_for_fast_dds(uint8_t* bytes, size_t size) {
  for_each_submessage(bytes, size, [](const auto& part) {
    if (part.kind() == kData) mend_goodbye(part);
    if (part.kind() == kAcknack) mend_acknack(part);
  });
}

}  // namespace datagram
