// Finds the SMEMs of one strand of a pattern, as SmemSearch does, but with a finder that has the
// stored text.
//
// From the least start that a new match can have, it tries the shortest window that is wanted. If
// that occurs, the text after its first and last suffix shows how far the match goes at least. A
// search that ends one symbol further then shows that the match ends there, and where the next one
// can start.
#pragma once

#include "host/search/smem_search.hpp"

namespace sufsync::detail {

class TextSmemSearch {
 public:
  explicit TextSmemSearch(std::span<const u32> codes) : codes_(codes) {}

  /// As SmemSearch::next.
  template <class LeastEnd, class Found>
  std::optional<PatternSearch> next(const LeastEnd& least_end, const Found& found) {
    const u64 size = codes_.size();
    if (held_ != 0 && held_ != size && next_start_ == 0) return ask(held_ + 1, size - held_ - 1);
    u64 end = 0;
    if (held_ != 0) {
      if (!has_ranks_) return ask(held_, 0);
      found(SmemSearch::Match{start_, held_, ranks_});
      if (held_ == size) return std::nullopt;
      end = std::exchange(held_, 0) + 1;
      start_ = std::exchange(next_start_, 0);
    }
    end = std::max(end, least_end(start_));
    return end > size ? std::nullopt : std::optional(ask(end, size - end));
  }

  /// Takes the answer to that search. It comes to an end whatever a damaged index answers.
  void take(const PatternSearch& answer) {
    if (answer.is_found() || end_ == held_) {
      held_ = end_ + answer.reach;
      has_ranks_ = answer.room == 0 || answer.all_reach;
      ranks_ = answer.ranks;
    } else {
      (held_ == 0 ? start_ : next_start_) = end_ - answer.matched;
    }
  }

 private:
  PatternSearch ask(u64 end, u64 room) {
    end_ = end;
    return {.codes = codes_.subspan(start_, end - start_), .room = room};
  }

  std::span<const u32> codes_;
  u64 start_ = 0;
  u64 end_ = 0;   // of the last search
  u64 held_ = 0;  // start_..held_ occurs, unless this is 0.
  /// Once that is known to be maximal: where the longest match to held_ + 1 starts.
  u64 next_start_ = 0;
  bool has_ranks_ = false;
  Interval ranks_;  // of start_..held_
};

}  // namespace sufsync::detail
