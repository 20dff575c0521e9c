// Adds up the peak memory of a build. That is the sum of the arrays that a builder holds at once.
// Each structure says what it takes in `bytes_for`, and the functions here add what every build
// holds.
#pragma once

#include "host/sort/suffix_sort.hpp"

namespace sufsync::detail {

inline double packed_bytes(const TextView& text) {
  return static_cast<double>(text.size * text.width) / 8;
}

/// `sorting` is the most that is held during a suffix sort, and `otherwise` at any other time.
/// `symbols` is the size of the longest text that is sorted.
inline MemoryNeed footprint(double text_bytes, u64 symbols, double sorting, double otherwise) {
  constexpr double fixed_bytes = 16 << 20;  // the program, and huge pages that are partly used
  const double base = fixed_bytes + text_bytes;
  const u64 overhead = SuffixSort::overhead(symbols);
  const u64 kept_by_malloc = overhead / 2;
  return {static_cast<u64>(base + sorting) + overhead,
          static_cast<u64>(base + otherwise) + kept_by_malloc};
}

/// The same for a builder that sorts the plain text.
inline MemoryNeed footprint(const TextView& text, double sorting, double otherwise) {
  return footprint(packed_bytes(text), text.size, sorting, otherwise);
}

}  // namespace sufsync::detail
