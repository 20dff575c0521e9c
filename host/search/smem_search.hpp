// Finds the super-maximal exact matches (SMEMs) of one strand of a pattern, by asking a Finder for
// one search at a time.
//
// The code is written for a finder that goes backward, and mirrors the pattern for one that goes
// forward. Let s(e) be the start of the longest match that ends at e. It never decreases as e
// grows, and an SMEM is s(e)..e for the last e with each value of s. One search gives s(e), at a
// cost of e - s(e).
//
// From the least start that a new match can have, it tries the shortest window that is wanted. If
// that does not occur, its s(e) is the next start. If it occurs, further searches close in on the
// match's end. Searches that succeed cost the most, so it guesses the end from those that fail: the
// symbol that stopped one is likely to be where pattern and text differ. It tests a guess with
// short searches, and only then with a full one.
#pragma once

#include <optional>

#include "host/search/finder.hpp"

namespace sufsync::detail {

class SmemSearch {
 public:
  struct Match {
    u64 begin, end;
    Interval ranks;
  };

  SmemSearch(std::span<const u32> codes, bool mirrored) : codes_(codes), mirrored_(mirrored) {}

  /// Returns the next search to make, or nothing at the end. On the way it may call found(Match). A
  /// match is wanted only if it reaches least_end(its start). That function must be above its
  /// argument, and must never decrease.
  template <class LeastEnd, class Found>
  std::optional<PatternSearch> next(const LeastEnd& least_end, const Found& found) {
    const u64 size = codes_.size();
    if (held_ != 0 && failed_ == held_ + 1) {
      if (!has_ranks_) return ask(held_, npos);
      found(mirrored_ ? Match{size - held_, size - start_, ranks_} : Match{start_, held_, ranks_});
      if (failed_ > size) return std::nullopt;
      start_ = next_start_;
      hold(failed_ >= least_end(start_) ? failed_ : 0);
      return next(least_end, found);
    }
    if (held_ == 0) {
      const u64 end = least_end(start_);
      return end > size ? std::nullopt : std::optional(ask(end, npos, false));
    }
    if (failed_ > size) {
      PatternSearch search =
          ask(min_of(size, start_ + std::max<u64>(256, 4 * (held_ - start_))), npos);
      // Every match of a short read tries the read's end, which needs only one search.
      const bool tells = last_.matched < search.codes.size() ||
                         (last_.matched == search.codes.size() && last_.ranks.size() != 0);
      if (end_ != size || last_.matched == 0 || !tells) return search;
      search.matched = last_.matched;
      search.ranks = last_.ranks;
      take(search);
      return next(least_end, found);
    }
    if (guess_ + 1 == failed_) return ask(guess_, npos);
    return ask(guess_ + min_of(step_, (failed_ - guess_) / 2), depth_, false);
  }

  /// Takes the answer to that search. It comes to an end whatever a damaged index answers.
  void take(const PatternSearch& answer) {
    const bool holds = answer.is_found();
    const u64 start = end_ - answer.matched;
    if (!holds && end_ == codes_.size()) last_ = answer;
    if (held_ == 0) {
      if (holds) return hold(end_);
      start_ = start;
    } else if (end_ == held_ || (holds && start == start_)) {
      guess_ = held_ = end_;
      has_ranks_ = answer.wants_ranks;
      ranks_ = answer.ranks;
      step_ *= 2;
    } else if (holds) {
      guess_ = end_;
      step_ *= 2;
    } else {
      if (failed_ > codes_.size() ||
          guess_ == end_) {  // A new guess. A long match makes it a good one.
        guess_ = held_;
        step_ = answer.matched > by_chance && start > held_ ? 1 : answer.matched + 1;
        depth_ = 2 * (answer.matched + by_chance);
      }
      guess_ = std::max(guess_, start - 1);
      failed_ = end_;
      next_start_ = start;
    }
  }

 private:
  static constexpr u64 by_chance = 16;  // Few matches longer than this are accidents.

  /// Notes that start_..end occurs. With an `end` of 0, it goes back to trying windows.
  void hold(u64 end) {
    guess_ = held_ = end;
    failed_ = codes_.size() + 1;
    has_ranks_ = false;
    step_ = 1;
  }

  PatternSearch ask(u64 end, u64 depth, bool wants_ranks = true) {
    end_ = end;
    depth = min_of(depth, end - start_);
    return {codes_.subspan(mirrored_ ? codes_.size() - end : end - depth, depth), wants_ranks};
  }

  std::span<const u32> codes_;
  bool mirrored_;
  u64 start_ = 0;
  u64 end_ = 0;                // of the last search
  u64 held_ = 0, failed_ = 0;  // start_..held_ occurs, and start_..failed_ does not.
  u64 next_start_ = 0;         // s(failed_)
  u64 guess_ = 0, step_ = 1, depth_ = 0;
  PatternSearch last_;  // that failed from the pattern's end
  bool has_ranks_ = false;
  Interval ranks_;  // of start_..held_
};

}  // namespace sufsync::detail
