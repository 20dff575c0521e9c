// The letters of DNA and RNA, with IUPAC's codes for several bases.
#pragma once

#include <string_view>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

inline bool is_lower_case(u64 symbol) { return symbol - 'a' < 26; }
inline bool is_letter(u64 symbol) { return (symbol | 32) - 'a' < 26; }
inline u64 upper_cased(u64 symbol) { return is_lower_case(symbol) ? symbol - 32 : symbol; }

/// Where a symbol, in either case, is among some capitals.
inline u64 place_among(std::string_view capitals, u64 symbol) {
  return symbol < 128 ? capitals.find(static_cast<char>(upper_cased(symbol)))
                      : std::string_view::npos;
}

/// One base, or N.
inline bool is_base(u64 symbol) { return place_among("ACGTUN", symbol) != std::string_view::npos; }
inline bool is_iupac(u64 symbol) {
  return place_among("ACGTUNRYKMBVDHSW", symbol) != std::string_view::npos;
}
/// A gap in an alignment, or a stop.
inline bool is_sequence_sign(u64 symbol) { return symbol == '-' || symbol == '.' || symbol == '*'; }

/// Returns the complement of a base, in the same case. Any other symbol is its own complement.
inline u64 complement(u64 symbol) {
  const u64 at = place_among("ACGTURYKMBVDH", symbol);
  return at == std::string_view::npos ? symbol
                                      : static_cast<u64>("TGCAAYRMKVBHD"[at]) | (symbol & 32);
}

}  // namespace sufsync::detail
