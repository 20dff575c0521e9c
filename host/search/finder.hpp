// Finds how much of each pattern occurs. Every query about patterns is built on this.
#pragma once

#include <sufsync/index.hpp>

#include "host/layouts/common/structure.hpp"

namespace sufsync::detail {

/// What a search must find out. The less, the sooner it may stop.
enum class Want : u8 {
  count,    // whether the whole pattern occurs and, if so, `ranks.size()`
  ranks,    // whether the whole pattern occurs and, if so, `ranks`
  length,   // `matched`
  longest,  // `matched`, and the `ranks` of that suffix
};

struct PatternSearch {
  std::span<const u32> codes;  // There is at least one, and the text has each of them.
  Want want = Want::ranks;
  u64 matched = 0;  // the length of the pattern's longest suffix that occurs
  Interval ranks = {};

  /// Returns a search that may go on from the ranks of the pattern's last `known` codes, which
  /// occur.
  static PatternSearch resumed(std::span<const u32> codes, Want want, u64 known, Interval ranks) {
    return {codes, want, known, ranks};
  }

  [[nodiscard]] bool is_found() const { return matched == codes.size(); }
};

/// It holds a table that spares each search its first steps.
class Finder {
 public:
  Finder() = default;
  Finder(const Finder&) = delete;
  Finder& operator=(const Finder&) = delete;
  virtual ~Finder() = default;

  /// Searches on this thread. Each `matched` must be 0, unless its search is resumed. The searches
  /// advance together, so calls of a few hundred patterns cost least for each.
  virtual void find(const Routines& routines, std::span<PatternSearch> patterns) const = 0;
};

}  // namespace sufsync::detail
