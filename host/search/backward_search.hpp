// Backward search: finds patterns from their last symbol to their first. Each layout supplies the
// steps.
#pragma once

#include "host/search/jumps.hpp"

namespace sufsync::detail {

class BackwardSearch : public Finder {
 public:
  static constexpr u64 searches_for_largest_table = u64{1} << 20;

  /// Makes tables with the ranks of all short strings of common codes. They are as large as is
  /// worth it for this many patterns. The search jumps (jumps.hpp) if the structure has its text
  /// and both arrays.
  BackwardSearch(Steps steps, const Structure& structure, const Codes& codes, u64 patterns);

  [[nodiscard]] const Steps& steps() const { return steps_; }
  void find(const Routines& routines, std::span<PatternSearch> patterns) const override;
  /// Returns a task for each pattern, with its first steps looked up in the tables. If those show
  /// all that is wanted of a pattern that is absent, its task has no codes and no rows.
  [[nodiscard]] std::vector<BackwardTask> start(std::span<PatternSearch> patterns) const;

 private:
  /// Chooses the codes that the tables cover. Returns them, and the length of the tables' longest
  /// strings.
  [[nodiscard]] std::pair<std::vector<u32>, u64> choose_digits(u64 most_entries) const;

  Steps steps_;
  const Structure& structure_;
  u64 n_;
  JumpRule jumps_;
  const Codes& codes_;
  /// For each distance from a pattern's end, and each code: what it adds to the number of a string,
  /// or `uncommon`.
  std::vector<u32> weights_;
  /// One table for the strings of 2 codes, one for those of 3, and so on. A string is read as a
  /// number whose highest digit is its first code. An entry holds the string's count above its
  /// first rank. If the count is 0, the length of the longest suffix that occurs stands in place of
  /// the rank.
  std::vector<Array<u64>> tables_;
};

}  // namespace sufsync::detail
