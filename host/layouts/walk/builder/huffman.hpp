// The shape of a block's 4-ary Huffman tree.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "kernels/walk/walk.hpp"

namespace sufsync::detail {

/// A tier's letters are bytes, and one more for the row of position 0, which no symbol precedes.
inline constexpr u16 no_letter = 256;
inline constexpr u64 letter_count = 257;

struct HuffmanTree {
  static constexpr u16 unused = 0xffff;

  struct Node {
    u64 size = 0;
    /// A letter, or letter_count plus the number of a node.
    std::array<u16, 4> children{unused, unused, unused, unused};
  };

  /// `counts` has an entry for each letter from 0, and they must not all be 0.
  explicit HuffmanTree(std::span<const u32> counts);

  /// Returns a node's size in bytes. That includes a unit for the place after its last, where a
  /// search may ask for a rank.
  static u64 bytes_of(const Node& node) {
    return WalkView::entries_bytes + (node.size / unit_digits + 1) * unit_bytes;
  }

  /// Returns each letter's digits from the root down, lowest first. A tree of 2^16 rows is at most
  /// 15 nodes deep.
  [[nodiscard]] std::array<u32, letter_count> paths() const;

  std::vector<Node> nodes;  // Children come before their parent, so the root is last.
  u64 depth = 0;            // nodes on the longest path
};

}  // namespace sufsync::detail
