// Searches a text that has both T and U, and takes them for one letter.
#pragma once

#include "host/index/index_data.hpp"

namespace sufsync::detail {

/// It tries every spelling of a pattern that the text has a part of.
class SpellingFinder : public Finder {
 public:
  SpellingFinder(std::shared_ptr<const Finder> exact, const Strands& strands)
      : exact_(std::move(exact)), twins_(strands.twins()) {}

  [[nodiscard]] bool goes_forward() const override { return exact_->goes_forward(); }
  /// Each pattern gets the answer of a spelling that matches furthest.
  void find(const Routines& routines, std::span<PatternSearch> patterns) const override;
  /// As find(), and calls found(pattern's number, ranks) for each spelling that occurs whole.
  void find_all(const Routines& routines, std::span<PatternSearch> patterns,
                const std::function<void(u64, Interval)>& found) const;

 private:
  struct Attempt;

  static constexpr u64 most_codes = u64{1} << 20;  // that are copied for one call of the finder

  /// Changes the letter at this step to its twin, there and at every later step.
  void change_from(u64 step, std::span<u32> codes) const;
  /// Keeps the steps at which the text has the changed letter, with the `window` - 1 before it.
  void keep_occurring(const Routines& routines, std::span<const u32> codes, u64 window,
                      std::vector<u64>& steps) const;
  void add_branches(const Routines& routines, const Attempt& from, u64 matched,
                    std::vector<Attempt>& waiting) const;
  /// Returns the code of U for that of T, and the reverse. Any other code is returned as it is.
  [[nodiscard]] u32 twin_of(u32 code) const;
  /// Returns the place in the pattern of the symbol that the search reads after `step` others.
  [[nodiscard]] u64 place(u64 step, u64 size) const {
    return goes_forward() ? step : size - 1 - step;
  }

  std::shared_ptr<const Finder> exact_;
  std::span<const std::array<u32, 2>> twins_;
};

}  // namespace sufsync::detail
