#include "host/device/device_copy.hpp"

#include <chrono>
#include <utility>

#include "host/file/container.hpp"

namespace sufsync::detail {

DeviceCopy::DeviceCopy(Device& device, std::span<Bytes* const> parts)
    : device_(device), channels_(device) {
  const auto start = std::chrono::steady_clock::now();
  u64 size = part_slack;  // A GPU's loads reach up to the next whole word.
  for (const Bytes* part : parts) size += stored_size(part->size);
  memory_ = device.allocate(size);
  const std::unique_ptr<Stream> stream = device.make_stream();
  u8* next = memory_.get();
  for (Bytes* part : parts) {
    // With its slack, which a query may read.
    stream->copy_in(next, part->data, part->data == nullptr ? 0 : part->size + part_slack);
    part->data = std::exchange(next, next + stored_size(part->size));
  }
  stream->wait();
  upload_seconds_ = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  // Only patterns take more than a word each.
  most_words_ = items_that_fit(device, 16 * device_limits.chunk, most_channels * sizeof(u64));
}

void DeviceCopy::run(std::span<const Trip> trips, const TripSteps& steps, DeviceTimes* times) {
  if (trips.empty()) return;
  const u64 words = std::ranges::max(trips, {}, &Trip::sent).sent;
  std::vector<std::unique_ptr<Channel>> channels(min_of(most_channels, trips.size()));
  for (auto& channel : channels) channel = channels_.take(words);

  for (u64 turn = 0; turn < trips.size() + channels.size(); ++turn) {
    Channel& channel = *channels[turn % channels.size()];
    if (turn >= channels.size()) {
      channel.wait();
      steps.read(trips[turn - channels.size()], channel.host());
      if (times != nullptr) {
        times->transfer += channel.transfer_seconds();
        times->kernel += channel.kernel_seconds();
      }
    }
    if (turn >= trips.size()) continue;
    const Trip& trip = trips[turn];
    steps.fill(trip, channel);
    channel.start(trip.sent, trip.returned,
                  [&](Stream& stream) { steps.launch(trip, stream, channel.device()); });
  }
  for (auto& channel : channels) channels_.give_back(std::move(channel));
}

}  // namespace sufsync::detail
