// Sorts many short lists of distinct positions, such as the hits of patterns.
#pragma once

#include <vector>

#include "host/sort/sorter.hpp"

namespace sufsync::detail {

/// It holds scratch memory, so each thread has its own.
class PositionSorter {
 public:
  explicit PositionSorter(const Routines& routines) : sorter_(routines) {}

  void sort(std::span<u64> positions);

 private:
  bool sort_if_spread(std::span<u64> positions);

  Sorter sorter_;
  std::vector<Keyed> items_;
  std::vector<u32> ends_;
  std::vector<u64> spread_;
};

}  // namespace sufsync::detail
