// An index on a device.
#pragma once

#include "host/device/device_copy.hpp"
#include "host/index/index_data.hpp"

namespace sufsync::detail {

class Resident {
 public:
  /// The index's copy on this device. The first call uploads it, and it stays as long as the index.
  /// Only the callers that want the same copy wait for an upload.
  static std::shared_ptr<Resident> of(const IndexData& index, Device& device);

  Resident(const IndexView& view, Device& device);

  [[nodiscard]] Only only() const { return only_; }
  [[nodiscard]] const Structure& structure() const { return *structure_; }
  [[nodiscard]] DeviceCopy& copy() { return copy_; }

  [[nodiscard]] bool has_lcp() const { return lcp_.has_value(); }
  /// Calls launch(batch) for each kernel of the query. Every pointer is to the device's memory.
  template <class Launch>
  void answer(Query query, const u64* queries, u64* answers, u64 count, unsigned* out_of_range,
              const Launch& launch) const {
    const u64 n = structure_->size();
    launch(DeviceBatch{structure_->device_call(query == Query::lcp ? Query::sa : query), n, queries,
                       answers, count, out_of_range});
    if (query == Query::lcp && lcp_)
      launch(
          DeviceBatch{{DeviceKernel::prefix_length, &*lcp_}, n, answers, answers, count, nullptr});
  }

 private:
  Only only_;
  std::unique_ptr<Structure> structure_;  // points into copy_
  std::optional<LcpView> lcp_;            // and so does this
  DeviceCopy copy_;
};

}  // namespace sufsync::detail
