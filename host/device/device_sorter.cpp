#include "host/device/device_sorter.hpp"

#include <algorithm>

#include "host/base/parallel.hpp"

namespace sufsync::detail {
namespace {

/// An item, and the copies of it that Thrust's sorts make.
constexpr u64 device_item_bytes = 3 * sizeof(Keyed);

}  // namespace

DeviceSorter::DeviceSorter(const Routines& routines, Device& device, unsigned threads)
    : Sorter(routines),
      channels_(device),
      chunk_(items_that_fit(device, device_limits.chunk, threads * device_item_bytes)) {}

u64 DeviceSorter::thread_bytes(u64 n) const {
  const u64 largest_bucket = min_of(n / 16, 16 * preferred_size());
  return min_of(n, chunk_) * (sizeof(Keyed) + device_item_bytes) +
         largest_bucket * 2 * sizeof(Keyed);
}

u64 DeviceSorter::exclusive_scan(std::span<u64> values) const {
  u64 total = 0;
  for (u64 begin = 0; begin < values.size(); begin += chunk_) {
    const std::span<u64> part = values.subspan(begin, min_of(chunk_, values.size() - begin));
    std::unique_ptr<Channel> channel = channels_.take(part.size());
    std::ranges::copy(part, channel->host());
    channel->start(part.size(), part.size(), [&](Stream& stream) {
      stream.exclusive_scan(channel->device(), part.size(), total);
    });
    channel->wait();
    total = channel->host()[part.size() - 1] + part.back();
    std::copy_n(channel->host(), part.size(), part.data());
    channels_.give_back(std::move(channel));
  }
  return total;
}

void DeviceSorter::sort_large(std::span<Keyed> items, Keyed* scratch) const {
  if (items.size() < device_limits.least_sorted) return Sorter::sort_large(items, scratch);
  // Keys and values go apart, which is what lets Thrust sort by radix.
  std::unique_ptr<Channel> channel = channels_.take(2 * min_of(chunk_, items.size()));
  for (u64 begin = 0; begin < items.size(); begin += chunk_) {
    const u64 count = min_of(chunk_, items.size() - begin);
    u64* keys = channel->host();
    for (u64 i = 0; i < count; ++i) {
      keys[i] = items[begin + i].key;
      keys[count + i] = items[begin + i].value;
    }
    channel->start(2 * count, 2 * count, [&](Stream& stream) {
      stream.sort(channel->device(), channel->device() + count, count);
    });
    channel->wait();
    for (u64 i = 0; i < count; ++i) items[begin + i] = {keys[i], keys[count + i]};
  }
  channels_.give_back(std::move(channel));

  for (u64 sorted = chunk_; sorted < items.size(); sorted *= 2) {
    for_chunks(items.size(), 2 * sorted, [&](u64 begin, u64 end) {
      Keyed* middle = items.data() + min_of(begin + sorted, end);
      std::merge(items.data() + begin, middle, middle, items.data() + end, scratch + begin,
                 [](const Keyed& a, const Keyed& b) { return a.key < b.key; });
      std::copy(scratch + begin, scratch + end, items.data() + begin);
    });
  }
}

}  // namespace sufsync::detail
