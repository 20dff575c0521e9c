// Binary search over numbers that are in no container.
#pragma once

#include "kernels/base/words.hpp"

namespace sufsync::detail {

/// Returns the first number in 0..count for which `before` is false.
template <class Before>
u64 partition_point(u64 count, const Before& before) {
  u64 first = 0;
  for (; count > 1; count -= count / 2) first += count / 2 * u64{before(first + count / 2 - 1)};
  return first + (count == 1 && before(first) ? 1 : 0);
}

}  // namespace sufsync::detail
