// An index on a device.
#pragma once

#include "host/device/channel.hpp"
#include "host/index/index_data.hpp"

namespace sufsync::detail {

/// Sums over chunks. On a GPU they overlap, so together they exceed the time that passed.
struct DeviceTimes {
  double transfer = 0, kernel = 0;
};

class Resident {
 public:
  /// The index's copy on this device. The first call uploads it, and it stays as long as the index.
  static std::shared_ptr<Resident> of(const IndexData& index, Device& device);

  Resident(const IndexView& view, Device& device);

  /// Streams the batch through two channels, so that one's copies overlap the other's kernel. The
  /// queries are in range, and the answers fit T, which is u32 or u64.
  template <class T>
  void answer(Query query, std::span<const T> queries, T* answers, DeviceTimes* times);

  /// cuda::DeviceIndex.
  void answer_on(void* stream, Query query, const u64* queries, u64* answers, u64 count,
                 unsigned* out_of_range) const;

  [[nodiscard]] double upload_seconds() const { return upload_seconds_; }

 private:
  [[nodiscard]] DeviceBatch batch(Query query, const u64* queries, u64* answers, u64 count,
                                  unsigned* out_of_range) const;

  Device& device_;
  IndexView view_;  // points into memory_
  Device::Memory memory_;
  ChannelPool channels_;
  u64 chunk_ = 0;
  double upload_seconds_ = 0;
};

}  // namespace sufsync::detail
