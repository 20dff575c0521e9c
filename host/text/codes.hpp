// Between a user's symbols, an index's codes, and the ranks of the suffixes that start with them.
#pragma once

#include <array>

#include "host/text/text_tables.hpp"

namespace sufsync::detail {

/// The first of 0..count for which `before` is false.
template <class Before>
u64 partition_point(u64 count, const Before& before) {
  u64 first = 0;
  for (; count > 1; count -= count / 2) first += count / 2 * u64{before(first + count / 2 - 1)};
  return first + (count == 1 && before(first) ? 1 : 0);
}

class Codes {
 public:
  /// With `upper_cased`, a lower-case letter has the code of its capital.
  Codes(const TextTables& text, u64 n, bool upper_cased)
      : text_(text), first_(text_.records > 1 ? 1 : 0), first_ranks_(count() + 1) {
    for (u64 code = 0; code <= count(); ++code)
      first_ranks_[code] = min_of(n, text_.first_ranks.get(code));
    for (u64 symbol = 0; symbol < small_.size(); ++symbol) {
      const bool folds = upper_cased && symbol >= 'a' && symbol <= 'z';
      small_[symbol] = search(folds ? symbol - 'a' + 'A' : symbol);
    }
  }

  [[nodiscard]] u64 count() const { return text_.sigma + first_; }
  [[nodiscard]] bool is_separator(u64 code) const { return code < first_; }
  [[nodiscard]] u32 symbol(u64 code) const {
    return static_cast<u32>(text_.alphabet.get(code - first_));
  }

  /// npos for a symbol that the text lacks. No symbol has the separator's code.
  [[nodiscard]] u64 code(u64 symbol) const {
    return symbol < small_.size() ? small_[symbol] : search(symbol);
  }

  /// The first rank whose suffix starts with this code or a later one.
  [[nodiscard]] u64 first_rank(u64 code) const { return first_ranks_[code]; }
  [[nodiscard]] u64 code_at_rank(u64 rank) const {
    return partition_point(count() - 1, [&](u64 code) { return first_rank(code + 1) <= rank; });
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
  std::array<u64, 256> small_{};
};

}  // namespace sufsync::detail
