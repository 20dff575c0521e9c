#include "host/layouts/walk/builder/bwt_trees.hpp"

#include <numeric>

#include "host/bits/bit_vector_builder.hpp"
#include "host/bits/units.hpp"
#include "host/layouts/walk/builder/huffman.hpp"

namespace sufsync::detail {
namespace {

/// Writes the nodes of one block.
class TreeWriter {
 public:
  /// A letter's rows go to leaves[letter] and on. The nodes go at `offset` in `nodes`.
  TreeWriter(const HuffmanTree& tree, const u64* leaves, u8* nodes, u64 offset)
      : tree_(tree),
        leaves_(leaves),
        nodes_(nodes),
        next_(offset),
        digits_(block_digits + unit_digits) {}

  /// `letters` and `spare` are overwritten.
  void write_root(u16* letters, u16* spare, u8* entries, u8* units, u64 step) {
    write(tree_.nodes.back(), letters, spare, entries, units, step, true);
  }

  /// Returns the place where the node starts.
  u64 write_node(const HuffmanTree::Node& node, u16* letters, u16* spare) {
    const u64 offset = std::exchange(next_, next_ + HuffmanTree::bytes_of(node));
    write(node, letters, spare, nodes_ + offset, nodes_ + offset + WalkView::entries_bytes,
          unit_bytes, false);
    return WalkView::in_node | offset << block_shift;
  }

 private:
  void assign(u16 child, u8 digit) {
    if (child == HuffmanTree::unused) return;
    if (child < letter_count) {
      digit_of_[child] = digit;
    } else {
      for (const u16 below : tree_.nodes[child - letter_count].children) assign(below, digit);
    }
  }

  void write(const HuffmanTree::Node& node, u16* letters, u16* spare, u8* entries, u8* units,
             u64 step, bool is_root) {
    const auto is_node = [](u16 child) {
      return child != HuffmanTree::unused && child >= letter_count;
    };
    for (u8 digit = 0; digit < 4; ++digit) assign(node.children[digit], digit);
    u8* digits = digits_.data();
    for (u64 i = 0, size = node.size; i < size; ++i) digits[i] = digit_of_[letters[i]];
    std::fill_n(digits + node.size, unit_digits, 0);
    write_units(digits, node.size + (is_root ? 0 : 1), units, step);

    std::array<u64, 5> starts{};
    for (u8 digit = 0; digit < 4; ++digit) {
      u64 end = starts[digit];
      if (is_node(node.children[digit])) {
        const u64 stop = end + tree_.nodes[node.children[digit] - letter_count].size;
        for (u64 i = 0; end < stop; ++i) {
          spare[end] = letters[i];
          end += digits[i] == digit ? 1 : 0;
        }
      }
      starts[digit + 1] = end;
    }
    std::array<u64, 4> sums{};
    for (u64 digit = 0; digit < 4; ++digit) {
      const u16 child = node.children[digit];
      if (is_node(child)) {
        sums[digit] = write_node(tree_.nodes[child - letter_count], spare + starts[digit],
                                 letters + starts[digit]);
      } else if (child != HuffmanTree::unused) {
        sums[digit] = leaves_[child];
      }
    }
    std::memcpy(entries, sums.data(), WalkView::entries_bytes);
  }

  const HuffmanTree& tree_;
  const u64* leaves_;
  u8* nodes_;
  u64 next_;
  std::array<u8, letter_count> digit_of_{};
  std::vector<u8> digits_;
};

class TreeEncoder {
 public:
  TreeEncoder(const Context& context, const Bwt& bwt, WalkView& view)
      : context_(context),
        bwt_(bwt),
        view_(view),
        n_(context.text.size),
        blocks_(ceil_div(n_, block_digits)),
        line_bytes_(view.is_compact != 0 ? unit_bytes : WalkView::line_bytes),
        lines_(ceil_div(n_, unit_digits) * line_bytes_ * 8),
        roots_(blocks_ * WalkView::entries_bytes * 8),
        tops_((view.tiers - 1) * blocks_ * 64),
        paths_(view.tiers * (blocks_ + 1) * view.letters) {}

  /// Returns the bytes for the codes of up to two later tiers, and for each block's counts, first
  /// rows and paths.
  static double scratch_bytes(const TextView& text) {
    const u64 later_tiers = min_of(ceil_div(text.width, 8) - 1, 2);
    const u64 block = letter_count * (sizeof(u32) + sizeof(u64) + sizeof(u64));
    const u64 bytes = text.size * later_tiers * sizeof(u32) + text.size * block / block_digits;
    return static_cast<double>(bytes);
  }

