// Shortens the periodic runs of patterns that are longer than any such run in the text.
//
// Every position in such a run starts a long search that fails, which takes quadratic time. But no
// match spans the run, so the answers in its middle repeat with its period. A query searches the
// pattern without whole periods of that middle, and copies their answers from the period that
// stays.
#pragma once

#include "host/search/coded_patterns.hpp"

namespace sufsync::detail {

class ShortenedRuns {
 public:
  /// Finds the runs of some patterns, with one search for each on each strand.
  ShortenedRuns(const Search& search, const Patterns& patterns, Interval own);

  /// Whether any run is shortened. If none is, there are no patterns().
  [[nodiscard]] bool any() const { return !cuts_.empty(); }
  /// The shortened patterns, numbered from 0. A run that lay inside another may still be long.
  [[nodiscard]] const Patterns& patterns() const { return shortened_; }

  // These turn the answers for patterns() into those for the whole patterns.
  [[nodiscard]] std::vector<Mem> restore(std::span<const Mem> mems) const;
  void restore(std::span<const Score> scores, std::span<Score> whole) const;

 private:
  /// What stays of a run has at least `bound` symbols and then two periods.
  struct Cut {
    u64 pattern;
    u64 begin;  // of the run, in the shortened pattern
    u64 period;
    u64 bound;    // No match has this many symbols of the run.
    u64 removed;  // a multiple of the period
  };

  std::vector<Cut> cuts_;  // in order
  Patterns shortened_;
};

}  // namespace sufsync::detail
