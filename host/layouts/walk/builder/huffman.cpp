#include "host/layouts/walk/builder/huffman.hpp"

#include <algorithm>

namespace sufsync::detail {

HuffmanTree::HuffmanTree(std::span<const u32> counts) {
  std::vector<std::pair<u64, u16>> leaves;
  for (u64 letter = 0; letter < counts.size(); ++letter) {
    if (counts[letter] != 0) leaves.emplace_back(counts[letter], letter);
  }
  std::ranges::sort(leaves);

  // Nodes are made in order of size, so the lightest tree is at the front of one of two queues.
  // Only the first node may have under four children.
  std::vector<u64> depths;
  u64 next_leaf = 0;
  u64 next_node = 0;
  u64 width = leaves.size() <= 4 ? leaves.size() : 2 + (leaves.size() - 2) % 3;
  for (; next_leaf < leaves.size() || next_node + 1 < nodes.size(); width = 4) {
    Node node;
    depth = 1;
    for (u64 digit = 0; digit < width; ++digit) {
      if (next_leaf < leaves.size() &&
          (next_node == nodes.size() || leaves[next_leaf].first <= nodes[next_node].size)) {
        node.size += leaves[next_leaf].first;
        node.children[digit] = leaves[next_leaf++].second;
      } else {
        node.size += nodes[next_node].size;
        depth = std::max(depth, depths[next_node] + 1);
        node.children[digit] = static_cast<u16>(letter_count + next_node++);
      }
    }
    nodes.push_back(node);
    depths.push_back(depth);
  }
}

std::array<u32, letter_count> HuffmanTree::paths() const {
  std::array<u32, letter_count> paths{};
  std::vector<std::pair<u32, u32>> above(nodes.size());  // a node's digits, and their bits
  for (u64 node = nodes.size(); node-- > 0;) {
    for (u32 digit = 0; digit < 4; ++digit) {
      const u16 child = nodes[node].children[digit];
      const u32 path = above[node].first | digit << above[node].second;
      if (child < letter_count) {
        paths[child] = path;
      } else if (child != unused) {
        above[child - letter_count] = {path, above[node].second + 2};
      }
    }
  }
  return paths;
}

}  // namespace sufsync::detail
