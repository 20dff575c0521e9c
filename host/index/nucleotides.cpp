// What an Index tells about a text of nucleotides.
#include "host/device/backends.hpp"
#include "host/index/index_data.hpp"

namespace sufsync {

using detail::u32;
using detail::u64;

bool Index::has_strands() const { return data_->strands().exist(); }

void Index::reverse_complement(std::span<char> letters) const {
  data_->strands().require();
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

namespace {

/// Whether a pattern is all A, C, G and T.
bool is_plain_dna(std::span<const u32> pattern) {
  static const auto are_bases = detail::engine_for(Backend::automatic).routines.search->are_bases;
  return are_bases(pattern.data(), pattern.size());
}

bool is_base_code(u32 symbol) {
  return detail::is_iupac(symbol) || detail::upper_cased(symbol) == 'I';
}

}  // namespace

u64 Index::first_degenerate(const Patterns& patterns) const {
  if (!has_strands()) return npos;
  const auto is_degenerate = [&](u32 symbol) {
    return detail::place_among("RYKMSWBDHVNI", symbol) != npos &&
           data_->codes().code(symbol) == npos;
  };
  for (u64 i = 0; i < patterns.size(); ++i) {
    if (!is_plain_dna(patterns[i]) && std::ranges::any_of(patterns[i], is_degenerate) &&
        std::ranges::all_of(patterns[i], is_base_code))
      return i;
  }
  return npos;
}

u64 Index::first_foreign(const Patterns& patterns) const {
  constexpr u64 longer_than_by_chance = 20;
  constexpr u64 most_read = 32;  // To read long patterns whole would slow a search by a twentieth.
  const bool has_bases = has_strands();
  if (!has_bases && content() != Content::sequences) return npos;
  const auto is_foreign = [&](u32 symbol) {
    return symbol < 256 && !is_base_code(symbol) && !detail::is_sequence_sign(symbol) &&
           data_->codes().code(symbol) == npos;
  };
  for (u64 i = 0; i < patterns.size(); ++i) {
    const std::span<const u32> pattern =
        patterns[i].first(detail::min_of(patterns[i].size(), most_read));
    if (has_bases ? !is_plain_dna(pattern) && std::ranges::any_of(pattern, is_foreign)
                  : pattern.size() >= longer_than_by_chance && is_plain_dna(pattern) &&
                        std::ranges::count(pattern, pattern[0]) != std::ssize(pattern))
      return i;
  }
  return npos;
}

std::string_view Index::why_foreign() const {
  return has_strands()
             ? "has letters that are no bases, as a protein has, and this index is of nucleotides"
             : "looks like DNA, and this index is not of nucleotides";
}

}  // namespace sufsync
