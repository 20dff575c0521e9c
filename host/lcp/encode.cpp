#include "host/lcp/encode.hpp"

#include <numeric>

#include "host/base/assertions.hpp"
#include "host/bits/piece_writer.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 ends_a_task = u64{1} << 15;

/// Calls visit(begin, ends) in parallel, for chunks of the positions. `ends` has one more entry
/// than the chunk has positions, and the very last entry is n.
template <class Visit>
void for_ends(const PackedText& text, const PrefixEnds& neighbours, const Visit& visit) {
  const u64 n = text.view.size;
  const std::span<const U40> starts = text.records.starts.span();
  std::vector<std::vector<u64>> rooms(thread_count());
  for_chunks(n, ends_a_task, [&](u64 begin, u64 end) {
    std::vector<u64>& ends = rooms[thread_number()];
    ends.resize(end - begin + 1);
    ends.back() = n;
    const u64 stop = min_of(n, end + 1);
    neighbours.read_ends(begin, std::span(ends).first(stop - begin));
    auto next = std::upper_bound(starts.begin(), starts.end(), begin);
    for (u64 at = begin; at < stop && next != starts.end(); ++next) {
      for (const u64 separator = *next - 1; at <= separator && at < stop; ++at)
        ends[at - begin] = min_of(ends[at - begin], separator);
    }
    SUFSYNC_ASSERT(std::ranges::is_sorted(ends) && ends.front() >= begin && ends.back() <= n);
    visit(begin, std::span<const u64>(ends));
  });
}

/// `before` has, for each task, the number of pieces that end before its positions.
PieceMap encode_pieces(const PackedText& text, const PrefixEnds& neighbours,
                       const PieceShape& shape, std::span<const u64> before, Store& store) {
  PieceWriter writer(shape);
  for_ends(text, neighbours, [&](u64 begin, std::span<const u64> ends) {
    PieceWriter::Part part(writer, begin, before[begin / ends_a_task]);
    for (u64 i = 1; i < ends.size(); ++i) {
      if (ends[i] == ends[i - 1] && begin + i != text.view.size) continue;
      part.cover(begin + i - part.place());
      part.end_piece(0, ends[i - 1]);
    }
    part.cover(begin + ends.size() - 1 - part.place());
  });
  return std::move(writer).finish(store);
}

void encode_blocks(const PackedText& text, const PrefixEnds& neighbours, LcpView& view,
                   Store& store) {
  constexpr u64 block = LcpView::block;
  const u64 n = text.view.size;
  const u64 width = width_of(n);
  BitBuffer firsts((ceil_div(n, block) + 1) * width);
  BitBuffer blocks(2 * n + block);
  firsts.put(firsts.size() - width, n);
  for_ends(text, neighbours, [&](u64 begin, std::span<const u64> ends) {
    BitWriter first_writer(firsts, begin / block * width);
    for (u64 at = 0; at + 1 < ends.size(); at += block) {
      const std::span<const u64> own = ends.subspan(at, min_of(block, ends.size() - 1 - at));
      const u64 rise = ends[at + own.size()] - own[0];
      const u64 low_bits = LcpView::low_bits(rise);
      const u64 start = begin + at + own[0];
      first_writer.append(own[0], width);
      std::array<u64, 3> unary{};
      for (u64 i = 0; i < own.size(); ++i) {
        const u64 bit = i + ((own[i] - own[0]) >> low_bits);
        unary[bit / 64] |= u64{1} << bit % 64;
      }
      for (u64 word = 0; word < unary.size(); ++word) blocks.put(start + 64 * word, unary[word]);
      if (low_bits == 0) continue;
      BitWriter lows(blocks, start + block + (rise >> low_bits));
      for (const u64 end : own) lows.append((end - own[0]) & low_mask(low_bits), low_bits);
    }
  });
  view.firsts = {store.keep(std::move(firsts)), width};
  view.blocks = store.keep(std::move(blocks));
}

}  // namespace

double lcp_bits(u64 n) {
  const u64 bits = 2 * n + n / LcpView::block * width_of(n);
  return static_cast<double>(bits);
}

LcpView encode_lcp(const PackedText& text, const PrefixEnds& neighbours, Store& store) {
  const u64 n = text.view.size;
  LcpView view;
  // Nearly every compared position starts a piece. So on most texts the pieces are clearly too
  // many, and need not be counted.
  if (n != 0 && PieceShape{n, neighbours.compared() / 2, 0, width_of(n)}.bits() < lcp_bits(n)) {
    std::vector<u64> before(ceil_div(n, ends_a_task) + 1);
    for_ends(text, neighbours, [&](u64 begin, std::span<const u64> ends) {
      u64 pieces = 0;
      for (u64 i = 1; i < ends.size(); ++i) pieces += u64{ends[i] != ends[i - 1] || begin + i == n};
      before[begin / ends_a_task] = pieces;
    });
    std::exclusive_scan(before.begin(), before.end(), before.begin(), u64{0});
    const PieceShape shape{n, before.back(), 0, width_of(n)};
    view.has_pieces = u64{shape.bits() < lcp_bits(n)};
    if (view.has_pieces != 0) view.pieces = encode_pieces(text, neighbours, shape, before, store);
  }
  if (view.has_pieces == 0) encode_blocks(text, neighbours, view, store);
  return view;
}

}  // namespace sufsync::detail
