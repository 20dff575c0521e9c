// A tile of patterns in an index's codes, ready for a finder.
#pragma once

#include "host/search/search.hpp"

namespace sufsync::detail {

/// Receives the number of a tile's first pattern, and the ranks of its patterns. With both strands
/// each pattern has two: its own, and its reverse complement's. Threads call it at once.
using TileRanks = std::function<void(u64 first, std::span<const Interval> ranks)>;

/// Returns how many symbols the patterns from `begin` up to `end` have. There is at least one
/// pattern.
inline u64 symbols_of(const Patterns& patterns, u64 begin, u64 end) {
  return static_cast<u64>(patterns[end - 1].data() - patterns[begin].data()) +
         patterns[end - 1].size();
}

struct CodedTile {
  /// For each pattern and strand. Those that are not sought have their final ranks already.
  std::vector<Interval> ranks;
  std::vector<PatternSearch> sought;
  std::vector<u64> places;  // of each sought pattern in `ranks`

  /// Writes the codes of the patterns from `begin` up to `end`. `codes` has room for their symbols
  /// on each strand.
  CodedTile(const IndexData& index, const Patterns& patterns, u64 begin, u64 end, bool both,
            u32* codes)
      : ranks((both ? 2 : 1) * (end - begin)) {
    sought.reserve(ranks.size());
    places.reserve(ranks.size());
    for (u64 place = 0; place < ranks.size(); ++place) {
      const std::span<const u32> pattern = patterns[begin + (both ? place / 2 : place)];
      const Spelling spelling =
          !both ? Spelling::literal : (place % 2 == 0 ? Spelling::forward : Spelling::reverse);
      ranks[place] = {0, pattern.empty() ? index.view.n : 0};
      if (pattern.empty() || pattern.size() > index.view.n ||
          !encode(index, pattern, spelling, codes))
        continue;
      sought.push_back({{std::exchange(codes, codes + pattern.size()), pattern.size()}});
      places.push_back(place);
    }
  }
};

}  // namespace sufsync::detail
