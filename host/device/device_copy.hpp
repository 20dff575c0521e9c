// Read-only parts in a device's memory, and the channels through which work on them goes.
#pragma once

#include <algorithm>
#include <span>

#include "host/device/channel.hpp"
#include "kernels/base/packed.hpp"

namespace sufsync::detail {

/// Sums over chunks. On a GPU they overlap, so together they exceed the time that passed.
struct DeviceTimes {
  double transfer = 0, kernel = 0;
};

class DeviceCopy {
 public:
  /// Uploads the parts, and points each at its copy.
  DeviceCopy(Device& device, std::span<Bytes* const> parts);

  [[nodiscard]] Device& device() const { return device_; }
  [[nodiscard]] double upload_seconds() const { return upload_seconds_; }

  /// Sends the values through two channels, so that one's copies overlap the other's kernel. For
  /// each chunk, work(stream, words, count) replaces the words by their results, which must fit T.
  template <class T, class Work>
  void transform(std::span<const T> values, T* results, DeviceTimes* times, const Work& work) {
    if (values.empty()) return;
    const u64 chunks = ceil_div(values.size(), chunk_);
    const auto size_of = [&](u64 chunk) { return min_of(chunk_, values.size() - chunk * chunk_); };
    std::vector<std::unique_ptr<Channel>> channels(min_of(2, chunks));
    for (auto& channel : channels) channel = channels_.take(size_of(0));

    for (u64 turn = 0; turn < chunks + channels.size(); ++turn) {
      Channel& channel = *channels[turn % channels.size()];
      if (turn >= channels.size()) {
        const u64 done = turn - channels.size();
        channel.wait();
        std::transform(channel.host(), channel.host() + size_of(done), results + done * chunk_,
                       [](u64 value) { return static_cast<T>(value); });
        add_times(channel, times);
      }
      if (turn >= chunks) continue;
      std::copy_n(values.data() + turn * chunk_, size_of(turn), channel.host());
      channel.start(size_of(turn),
                    [&](Stream& stream) { work(stream, channel.device(), size_of(turn)); });
    }
    for (auto& channel : channels) channels_.give_back(std::move(channel));
  }

  /// One trip for work that is more than a word a query: fill(channel) writes the words,
  /// work(stream, words) changes them, and read(words) takes the result.
  template <class Fill, class Work, class Read>
  void round_trip(u64 words, DeviceTimes* times, const Fill& fill, const Work& work,
                  const Read& read) {
    std::unique_ptr<Channel> channel = channels_.take(words);
    fill(*channel);
    channel->start(words, [&](Stream& stream) { work(stream, channel->device()); });
    channel->wait();
    read(channel->host());
    add_times(*channel, times);
    channels_.give_back(std::move(channel));
  }
  [[nodiscard]] u64 chunk_words() const { return chunk_; }

 private:
  static void add_times(const Channel& channel, DeviceTimes* times) {
    if (times == nullptr) return;
    times->transfer += channel.transfer_seconds();
    times->kernel += channel.kernel_seconds();
  }

  Device& device_;
  Device::Memory memory_;
  ChannelPool channels_;
  u64 chunk_ = 0;
  double upload_seconds_ = 0;
};

}  // namespace sufsync::detail
