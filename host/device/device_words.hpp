// Words in a device's memory, with a stream to work on them: what a caller of DeviceIndex holds.
#pragma once

#include <algorithm>
#include <span>

#include "host/device/device.hpp"

struct CUstream_st;

namespace sufsync::detail {

class DeviceWords {
 public:
  DeviceWords(Device& device, u64 size)
      : memory_(device.allocate(std::max<u64>(size, 1) * sizeof(u64))),
        stream_(device.make_stream()) {}

  [[nodiscard]] u64* data() const { return reinterpret_cast<u64*>(memory_.get()); }
  [[nodiscard]] CUstream_st* stream() const { return static_cast<CUstream_st*>(stream_->handle()); }

  /// Starts to copy words to the device's first ones. They must stay as they are until wait().
  void put(std::span<const u64> words) {
    stream_->copy_in(data(), words.data(), words.size_bytes());
  }
  /// Copies the device's first words, once the stream's work is done.
  void get(std::span<u64> words) {
    stream_->copy_out(words.data(), data(), words.size_bytes());
    wait();
  }
  void wait() { stream_->wait(); }

 private:
  Device::Memory memory_;
  std::unique_ptr<Stream> stream_;  // last, so that it stops before the memory goes
};

}  // namespace sufsync::detail