  void add_tier(u64 tier) {
    tier_ = tier;
    Array<u32> counts(blocks_ * letter_count);
    std::vector<u64> offsets(blocks_);
    std::vector<u64> depths(blocks_);
    const auto counts_of = [&](u64 block) {
      return counts.span().subspan(block * letter_count, letter_count);
    };
    for_each_index(blocks_, [&](u64 block) {
      count_letters(letters_of(block), counts_of(block));
      const HuffmanTree tree(counts_of(block));
      for (const auto& node :
           std::span(tree.nodes).first(tree.nodes.size() - (tier == 0 ? 1 : 0))) {
        offsets[block] += HuffmanTree::bytes_of(node);
      }
      depths[block] = tree.depth - (tier == 0 ? 1 : 0);
    });
    view_.depth += *std::ranges::max_element(depths);
    const u64 first_node = node_bytes_;
    node_bytes_ += context_.sorter.exclusive_scan(offsets);
    nodes_.grow(node_bytes_ + part_slack);

    const bool is_last = tier + 1 == view_.tiers;
    Array<u32> next(is_last ? 0 : n_);
    Array<u64> leaves = first_rows(counts, next);
    for_each_index(blocks_, [&](u64 block) {
      std::vector<u16> letters = letters_of(block);
      std::vector<u16> spare(letters.size());
      u64* own = leaves.data() + block * letter_count;
      const HuffmanTree tree(counts_of(block));
      add_paths(block, tree, counts_of(block), own);
      if (!is_last) send_down(block, letters, own, next);
      TreeWriter writer(tree, own, nodes_.data(), first_node + offsets[block]);
      if (tier == 0) {
        writer.write_root(letters.data(), spare.data(),
                          bytes(roots_) + block * WalkView::entries_bytes,
                          bytes(lines_) + block * (block_digits / unit_digits) * line_bytes_ +
                              (view_.is_compact != 0 ? 0 : WalkView::unit_at),
                          line_bytes_);
      } else {
        tops_.words()[(tier - 1) * blocks_ + block] =
            writer.write_node(tree.nodes.back(), letters.data(), spare.data());
      }
      context_.reporter.advance(letters.size());
    });
    codes_ = std::move(next);
  }

  void finish(Store& store) {
    view_.is_compact != 0 ? add_sparse_marks(store) : add_marks();
    nodes_.grow(node_bytes_ + part_slack);
    view_.lines = store.keep(std::move(lines_));
    view_.roots = store.keep(std::move(roots_));
    view_.nodes = {store.keep(std::move(nodes_)), node_bytes_};
    const u64 largest = *std::ranges::max_element(paths_.span());
    view_.paths = store.pack(paths_.size(), width_of(largest), [&](u64 i) { return paths_[i]; });
    view_.tops = store.keep(std::move(tops_));
  }

 private:
  static u8* bytes(BitBuffer& bits) { return reinterpret_cast<u8*>(bits.words()); }

  /// Returns the bytes of a row's code that this tier and the later ones hold.
  [[nodiscard]] u64 code(u64 row) const {
    return tier_ == 0 ? bwt_.symbols.get(row * context_.text.width, context_.text.width)
                      : codes_[row];
  }

  [[nodiscard]] std::vector<u16> letters_of(u64 block) const {
    const u64 begin = block * block_digits;
    std::vector<u16> letters(min_of(block_digits, n_ - begin));
    for (u64 i = 0; i < letters.size(); ++i) letters[i] = code(begin + i) & 0xff;
    if (tier_ == 0 && bwt_.first_row - begin < letters.size())
      letters[bwt_.first_row - begin] = no_letter;
    return letters;
  }

  /// It keeps four tallies, so that a repeated letter does not wait on its own count.
  static void count_letters(std::span<const u16> letters, std::span<u32> counts) {
    std::array<std::array<u32, letter_count>, 4> tallies{};
    for (u64 i = 0; i < letters.size(); ++i) ++tallies[i % 4][letters[i]];
    for (const auto& tally : tallies)
      std::ranges::transform(counts, tally, counts.begin(), std::plus());
  }

  /// Returns, for each block and letter, the row that the letter's first occurrence in the block
  /// leads to. No row leads to the suffix that is the last symbol alone, and that suffix is the
  /// first to start with its symbol. So the last symbol enters the first tier as if it stood before
  /// row 0.
  [[nodiscard]] Array<u64> first_rows(const Array<u32>& counts, Array<u32>& next) const {
    Array<u64> rows(counts.size());
    std::array<u64, letter_count> totals{};
    const u64 last_code = context_.text[n_ - 1];
    totals[last_code & 0xff] = tier_ == 0 ? 1 : 0;
    for (u64 i = 0; i < counts.size(); i += letter_count) {
      for (u64 letter = 0; letter < letter_count; ++letter) {
        rows[i + letter] = std::exchange(totals[letter], totals[letter] + counts[i + letter]);
      }
    }
    std::exclusive_scan(totals.begin(), totals.end(), totals.begin(), u64{0});
    totals[no_letter] = 0;
    if (tier_ == 0 && next.size() != 0)
      next[totals[last_code & 0xff]] = static_cast<u32>(last_code >> 8);
    for_each_index(blocks_, [&](u64 block) {
      for (u64 letter = 0; letter < letter_count; ++letter)
        rows[block * letter_count + letter] += totals[letter];
    });
    return rows;
  }

