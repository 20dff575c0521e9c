#include "host/search/find.hpp"

namespace sufsync::detail {

void search_backward(const WalkView& view, const Codes& codes, const Routines& routines,
                     std::span<const Sought> patterns) {
  // Live pattern i has its range in rows 2i and 2i + 1.
  std::array<Sought, search_tile> live;
  std::array<u64, walk_tile + widest_lanes> rows{};
  std::array<u64, walk_tile + widest_lanes> letters{};
  u64 count = patterns.size();
  for (u64 i = 0; i < count; ++i) {
    live[i] = patterns[i];
    rows[2 * i] = codes.first_rank(live[i].codes.back());
    rows[2 * i + 1] = codes.first_rank(u64{live[i].codes.back()} + 1);
  }
  for (u64 matched = 1; count != 0; ++matched) {
    u64 left = 0;
    for (u64 i = 0; i < count; ++i) {
      const Interval ranks{rows[2 * i], min_of(rows[2 * i + 1], view.last + 1)};
      if (ranks.begin >= ranks.end) continue;
      if (matched == live[i].codes.size()) {
        *live[i].ranks = ranks;
        continue;
      }
      rows[2 * left] = ranks.begin;
      rows[2 * left + 1] = ranks.end;
      live[left++] = live[i];
    }
    count = left;
    for (u64 level = 0; level < view.levels; ++level) {
      for (u64 i = 0; i < count; ++i) {
        letters[2 * i] = letters[2 * i + 1] =
            u64{live[i].codes[live[i].codes.size() - 1 - matched]} >> (8 * level) & 0xff;
      }
      routines.walk_letters(view, level, letters.data(), rows.data(), 2 * count);
    }
  }
}

}  // namespace sufsync::detail
