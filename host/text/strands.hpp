// The two strands of a text of nucleotides.
#pragma once

#include "host/text/codes.hpp"
#include "host/text/nucleotides.hpp"

namespace sufsync::detail {

class Strands {
 public:
  /// `is_sequence` says that the text was FASTA or FASTQ.
  Strands(const Codes& codes, bool has_tokens, bool is_sequence) {
    u64 bases = 0, iupac = 0, all = 0;
    for (u64 code = 0; code < codes.count() && !has_tokens; ++code) {
      const u64 symbol = codes.is_separator(code) ? 0 : codes.symbol(code);
      if (codes.is_separator(code) || is_sequence_sign(symbol) || symbol == '\n' || symbol == '\r')
        continue;
      const u64 count = codes.frequency(code);
      all += count;
      bases += is_base(symbol) ? count : 0;
      iupac += is_iupac(symbol) ? count : 0;
    }
    const auto has = [&](u64 capital) {
      return codes.code(capital) != npos || codes.code(capital | 32) != npos;
    };
    const bool has_every_base = has('A') && has('C') && has('G') && (has('T') || has('U'));
    // Protein and prose have letters that are no codes of IUPAC's.
    exist_ =
        !has_tokens && (10 * bases >= 9 * all || (iupac == all && (is_sequence || has_every_base)));
    for (u64 symbol = 0; symbol < forward_.size(); ++symbol) {
      const u64 other = place_among("TU", symbol) < 2 ? symbol ^ ('T' ^ 'U') : symbol;
      forward_[symbol] =
          static_cast<u8>(codes.code(symbol) == npos && codes.code(other) != npos ? other : symbol);
    }
    for (u64 symbol = 0; symbol < opposite_.size(); ++symbol)
      opposite_[symbol] = forward_[complement(symbol)];
    for (const u64 lower : {0U, 32U}) {
      const u64 t = codes.code('T' | lower), u = codes.code('U' | lower);
      if (t != npos && u != npos) twins_.push_back({static_cast<u32>(t), static_cast<u32>(u)});
    }
  }

  /// Whether the text is nucleotides.
  [[nodiscard]] bool exist() const { return exist_; }
  /// Returns the symbol itself, except that U and T become whichever of the two the text has.
  [[nodiscard]] u32 forward(u32 symbol) const { return symbol < 256 ? forward_[symbol] : symbol; }
  /// Returns forward() of the symbol's complement.
  [[nodiscard]] u32 opposite(u32 symbol) const { return symbol < 256 ? opposite_[symbol] : symbol; }
  /// The codes of T and U, in each case in which the text has both. With both strands they are one
  /// letter.
  [[nodiscard]] std::span<const std::array<u32, 2>> twins() const { return twins_; }

 private:
  std::vector<std::array<u32, 2>> twins_;
  bool exist_;
  std::array<u8, 256> forward_{}, opposite_{};
};

}  // namespace sufsync::detail
