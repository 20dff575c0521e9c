// A stream with its buffers: the unit in which work goes to a device.
#pragma once

#include <mutex>
#include <vector>

#include "host/base/parallel.hpp"
#include "host/device/device.hpp"

namespace sufsync::detail {

/// Tests shrink these, so that small inputs take many chunks.
struct DeviceLimits {
  u64 chunk = u64{1} << 20;         // queries or keys sent at once, at most
  u64 least_sorted = u64{1} << 12;  // Fewer items are not worth the trip.
};
inline DeviceLimits device_limits;

/// Returns `most`, or fewer items if that many would take over half of the device's free memory.
inline u64 items_that_fit(Device& device, u64 most, u64 item_bytes) {
  return min_of(most, std::max<u64>(device.free_bytes() / 2 / item_bytes, 1024));
}

class Channel {
 public:
  Channel(Device& device, u64 words)
      : words_(words),
        pinned_(device.allocate_pinned(words * 8)),
        memory_(device.allocate(words * 8)),
        stream_(device.make_stream()) {}

  [[nodiscard]] u64 words() const { return words_; }
  [[nodiscard]] u64* host() const { return reinterpret_cast<u64*>(pinned_.get()); }
  [[nodiscard]] u64* device() const { return reinterpret_cast<u64*>(memory_.get()); }

  /// Sends the first `sent` words, calls work(stream), and has the first `returned` words sent
  /// back. It does not wait.
  template <class Work>
  void start(u64 sent, u64 returned, const Work& work) {
    stream_->stamp(0);
    stream_->copy_in(device(), host(), sent * 8);
    stream_->stamp(1);
    work(*stream_);
    stream_->stamp(2);
    stream_->copy_out(host(), device(), returned * 8);
    stream_->stamp(3);
  }
  void wait() { stream_->wait(); }

  /// The times of the work that was last waited for.
  [[nodiscard]] double transfer_seconds() const {
    return stream_->seconds_between(0, 1) + stream_->seconds_between(2, 3);
  }
  [[nodiscard]] double kernel_seconds() const { return stream_->seconds_between(1, 2); }

 private:
  u64 words_;
  Device::Memory pinned_, memory_;
  std::unique_ptr<Stream> stream_;  // last, so that it stops before its buffers go
};

/// Keeps channels for reuse, since pinning memory is slow. A channel that is in use when an
/// exception is thrown is destroyed, and not given back.
class ChannelPool {
 public:
  explicit ChannelPool(Device& device) : device_(device) {}

  std::unique_ptr<Channel> take(u64 words) {
    std::unique_ptr<Channel> channel;
    if (const std::lock_guard lock(fork_safe_mutex()); !idle_.empty()) {
      channel = std::move(idle_.back());
      idle_.pop_back();
    }
    if (channel && channel->words() >= words) return channel;
    channel.reset();
    return std::make_unique<Channel>(device_, with_room(words));
  }

  void give_back(std::unique_ptr<Channel> channel) {
    const std::lock_guard lock(fork_safe_mutex());
    idle_.push_back(std::move(channel));
  }

 private:
  Device& device_;
  std::vector<std::unique_ptr<Channel>> idle_;
};

}  // namespace sufsync::detail
