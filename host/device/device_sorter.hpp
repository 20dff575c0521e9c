// A Sorter that uses Thrust. Its sorts are stable, as the CPU's are, so the file is the same.
#pragma once

#include "host/device/channel.hpp"
#include "host/sort/sorter.hpp"

namespace sufsync::detail {

class DeviceSorter : public Sorter {
 public:
  /// As many as `threads` sort at once.
  DeviceSorter(const Routines& routines, Device& device, unsigned threads);

  u64 exclusive_scan(std::span<u64> values) const override;
  [[nodiscard]] u64 preferred_size() const override { return u64{1} << 18; }
  [[nodiscard]] u64 thread_bytes(u64 n) const override;

 protected:
  void sort_large(std::span<Keyed> items, Keyed* scratch) const override;

 private:
  mutable ChannelPool channels_;
  u64 chunk_;
};

}  // namespace sufsync::detail
