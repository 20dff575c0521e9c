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
};

/// Which symbols of a pattern match which codes of a text.
class Matching {
 public:
  /// Throws if IUPAC's codes are asked for, and the text is not of nucleotides.
  explicit Matching(const Search& search);

  [[nodiscard]] LoosePattern prepare(std::span<const u32> pattern, u64 strand) const;

  [[nodiscard]] bool matches(const LoosePattern& pattern, u64 at, u32 code) const {
    return code == pattern.codes[at] || (pattern.others[at] & bit_of(code)) != 0;
  }
  /// The codes of the bases that the text has, in either case.
  [[nodiscard]] std::span<const u32> bases() const { return bases_; }

 private:
  /// Base number k has bit k, and any other code has none.
  [[nodiscard]] u16 bit_of(u32 code) const { return code < bits_.size() ? bits_[code] : 0; }

  const Search& search_;
  std::vector<u32> bases_;
  std::array<u16, 257> bits_{};
  StrandTables matched_;  // the bits of the bases that each letter of a pattern stands for
};

}  // namespace sufsync::detail
