// A tile of patterns that are to be searched for whole.
#pragma once

#include "host/search/coded_patterns.hpp"

namespace sufsync::detail {

/// Receives the number of a tile's first pattern, and the ranks of its lists. Threads call it at
/// once.
using TileRanks = std::function<void(u64 first, std::span<const Interval> ranks)>;

struct ExactTile {
  std::vector<Interval> ranks;  // of each list. Those that are not sought have theirs already.
  std::vector<PatternSearch> sought;
  std::vector<u64> lists;  // of those that are

  ExactTile(const CodedPatterns& coded, u64 n, Want want) : ranks(coded.lists()) {
    sought.reserve(ranks.size());
    lists.reserve(ranks.size());
    for (u64 list = 0; list < ranks.size(); ++list) {
      const std::span<const u32> codes = coded[list];
      if (codes.empty()) ranks[list] = {0, n};
      if (codes.empty() || codes.size() > n || coded.next_unknown(codes) != codes.size()) continue;
      sought.push_back({codes, want});
      lists.push_back(list);
    }
  }
};

}  // namespace sufsync::detail