  void add_paths(u64 block, const HuffmanTree& tree, std::span<const u32> counts,
                 const u64* first_rows) {
    u64* entries = paths_.data() + (tier_ * (blocks_ + 1) + block) * view_.letters;
    const auto paths = tree.paths();
    for (u64 letter = 0; letter < view_.letters; ++letter) {
      entries[letter] = counts[letter] != 0 ? 2 * u64{paths[letter]} : 2 * first_rows[letter] + 1;
      if (block + 1 == blocks_)
        entries[view_.letters + letter] = 2 * (first_rows[letter] + counts[letter]) + 1;
    }
  }

  /// Moves a block's codes to their rows of the next tier, and points its leaves there.
  void send_down(u64 block, std::span<const u16> letters, u64* leaves, Array<u32>& next) const {
    std::vector<u64> rows(leaves, leaves + letter_count);
    for (u64 i = 0; i < letters.size(); ++i) {
      if (letters[i] != no_letter)
        next[rows[letters[i]]++] = static_cast<u32>(code(block * block_digits + i) >> 8);
    }
    for (u64 letter = 0; letter < no_letter; ++letter) {
      leaves[letter] += WalkView::in_tier + tier_ * blocks_ * block_digits;
    }
  }

  void add_sparse_marks(Store& store) {
    Store passing;
    view_.marks = build_sparse_bit_vector(bwt_.marks, build_bit_vector(bwt_.marks, passing), store);
    for_chunks(ceil_div(n_, unit_digits), u64{1} << 12, [&](u64 begin, u64 end) {
      for (u64 unit = begin; unit < end; ++unit) {
        u64 hints = 0;
        for (u64 i = 0; i < unit_digits / 8; ++i)
          hints |= u64{bwt_.marks.bytes().data[unit * unit_digits / 8 + i] != 0} << i;
        u64& counts = lines_.words()[unit * unit_bytes / 8 + 2];
        counts = (counts & low_mask(48)) | hints << 48;
      }
    });
  }

  void add_marks() {
    constexpr u64 grain = u64{1} << 12;
    const u64* marks = bwt_.marks.words();
    const u64 count = ceil_div(n_, unit_digits);
    std::vector<u64> before = map_chunks(count, grain, [&](u64 begin, u64 end) {
      return bwt_.marks.count_words(2 * begin, 2 * end);
    });
    context_.sorter.exclusive_scan(before);
    for_chunks(count, grain, [&](u64 begin, u64 end) {
      for (u64 line = begin, seen = before[begin / grain]; line < end; ++line) {
        u64* words = lines_.words() + line * WalkView::line_bytes / 8;
        words[0] = marks[2 * line];
        words[WalkView::later_marks_at / 8] = marks[2 * line + 1];
        words[WalkView::mark_count_at / 8] = seen + count_ones(marks[2 * line]);
        seen += count_ones(marks[2 * line]) + count_ones(marks[2 * line + 1]);
      }
    });
  }

  const Context& context_;
  const Bwt& bwt_;
  WalkView& view_;
  u64 n_, blocks_, line_bytes_;
  BitBuffer lines_, roots_, tops_;
  Array<u64> paths_;
  Buffer nodes_;
  u64 node_bytes_ = 0;
  u64 tier_ = 0;
  Array<u32> codes_;  // of a later tier
};

}  // namespace

double tree_scratch_bytes(const TextView& text) { return TreeEncoder::scratch_bytes(text); }

void build_trees(const Context& context, u64 code_count, const Bwt& bwt, WalkView& view,
                 Store& store) {
  const TextView& text = context.text;
  view.last = std::max<u64>(text.size, 1) - 1;
  view.tiers = ceil_div(text.width, 8);
  view.letters = std::clamp<u64>(code_count, 1, 256);
  context.reporter.start("encoding the BWT", view.tiers * text.size);
  TreeEncoder encoder(context, bwt, view);
  for (u64 tier = 0; tier < view.tiers && text.size != 0; ++tier) encoder.add_tier(tier);
  encoder.finish(store);
}

}  // namespace sufsync::detail
