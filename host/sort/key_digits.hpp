// The digits of a distribution sort. They are cut from the range of the keys at hand, so bits that
// all the keys share cost no pass.
#pragma once

#include <algorithm>

#include "kernels/base/text.hpp"

namespace sufsync::detail {

struct KeyRange {
  u64 least = ~u64{0}, most = 0;

  void add(u64 low, u64 high) {
    least = std::min(least, low);
    most = std::max(most, high);
  }
};

struct KeyDigits {
  u64 least, shift, count;

  KeyDigits(KeyRange range, u64 bits)
      : least(range.least),
        shift(width_of((range.most - range.least) >> bits)),
        count(((range.most - range.least) >> shift) + 1) {}
  u64 operator()(u64 key) const { return (key - least) >> shift; }
  u64 operator()(const Keyed& item) const { return (*this)(item.key); }
};

}  // namespace sufsync::detail
