// Where the common prefix of each suffix with the one before it in the suffix array ends.
#pragma once

#include <span>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

class PrefixEnds {
 public:
  PrefixEnds() = default;
  PrefixEnds(const PrefixEnds&) = delete;
  PrefixEnds& operator=(const PrefixEnds&) = delete;
  virtual ~PrefixEnds() = default;

  /// How many positions were compared with their neighbours. Each other one has the end of the
  /// position before it.
  [[nodiscard]] virtual u64 compared() const = 0;
  /// Writes the end for each position from `first` on.
  virtual void read_ends(u64 first, std::span<u64> ends) const = 0;
};

}  // namespace sufsync::detail
