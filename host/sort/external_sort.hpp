// Sorts more items than fit in memory. It sorts them in runs, which wait in a scratch file.
#pragma once

#include <functional>

#include "host/file/scratch.hpp"
#include "host/sort/sorter.hpp"

namespace sufsync::detail {

class ExternalSort {
 public:
  ExternalSort(const Routines& routines, u64 most_bytes)
      : sorter_(routines), most_(std::max<u64>(most_bytes / (2 * sizeof(Keyed)), 64)) {}

  void add(Keyed item) {
    if (held_.size() == most_) write_run();
    held_.push_back(item);
  }

  /// Calls receive(some items) with all of them, in the order of their keys. It frees its memory.
  void drain(const std::function<void(std::span<const Keyed>)>& receive);

 private:
  void sort(std::span<Keyed> items);
  void write_run();
  void merge_runs(const std::function<void(std::span<const Keyed>)>& receive);

  Sorter sorter_;
  u64 most_;
  Growing<Keyed> held_;
  Array<Keyed> scratch_;
  std::unique_ptr<ScratchFile> file_;
  std::vector<u64> run_ends_;  // in items
};

}  // namespace sufsync::detail
