// What an Index tells about a text of nucleotides.
#include "host/queries/search.hpp"

namespace sufsync {

using detail::u32;
using detail::u64;

bool Index::has_strands() const { return data_->strands().exist(); }

void Index::reverse_complement(std::span<char> letters) const {
  wants_both_strands(*data_, Strand::both);
  const detail::Strands& strands = data_->strands();
  std::ranges::reverse(letters);
  // In a text with both T and U, a part keeps to its own.
  const auto has = [&](char capital) {
    return std::ranges::any_of(letters, [=](char letter) { return (letter & ~32) == capital; });
  };
  const bool is_rna = !strands.twins().empty() && has('U') && !has('T');
  for (char& letter : letters) {
    letter = static_cast<char>(strands.opposite(static_cast<detail::u8>(letter)));
    if (is_rna && (letter & ~32) == 'T') letter ^= 'T' ^ 'U';
  }
}

u64 Index::first_degenerate(const Patterns& patterns) const {
  if (!has_strands()) return npos;
  const auto is_degenerate = [&](u32 symbol) {
    return detail::place_among("RYKMSWBDHVN", symbol) != npos &&
           data_->codes().code(symbol) == npos;
  };
  for (u64 i = 0; i < patterns.size(); ++i) {
    u32 unusual = 0;
    for (const u32 symbol : patterns[i])  // No branch, so that it vectorizes.
      unusual |= u32{symbol != 'A'} & u32{symbol != 'C'} & u32{symbol != 'G'} & u32{symbol != 'T'};
    if (unusual != 0 && std::ranges::any_of(patterns[i], is_degenerate) &&
        std::ranges::all_of(patterns[i], detail::is_iupac))
      return i;
  }
  return npos;
}

}  // namespace sufsync
