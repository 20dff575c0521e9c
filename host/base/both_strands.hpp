// Goes through the hits of two strands together.
#pragma once

#include <span>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

/// Calls visit(position, '+' or '-', its number on that strand) for the hits of both, in order.
template <class Visit>
void for_hits(std::span<const u64> forward, std::span<const u64> reverse, const Visit& visit) {
  for (u64 i = 0, k = 0; i < forward.size() || k < reverse.size();) {
    const bool is_forward = k == reverse.size() || (i < forward.size() && forward[i] <= reverse[k]);
    const u64 number = is_forward ? i++ : k++;
    visit((is_forward ? forward : reverse)[number], is_forward ? '+' : '-', number);
  }
}

}  // namespace sufsync::detail
