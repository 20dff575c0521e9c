// Edit distances between a pattern and the strings that end at each place of a text, by Myers's
// bit-parallel algorithm. edlib gives only the best ends, and a hit is any local minimum.
#pragma once

#include <span>
#include <vector>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

/// A text is given as *kinds*: small numbers that stand for its codes.
class Distances {
 public:
  /// The kind that no string crosses.
  static constexpr u32 boundary = 0;
  /// Stands for any distance that is too large to matter.
  static constexpr u32 far = ~u32{0};

  Distances() = default;
  Distances(u64 size, u64 kinds)
      : size_(size), words_(ceil_div(size, 64)), equal_(kinds * words_), blocks_(words_) {}

  void set_match(u64 at, u32 kind) { equal_[kind * words_ + at / 64] |= u64{1} << at % 64; }
  [[nodiscard]] bool matches(u64 at, u32 kind) const {
    return (equal_[kind * words_ + at / 64] >> at % 64 & 1) != 0;
  }

  /// Writes, for each e up to the text's size, the fewest edits between the pattern and a string
  /// that ends at e. Those above `most` may be too high. Returns whether any is at most that.
  bool to_any_start(std::span<const u32> text, u64 most, u32* distances);
  /// The same for the strings that start at `end` and read backward, of up to `count` kinds.
  void backward_from(const u32* end, u64 count, u64 most, u32* distances);

 private:
  /// 64 rows of a column of the matrix, as their differences from the row above.
  struct Block {
    u64 rises = ~u64{0}, falls = 0;
    u64 last = 0;  // the distance in its last row

    /// Moves to the next column. `carry` is how much the row above the block grows, from -1 to 1,
    /// and it returns the same for row `top`.
    int advance(u64 equal, int carry, u64 top);
  };

  template <bool IsAnchored>
  bool run(const u32* text, u64 count, u64 most, u32* distances);

  u64 size_ = 0, words_ = 0;
  std::vector<u64> equal_;  // for each kind, a bit for each symbol that it matches
  std::vector<Block> blocks_;
};

}  // namespace sufsync::detail
