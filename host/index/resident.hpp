// An index on a device.
#pragma once

#include "host/device/device_copy.hpp"
#include "host/index/index_data.hpp"

namespace sufsync::detail {

class Resident {
 public:
  /// The index's copy on this device. The first call uploads it, and it stays as long as the index.
  static std::shared_ptr<Resident> of(const IndexData& index, Device& device);

  Resident(const IndexView& view, Device& device);

  [[nodiscard]] Only only() const { return only_; }
  [[nodiscard]] const Structure& structure() const { return *structure_; }
  [[nodiscard]] DeviceCopy& copy() { return copy_; }

  /// Every pointer is to the device's memory.
  [[nodiscard]] DeviceBatch batch(Query query, const u64* queries, u64* answers, u64 count,
                                  unsigned* out_of_range = nullptr) const {
    return {
        structure_->device_call(query), structure_->size(), queries, answers, count, out_of_range};
  }

 private:
  Only only_;
  std::unique_ptr<Structure> structure_;  // points into copy_
  DeviceCopy copy_;
};

}  // namespace sufsync::detail
