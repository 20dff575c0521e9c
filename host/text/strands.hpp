// The two strands of a text of nucleotides.
#pragma once

#include "host/text/codes.hpp"
#include "host/text/nucleotides.hpp"

namespace sufsync::detail {

/// Stands for a symbol of a pattern that matches nothing.
inline constexpr u32 no_code = ~u32{0};

/// What each byte of a pattern becomes: on the forward strand, and in the reverse complement.
struct StrandTables {
  std::array<u32, 256> forward{}, reverse{};

  StrandTables() = default;
  template <class CodeOf>
  explicit StrandTables(const CodeOf& code_of) {
    for (u64 symbol = 0; symbol < forward.size(); ++symbol)
      forward[symbol] = static_cast<u32>(code_of(symbol));
    for (u64 symbol = 0; symbol < reverse.size(); ++symbol)
      reverse[symbol] = forward[complement(symbol)];
  }
};

class Strands {
 public:
  /// `is_sequence` says that the text was FASTA or FASTQ. A shard is told whether the strands
  /// `exist`, since that is a fact of its whole folder.
  Strands(const Codes& codes, bool has_tokens, bool is_sequence, std::optional<bool> exist) {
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
    exist_ = exist.value_or(!has_tokens && (10 * bases >= 9 * all ||
                                            (iupac == all && (is_sequence || has_every_base))));
    letters_ = StrandTables([&](u64 symbol) {
      const u64 other = place_among("TU", symbol) < 2 ? symbol ^ ('T' ^ 'U') : symbol;
      return codes.code(symbol) == npos && codes.code(other) != npos ? other : symbol;
    });
    for (const bool both : {false, true}) {
      for (const bool hides_n : {false, true}) {
        codes_[u64{both}][u64{hides_n}] = StrandTables([&](u64 symbol) {
          if (hides_n && exist_ && upper_cased(symbol) == 'N') return npos;
          return codes.code(both ? letters_.forward[symbol] : symbol);
        });
      }
    }
    for (const u64 lower : {0U, 32U}) {
      const u64 t = codes.code('T' | lower), u = codes.code('U' | lower);
      if (t != npos && u != npos) twins_.push_back({static_cast<u32>(t), static_cast<u32>(u)});
    }
  }

  /// Whether the text is nucleotides.
  [[nodiscard]] bool exist() const { return exist_; }
  /// Throws unless it is.
  void require() const {
    if (!exist_) throw Error("this index is not of nucleotides, so it does not have both strands");
  }
  /// Returns a letter's complement. That of A is U in a text that has U and no T.
  [[nodiscard]] u32 opposite(u8 letter) const { return letters_.reverse[letter]; }
  /// Returns the codes of a pattern's bytes. With `both` strands, T and U become whichever of the
  /// two the text has. With `hides_n`, the letter N has no code in a text of nucleotides.
  [[nodiscard]] const StrandTables& codes(bool both, bool hides_n) const {
    return codes_[u64{both}][u64{hides_n}];
  }
  /// The codes of T and U, in each case in which the text has both. With both strands they are one
  /// letter.
  [[nodiscard]] std::span<const std::array<u32, 2>> twins() const { return twins_; }

 private:
  std::vector<std::array<u32, 2>> twins_;
  bool exist_;
  StrandTables letters_;
  std::array<std::array<StrandTables, 2>, 2> codes_;
};

}  // namespace sufsync::detail
