// Read-only parts in a device's memory, and the channels through which work on them goes.
#pragma once

#include <algorithm>
#include <functional>
#include <span>

#include "host/device/channel.hpp"
#include "kernels/base/packed.hpp"

namespace sufsync::detail {

/// Sums over chunks. On a GPU they overlap, so together they exceed the time that passed.
struct DeviceTimes {
  double transfer = 0, kernel = 0;
};

/// One chunk of a batch, on its way to the device and back.
struct Trip {
  u64 begin, end;  // its queries in the batch
  u64 sent;        // how many words go to the device
  u64 returned;    // how many of the first of those come back
};

/// What is done with each trip.
struct TripSteps {
  std::function<void(const Trip&, const Channel&)> fill;         // writes the channel's host words
  std::function<void(const Trip&, Stream&, u64* words)> launch;  // starts to change their copy
  std::function<void(const Trip&, const u64* words)> read;       // takes what came back
};

class DeviceCopy {
 public:
  /// Uploads the parts, and points each at its copy.
  DeviceCopy(Device& device, std::span<Bytes* const> parts);

  [[nodiscard]] Device& device() const { return device_; }
  [[nodiscard]] double upload_seconds() const { return upload_seconds_; }
  /// The most words that a trip should send.
  [[nodiscard]] u64 most_words() const { return most_words_; }

  /// Takes the trips in order. While the host reads one and fills the next, two more are under way,
  /// so that the host, the copies and the kernel all overlap.
  void run(std::span<const Trip> trips, const TripSteps& steps, DeviceTimes* times);

  /// Runs trips of a word for each value, which all threads copy in and out. launch(stream, words,
  /// count) replaces the words by their results, which must fit T.
  template <class T, class Launch>
  void transform(std::span<const T> values, T* results, DeviceTimes* times, const Launch& launch) {
    // Even a chunk of the least size has a query for each thread that a large GPU can hold.
    const u64 most = min_of(device_limits.chunk, most_words_);
    const u64 chunk = std::clamp(ceil_div(values.size(), 8), ceil_div(most, 4), most);
    std::vector<Trip> trips;
    for (u64 at = 0; at < values.size(); at += chunk) {
      const u64 size = min_of(chunk, values.size() - at);
      trips.push_back({at, at + size, size, size});
    }
    run(trips,
        {[&](const Trip& trip, const Channel& channel) {
           convert(values.subspan(trip.begin, trip.sent), channel.host(), copied_a_task);
         },
         [&](const Trip& trip, Stream& stream, u64* words) { launch(stream, words, trip.sent); },
         [&](const Trip& trip, const u64* words) {
           convert(std::span(words, trip.returned), results + trip.begin, copied_a_task);
         }},
        times);
  }

 private:
  static constexpr u64 most_channels = 3;
  static constexpr u64 copied_a_task = u64{1} << 14;

  Device& device_;
  Device::Memory memory_;
  ChannelPool channels_;
  u64 most_words_ = 0;
  double upload_seconds_ = 0;
};

}  // namespace sufsync::detail
