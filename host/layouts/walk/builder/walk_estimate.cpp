// The symbols before a sorted sample of the suffixes are a small copy of the BWT. It is cut into as
// many blocks as the real one, and each block gets the Huffman tree that the builder would give it.
#include "host/layouts/walk/builder/walk_estimate.hpp"

#include "host/layouts/walk/builder/huffman.hpp"
#include "host/sort/splitters.hpp"
#include "host/sort/suffix_sort.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 sorted_symbols = 24;

std::vector<u32> sample_bwt(const Context& context, u64 step) {
  const TextView& text = context.text;
  BitBuffer chosen(text.size);
  for_chunks(text.size / step, u64{1} << 12, [&](u64 begin, u64 end) {
    for (u64 i = begin; i < end; ++i) chosen.put(i * step + jitter(i, step), 1);
  });
  std::vector<u32> codes(text.size / step);
  const SuffixSort sort{{text, sorted_symbols, {}}, chosen, codes.size()};
  sort.run(context, [&](const SortedBucket& bucket) {
    u64 rank = bucket.first_rank;
    for (const Keyed& item : bucket.items) {
      codes[rank++] = static_cast<u32>(
          text.width <= 8 ? item.value & 0xff : text[std::max<u64>(position_of(item), 1) - 1]);
    }
  });
  return codes;
}

WalkShape measure_block(std::span<const u32> codes, u64 step, bool has_root) {
  std::array<u32, letter_count> counts{};
  for (const u32 code : codes) ++counts[code & 0xff];
  const HuffmanTree tree(counts);
  WalkShape shape;
  for (const auto& node : std::span(tree.nodes).first(tree.nodes.size() - (has_root ? 1 : 0))) {
    shape.depth += static_cast<double>(node.size * step);
    shape.node_bits += 8 * (WalkView::entries_bytes + unit_bytes / 2.0);
  }
  if (step > 1) {
    // Letters seen once say how many were missed (Good and Turing). Those lie deep, and need nodes.
    const auto once = static_cast<double>(std::ranges::count(counts, 1));
    const auto seen =
        static_cast<double>(letter_count) - static_cast<double>(std::ranges::count(counts, 0));
    shape.depth += once * static_cast<double>(step) * 0.8;
    shape.node_bits +=
        std::min(4 * once, 256 - seen) / 3 * 8 * (WalkView::entries_bytes + unit_bytes);
  }
  shape.node_bits += shape.depth * 8 * unit_bytes / unit_digits;
  return shape;
}

}  // namespace

WalkShape measure_walk(const Context& context, u64 code_count) {
  const TextView& text = context.text;
  const u64 step = std::bit_floor(std::clamp<u64>(text.size >> 15, 1, 256));
  Reporter silent;
  std::vector<u32> codes = sample_bwt({text, context.sorter, silent, context.memory}, step);
  WalkShape total;
  total.node_bits =
      static_cast<double>(ceil_div(text.width, 8) * (ceil_div(text.size, block_digits) + 1) *
                          min_of(code_count, 256) * (width_of(text.size) + 1));
  for (u64 tier = 0; tier < ceil_div(text.width, 8); ++tier) {
    if (tier != 0) {
      std::ranges::stable_sort(codes, {}, [](u32 code) { return code & 0xff; });
      for (u32& code : codes) code >>= 8;
    }
    for (const WalkShape& block :
         map_chunks(codes.size(), block_digits / step, [&](u64 begin, u64 end) {
           return measure_block(std::span(codes).subspan(begin, end - begin), step, tier == 0);
         })) {
      total.node_bits += block.node_bits;
      total.depth += block.depth / static_cast<double>(text.size);
    }
  }
  return total;
}

double walk_bits(u64 n, const WalkShape& shape, WalkForm form, Arrays arrays) {
  const u64 samples = ceil_div(n, form.stride);
  const u64 marks =
      form.is_compact ? samples + (n >> SparseBitVector::bucket_shift) * width_of(samples) / 8 : 0;
  const u64 bytes =
      marks + ceil_div(n, unit_digits) * (form.is_compact ? unit_bytes : WalkView::line_bytes) +
      ceil_div(n, block_digits) * WalkView::entries_bytes;
  return shape.node_bits +
         static_cast<double>(8 * bytes + (arrays.sa ? samples * width_below(samples) : 0) +
                             (arrays.isa ? samples * width_below(n) : 0));
}

}  // namespace sufsync::detail
