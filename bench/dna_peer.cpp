// The yardstick for count on DNA: an FM-index that does nothing else. It takes 4 bits a row and one
// cache line for each end of a range, starts from a table of 11-mers, and has 64 patterns under
// way.
#include <algorithm>
#include <array>
#include <bit>

#include "bench/peers.hpp"
#include "host/base/parallel.hpp"

namespace sufsync::bench {
namespace {

class DnaIndex {
 public:
  /// Row 0 is the empty suffix.
  DnaIndex(std::span<const u8> text, std::span<const u32> sa)
      : groups_(text.size() / 64 + 2), table_(u64{1} << 2 * table_length) {
    std::array<u32, 4> next{1, 1, 1, 1};
    for (u32 larger = 1; larger < 4; ++larger)
      next[larger] += static_cast<u32>(
          std::ranges::count_if(text, [&](u8 letter) { return code(letter) < larger; }));
    Array<u8> bwt(text.size() + 1);
    detail::for_chunks(bwt.size(), u64{1} << 20, [&](u64 begin, u64 end) {
      for (u64 row = begin; row < end; ++row)
        bwt[row] = text[std::max<u64>(row == 0 ? text.size() : sa[row - 1], 1) - 1];
    });
    for (u64 row = 0; row <= text.size() + 1; ++row) {
      Group& group = groups_[row / 64];
      if (row % 64 == 0) group.before = next;
      if (row > text.size()) break;

      const u64 position = row == 0 ? text.size() : sa[row - 1];
      const u32 before = position == 0 ? 0 : code(bwt[row]);
      if (position == 0) first_row_ = static_cast<u32>(row);
      ++next[before];
      group.low |= u64{before & 1} << row % 64;
      group.high |= u64{before >> 1} << row % 64;
    }
    table_[0] = {0, static_cast<u32>(text.size() + 1)};
    for (u64 size = 1; size < table_.size(); size *= 4) {
      for (u64 entry = 4 * size; entry-- > 0;)
        table_[entry] = extend(table_[entry % size], static_cast<u32>(entry / size));
    }
  }

  void count(const u8* patterns, u64 length, std::span<u64> counts) const {
    constexpr u64 together = 64;
    for (u64 first = 0; first < counts.size(); first += together, patterns += together * length) {
      const u64 used = std::min(together, counts.size() - first);
      std::array<u32, together> keys{};
      std::array<Rows, together> rows;
      for (u64 i = 0; i < used; ++i) {
        for (u64 k = length - table_length; k < length; ++k)
          keys[i] = keys[i] << 2 | code(patterns[i * length + k]);
        detail::prefetch_line(&table_[keys[i]]);
      }
      for (u64 i = 0; i < used; ++i) prefetch(rows[i] = table_[keys[i]]);
      for (u64 k = length - table_length; k-- > 0;) {
        for (u64 i = 0; i < used; ++i) {
          rows[i] = extend(rows[i], code(patterns[i * length + k]));
          if (k != 0) prefetch(rows[i]);
        }
      }
      for (u64 i = 0; i < used; ++i) counts[first + i] = rows[i].end - rows[i].begin;
    }
  }

 private:
  static constexpr u64 table_length = 11;

  struct Group {
    std::array<u32, 4> before;
    u64 low, high;
  };
  struct Rows {
    u32 begin, end;
  };

  static u32 code(u32 letter) { return (letter >> 1 ^ letter >> 2) & 3; }

  [[nodiscard]] u32 step(u32 row, u32 code) const {
    const Group& group = groups_[row / 64];
    const u64 same = (group.low ^ (u64{code & 1} - 1)) & (group.high ^ (u64{code >> 1} - 1));
    return group.before[code] + static_cast<u32>(std::popcount(same & detail::low_mask(row))) -
           (u32{code == 0} & u32{row > first_row_});
  }
  [[nodiscard]] Rows extend(Rows rows, u32 code) const {
    return {step(rows.begin, code), step(rows.end, code)};
  }
  void prefetch(Rows rows) const {
    detail::prefetch_line(&groups_[rows.begin / 64]);
    detail::prefetch_line(&groups_[rows.end / 64]);
  }

  Array<Group> groups_;
  Array<Rows> table_;
  u32 first_row_ = 0;  // of position 0. It is counted as if an A came before it.
};

}  // namespace

Runner plain_dna_count(std::span<const u8> text, std::span<const u32> sa,
                       std::span<const u8> patterns, u64 length) {
  const auto index = std::make_shared<DnaIndex>(text, sa);
  return {"plain",
          0,
          [=](std::span<const u64> /*queries*/, std::span<u64> counts) {
            index->count(patterns.data(), length, counts);
          },
          {}};
}

}  // namespace sufsync::bench
