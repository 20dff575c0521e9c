#include "host/layouts/walk/backward.hpp"

#include "host/device/backends.hpp"

namespace sufsync::detail {
namespace {

/// A tile of backward searches under way.
class Searches {
 public:
  /// `ranks` are those of what follows the sought codes, of which there may be none.
  void add(const WalkView& view, Sought sought, Interval ranks) {
    ranks.end = min_of(ranks.end, view.last + 1);
    if (ranks.begin >= ranks.end) return;
    if (sought.codes.empty()) {
      *sought.ranks = ranks;
      return;
    }
    rows_[2 * count_] = ranks.begin;
    rows_[2 * count_ + 1] = ranks.end;
    letters_[2 * count_] = letters_[2 * count_ + 1] = sought.codes.back() & 0xff;
    live_[count_++] = sought;
  }

  void finish(const WalkView& view, const Routines& routines) {
    while (count_ != 0) {
      const u64 count = std::exchange(count_, 0);
      for (u64 level = 0; level < view.levels; ++level) {
        for (u64 i = 0; level != 0 && i < 2 * count; ++i)
          letters_[i] = u64{live_[i / 2].codes.back()} >> (8 * level) & 0xff;
        routines.walk_letters(view, level, letters_.data(), rows_.data(), 2 * count);
      }
      for (u64 i = 0; i < count; ++i) {
        const auto [codes, ranks] = live_[i];
        add(view, {codes.first(codes.size() - 1), ranks}, {rows_[2 * i], rows_[2 * i + 1]});
      }
    }
  }

 private:
  std::array<Sought, search_tile> live_;
  std::array<u64, walk_tile + widest_lanes> rows_{}, letters_{};  // two for each search
  u64 count_ = 0;
};

}  // namespace

BackwardSearch::BackwardSearch(const WalkView& view, const Codes& codes, u64 patterns)
    : view_(view), base_(codes.count()) {
  const Array<Interval>& singles = tables_.emplace_back(base_);
  for (u64 code = 0; code < base_; ++code)
    singles[code] = {codes.first_rank(code), codes.first_rank(code + 1)};
  for (u64 size = base_; base_ > 1 && size <= patterns / base_; size *= base_) {
    Array<Interval> longer(size * base_);
    for_chunks(longer.size(), search_tile, [&](u64 begin, u64 end) {
      std::array<u32, search_tile> firsts{};
      Searches searches;
      for (u64 i = begin; i < end; ++i) {
        firsts[i - begin] = static_cast<u32>(i / size);
        searches.add(view, {{&firsts[i - begin], 1}, &longer[i]}, tables_.back()[i % size]);
      }
      searches.finish(view, engine_for(Backend::automatic).routines);
    });
    tables_.push_back(std::move(longer));
  }
}

const Interval* BackwardSearch::take(std::span<const u32>& codes) const {
  const u64 length = min_of(codes.size(), tables_.size());
  u64 entry = 0;
  for (const u32 code : codes.last(length)) entry = entry * base_ + code;
  codes = codes.first(codes.size() - length);
  return &tables_[length - 1][entry];
}

void BackwardSearch::find(const Routines& routines, std::span<const Sought> patterns) const {
  std::array<std::pair<Sought, const Interval*>, search_tile> starts;
  for (u64 i = 0; i < patterns.size(); ++i) {
    starts[i].first = patterns[i];
    starts[i].second = take(starts[i].first.codes);
    prefetch_line(starts[i].second);
  }
  Searches searches;
  for (const auto& [sought, ranks] : std::span(starts).first(patterns.size()))
    searches.add(view_, sought, *ranks);
  searches.finish(view_, routines);
}

}  // namespace sufsync::detail
