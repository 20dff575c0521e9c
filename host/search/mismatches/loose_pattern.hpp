// A pattern of a search with mismatches, as the codes that each of its symbols matches.
#pragma once

#include "host/search/search.hpp"

namespace sufsync::detail {

struct LoosePattern {
  std::vector<u32> codes;   // for each symbol, one code that it matches, or no_code
  std::vector<u16> others;  // any further ones, as bits of Matching::bit_of
  /// For each symbol: the length of the stretch ending there in which every symbol matches exactly
  /// one code.
  std::vector<u64> definite;
  Interval loose;  // the symbols that are not fixed

  [[nodiscard]] bool is_fixed(u64 at) const { return at - loose.begin >= loose.size(); }
};

/// Which symbols of a pattern match which codes of a text.
class Matching {
 public:
  /// Throws if IUPAC's codes are asked for, and the text is not of nucleotides.
  Matching(const IndexData& index, const QueryOptions& how);

  [[nodiscard]] LoosePattern prepare(std::span<const u32> pattern, u64 strand) const;

  [[nodiscard]] bool matches(const LoosePattern& pattern, u64 at, u32 code) const {
    return code == pattern.codes[at] || (pattern.others[at] & bit_of(code)) != 0;
  }
  /// Calls visit(code) for each code that a symbol matches.
  template <class Visit>
  void for_codes(const LoosePattern& pattern, u64 at, const Visit& visit) const {
    if (pattern.codes[at] != no_code) visit(pattern.codes[at]);
    for (u32 bits = pattern.others[at]; bits != 0; bits &= bits - 1)
      visit(bases_[static_cast<u64>(std::countr_zero(bits))]);
  }
  /// The codes of the bases that the text has, in either case.
  [[nodiscard]] std::span<const u32> bases() const { return bases_; }

 private:
  /// Base number k has bit k, and any other code has none.
  [[nodiscard]] u16 bit_of(u32 code) const { return code < bits_.size() ? bits_[code] : 0; }

  const IndexData& index_;
  const QueryOptions& how_;
  std::vector<u32> bases_;
  std::array<u16, 257> bits_{};
  StrandTables matched_;  // the bits of the bases that each letter of a pattern stands for
};

}  // namespace sufsync::detail
