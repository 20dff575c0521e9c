// Finds how often each window of some patterns occurs, without a search for each.
//
// For a *group* of neighbouring windows, a string that holds them all occurs no more often than any
// of them, and the string that they all hold occurs no less often. If those two bounds agree, all
// the windows have the same occurrences. Otherwise the group is halved, and each half inherits both
// bounds. The first groups are the SMEMs, since no window outside those occurs.
#pragma once

#include "host/search/search.hpp"

namespace sufsync::detail {

/// What a job must know of each window. The less, the sooner the search may stop.
struct WindowNeeds {
  u64 length;
  /// A count of this or more may be too low, though never below this, and then has no holders. If
  /// it is 0, counts do not matter at all, and holders always do.
  u64 enough = npos;
  std::optional<Holder> by = {};  // if holders matter
};

struct WindowGroup {
  u64 pattern;
  Interval starts;
  /// For each strand: the ranks of a string that holds every window. Unless holders matter, only
  /// their size is right.
  std::array<Interval, 2> least = {};
  std::array<u64, 2> most = {npos, npos};
  bool is_in_every_holder = false;  // if that is known

  [[nodiscard]] u64 count() const { return least[0].size() + least[1].size(); }
};

/// Returns the groups of the windows that occur, in order. It runs on this thread. With both
/// strands, a window that is its own reverse complement counts each place once.
std::vector<WindowGroup> find_window_groups(const Search& search, const Patterns& patterns,
                                            const WindowNeeds& needs);

}  // namespace sufsync::detail
