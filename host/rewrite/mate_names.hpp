// Tells the mates of a pair by their names.
#pragma once

#include <algorithm>
#include <array>

#include <sufsync/patterns.hpp>

namespace sufsync::detail {

/// Returns a read's name, or nothing if its file gives it none.
inline std::string_view header_of(const PatternBatch& batch, std::size_t i) {
  return i < batch.headers.size() ? std::string_view(batch.headers[i]) : std::string_view();
}

/// Whether two names are equal, or differ only in a last mark, as in r/1 and r/2 or r_R1 and r_R2.
/// Only the marks of two mates go together, since SRA numbers its reads in the same way.
inline bool are_mates(std::string_view a, std::string_view b) {
  using Marks = std::pair<std::string_view, std::string_view>;
  constexpr std::array<Marks, 11> marks{{{"1", "2"},
                                         {"1", "3"},
                                         {"R1", "R2"},
                                         {"R1", "R3"},
                                         {"r1", "r2"},
                                         {"F", "R"},
                                         {"f", "r"},
                                         {"fwd", "rev"},
                                         {"forward", "reverse"},
                                         {"left", "right"},
                                         {"F3", "R3"}}};
  if (a == b) return true;
  const std::size_t stem = a.find_last_of("/._-:|#") + 1;
  if (stem == 0 || a.substr(0, stem) != b.substr(0, stem)) return false;
  return std::ranges::count(marks, Marks(a.substr(stem), b.substr(stem))) != 0 ||
         std::ranges::count(marks, Marks(b.substr(stem), a.substr(stem))) != 0;
}

/// Whether the first reads of a batch come in pairs of mates.
inline bool looks_interleaved(const PatternBatch& batch) {
  const std::size_t count = std::min<std::size_t>(batch.patterns.size(), 100);
  for (std::size_t i = 0; i < count; i += 2) {
    if (header_of(batch, i).empty() || !are_mates(header_of(batch, i), header_of(batch, i + 1)))
      return false;
  }
  return count != 0;
}

}  // namespace sufsync::detail
