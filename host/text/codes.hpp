// Converts between a user's symbols, an index's codes, and the ranks of the suffixes that start
// with them.
#pragma once

#include <array>
#include <cmath>
#include <numeric>

#include "host/text/text_tables.hpp"

namespace sufsync::detail {

class Codes {
 public:
  /// With `upper_cased`, a lower-case letter has the code of its capital.
  Codes(const TextTables& text, u64 n, bool upper_cased)
      : text_(text),
        first_(text_.records > 1 ? 1 : 0),
        first_ranks_(count() + 1),
        of_symbols_(text_.sigma) {
    for (u64 code = 0; code <= count(); ++code)
      first_ranks_[code] =
          std::clamp(text_.first_ranks.get(code), code == 0 ? 0 : first_ranks_[code - 1], n);
    cell_shift_ = width_of(n / std::clamp<u64>(64 * count(), 1, u64{1} << 16));
    cells_.resize((n >> cell_shift_) + 2);
    for (u64 cell = 0, code = 0; cell < cells_.size(); ++cell) {
      while (code + 1 < count() && first_rank(code + 1) <= cell << cell_shift_) ++code;
      cells_[cell] = static_cast<u32>(code);
    }
    const u64 largest = text_.sigma == 0 ? 0 : text_.alphabet.get(text_.sigma - 1);
    small_.assign(std::clamp<u64>(largest + 1, 256, u64{1} << 18), -1);
    for (u64 code = first_;
         code < min_of(count(), small_.size() + 1) && symbol(code) < small_.size(); ++code)
      small_[symbol(code)] = static_cast<std::int32_t>(code);
    std::iota(of_symbols_.begin(), of_symbols_.end(), static_cast<u32>(first_));
    if (upper_cased) std::copy_n(&small_['A'], 26, &small_['a']);
    for (u64 code = 0; code < count(); ++code) {
      const double share =
          static_cast<double>(frequency(code)) / static_cast<double>(first_rank(count()) + 1);
      if (share > 0) entropy_ -= share * std::log2(share);
    }
  }

  [[nodiscard]] u64 count() const { return text_.sigma + first_; }
  [[nodiscard]] bool is_separator(u64 code) const { return code < first_; }
  /// Every code but the separator's, in order.
  [[nodiscard]] std::span<const u32> of_symbols() const { return of_symbols_; }
  [[nodiscard]] u32 symbol(u64 code) const {
    return static_cast<u32>(text_.alphabet.get(code - first_));
  }

  /// Returns a symbol's code, or npos if the text lacks it. No symbol has the separator's code.
  [[nodiscard]] u64 code(u64 symbol) const {
    return symbol < small_.size() ? static_cast<u64>(small_[symbol]) : search(symbol);
  }

  /// Writes the low 32 bits of each symbol's code. Returns whether the text has them all.
  bool encode(std::span<const u32> symbols, u32* codes) const {
    const std::span small(small_);
    u64 all = 0;
    for (const u64 symbol : symbols) {
      const u64 found = symbol < small.size() ? static_cast<u64>(small[symbol]) : search(symbol);
      *codes++ = static_cast<u32>(found);
      all |= found;
    }
    return all != npos;
  }

  /// The first rank whose suffix starts with this code or a later one.
  [[nodiscard]] u64 first_rank(u64 code) const { return first_ranks_[code]; }
  [[nodiscard]] Interval ranks(u64 code) const { return {first_rank(code), first_rank(code + 1)}; }
  [[nodiscard]] u64 frequency(u64 code) const { return ranks(code).size(); }
  /// Returns the text's entropy, in bits a symbol.
  [[nodiscard]] double entropy() const { return entropy_; }
  [[nodiscard]] bool starts_with(u64 rank, u64 code) const {
    return rank - first_ranks_[code] < first_ranks_[code + 1] - first_ranks_[code];
  }
  [[nodiscard]] u64 code_at_rank(u64 rank) const {
    const u64 cell = min_of(rank >> cell_shift_, cells_.size() - 2);
    const u64 first = cells_[cell];
    if (first == cells_[cell + 1]) return first;
    return first + partition_point(cells_[cell + 1] - first,
                                   [&](u64 i) { return first_rank(first + i + 1) <= rank; });
  }

 private:
  [[nodiscard]] u64 search(u64 symbol) const {
    const u64 at =
        partition_point(text_.sigma, [&](u64 i) { return text_.alphabet.get(i) < symbol; });
    return at < text_.sigma && text_.alphabet.get(at) == symbol ? at + first_ : npos;
  }

  const TextTables& text_;
  u64 first_;
  std::vector<u64> first_ranks_;
  std::vector<u32> of_symbols_;
  u64 cell_shift_ = 0;
  double entropy_ = 0;
  std::vector<u32>
      cells_;  // The ranks are cut into equal cells. This has the code at the start of each.
  std::vector<std::int32_t> small_;  // the codes of small symbols, or -1
};

}  // namespace sufsync::detail
