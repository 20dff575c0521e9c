#include "host/bits/staircase.hpp"

namespace sufsync::detail {
namespace {

void append_copies(BitWriter& writer, std::span<const u64> row, u64 width, u64 copies) {
  if (width <= 32) {
    // Double the row until it fills a word. The odd copies go out on the way.
    u64 pattern = row[0];
    for (; width <= 32 && copies > 1; copies /= 2, width *= 2) {
      if (copies % 2 == 1) writer.append(pattern, width);
      pattern |= pattern << width;
    }
    for (; copies != 0; --copies) writer.append(pattern, width);
    return;
  }
  for (; copies != 0; --copies) {
    for (u64 word = 0; word < row.size(); ++word)
      writer.append(row[word], min_of(64, width - word * 64));
  }
}

}  // namespace

void write_staircase(BitBuffer& bits, u64 first_bit, std::span<const u64> heights, u64 rows,
                     bool reversed) {
  const u64 width = heights.size();
  if (width == 0) return;
  for_chunks(rows, std::max(u64{64}, (u64{1} << 22) / width), [&](u64 begin, u64 end) {
    // A column changes once, so each row is a copy of the one before but for a few flips.
    std::vector<u64> row(ceil_div(width, 64));
    std::vector<std::pair<u64, u64>> flips;
    for (u64 column = 0; column < width; ++column) {
      const u64 height = min_of(heights[column], rows);
      const u64 flip = reversed ? rows - height : height;
      row[column / 64] |= u64{(begin < flip) != reversed} << (column % 64);
      if (begin < flip && flip < end) flips.emplace_back(flip, column);
    }
    std::ranges::sort(flips);
    BitWriter writer(bits, first_bit + begin * width);
    for (const auto& [flip, column] : flips) {
      append_copies(writer, row, width, flip - std::exchange(begin, flip));
      row[column / 64] ^= u64{1} << (column % 64);
    }
    append_copies(writer, row, width, end - begin);
  });
}

}  // namespace sufsync::detail
