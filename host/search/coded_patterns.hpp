// A tile of a batch's patterns, in an index's codes.
#pragma once

#include "host/search/search.hpp"

namespace sufsync::detail {

/// Returns the symbols of some consecutive patterns, which lie side by side.
inline std::span<const u32> symbols_of(const Patterns& patterns, Interval own) {
  if (own.size() == 0) return {};
  const std::span<const u32> last = patterns[own.end - 1];
  return {patterns[own.begin].data(), last.data() + last.size()};
}

/// Returns how many patterns a thread takes at once. They have about `most_symbols` at most.
u64 patterns_a_tile(const Patterns& patterns, u64 most_symbols = u64{1} << 20);

/// Calls body(some patterns) for each tile, on the search's threads.
void for_tiles(const Search& search, const Patterns& patterns,
               const std::function<void(Interval)>& body);

/// Each strand of each pattern is a *list*. With both strands, pattern i has lists 2i and 2i + 1,
/// counted from the tile's first pattern.
class CodedPatterns {
 public:
  /// The codes go to `room` or, if that is null, to memory that the thread keeps for its next tile.
  CodedPatterns(const Search& search, const Patterns& patterns, Interval own, u32* room = nullptr);
  CodedPatterns(const CodedPatterns&) = delete;
  CodedPatterns& operator=(const CodedPatterns&) = delete;
  ~CodedPatterns();

  [[nodiscard]] u64 lists() const { return own_.size() << shift_; }
  /// Returns the number in the tile of a list's pattern.
  [[nodiscard]] u64 pattern(u64 list) const { return list >> shift_; }
  [[nodiscard]] u64 strand(u64 list) const { return list & shift_; }
  /// Whether a list's codes run from its pattern's end to its start.
  [[nodiscard]] bool is_backward(u64 list) const { return (strand(list) != 0) != mirrors_; }
  /// Returns how many of the tile's symbols come before a pattern.
  [[nodiscard]] u64 symbols_before(u64 pattern) const {
    return static_cast<u64>(patterns_[own_.begin + pattern].data() - symbols_.data());
  }

  /// Each strand of the whole tile is coded at once, and holds that strand of each pattern.
  [[nodiscard]] std::span<const u32> operator[](u64 list) const {
    const u64 before = symbols_before(pattern(list)),
              size = patterns_[own_.begin + pattern(list)].size();
    return {codes_ + strand(list) * symbols_.size() +
                (is_backward(list) ? symbols_.size() - before - size : before),
            size};
  }

  /// Returns the place of the first no_code in a list from `from` on, or else its size.
  [[nodiscard]] u64 next_unknown(std::span<const u32> codes, u64 from = 0) const {
    if (are_known_) return codes.size();
    return static_cast<u64>(std::find(codes.data() + from, codes.data() + codes.size(), no_code) -
                            codes.data());
  }

  /// Calls visit(begin, end) for each longest stretch of a list that has no no_code, and at least
  /// `least` codes.
  template <class Visit>
  void for_stretches(u64 list, u64 least, const Visit& visit) const {
    const std::span<const u32> codes = (*this)[list];
    for (u64 begin = 0, end = 0; begin < codes.size(); begin = end + 1) {
      end = next_unknown(codes, begin);
      if (end - begin >= least) visit(begin, end);
    }
  }

 private:
  const Patterns& patterns_;
  Interval own_;
  std::span<const u32> symbols_;
  u64 shift_;
  Array<u32> memory_;
  u32* codes_;
  bool mirrors_, are_known_ = true;
};

}  // namespace sufsync::detail
