// The interface through which every query about patterns searches a layout.
#pragma once

#include <span>
#include <vector>

#include <sufsync/index.hpp>

#include "simd/interface/routines.hpp"

namespace sufsync::detail {

struct PatternSearch {
  std::span<const u32> codes;  // There is at least one, and the text has each of them.
  bool wants_ranks = true;
  /// The result: the length of the pattern's longest suffix that occurs. If the finder goes
  /// forward, it is that of the longest prefix.
  u64 matched = 0;
  /// The ranks of that part. They may be empty, unless the whole pattern occurs and wants_ranks is
  /// set.
  Interval ranks = {};

  // A finder that *reaches* also tells how far a match goes on beyond a pattern that it has found.
  u64 room = 0;  // how many more codes follow the pattern in memory
  /// How many of those follow the first or the last of the pattern's suffixes, whichever is more.
  u64 reach = 0;
  /// The first and the last suffix reach equally far, and so do all between them.
  bool all_reach = false;

  [[nodiscard]] bool is_found() const { return matched == codes.size(); }
};

/// Searches for patterns. It holds a table that spares each search its first steps.
class Finder {
 public:
  Finder() = default;
  Finder(const Finder&) = delete;
  Finder& operator=(const Finder&) = delete;
  virtual ~Finder() = default;

  [[nodiscard]] virtual bool goes_forward() const = 0;
  /// Whether it has the stored text, and so sets PatternSearch::reach. Such a finder goes backward.
  [[nodiscard]] virtual bool reaches() const { return false; }
  /// Takes each task through as many steps of backward search as it can. Returns false if this
  /// finder has no such steps.
  virtual bool step(const Routines& /*routines*/, std::span<BackwardTask> /*tasks*/) const {
    return false;
  }
  /// Searches on this thread. The searches advance together, so calls of a few hundred patterns
  /// cost least for each.
  virtual void find(const Routines& routines, std::span<PatternSearch> patterns) const = 0;
  /// Returns a task for each pattern, with its first steps looked up in the table, for a device to
  /// finish. If the table shows that a pattern is absent, its task has no codes and no rows. Only
  /// the finder of a structure that has a search_call() is asked.
  [[nodiscard]] virtual std::vector<BackwardTask> start(
      std::span<PatternSearch> /*patterns*/) const {
    return {};
  }
};

}  // namespace sufsync::detail
