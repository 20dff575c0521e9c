// Codes the letters of patterns. A block of A, C, G and T needs only comparisons, and those loops
// have no branch, so that the compiler vectorizes them.
#pragma once

#include "kernels/base/words.hpp"

namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET {

SUFSYNC_INLINE bool is_no_base(u32 symbol) {
  return (u32{symbol != 'A'} & u32{symbol != 'C'} & u32{symbol != 'G'} & u32{symbol != 'T'}) != 0;
}

/// See SearchRoutines::are_bases.
inline bool are_bases(const u32* symbols, std::size_t count) {
  u32 unusual = 0;
  for (std::size_t i = 0; i < count; ++i) unusual |= u32{is_no_base(symbols[i])};
  return unusual == 0;
}

/// `Step` is 1 or -1, and `symbols` points to the first that is read.
template <int Step>
SUFSYNC_INLINE u32 code_in_order(const u32* table, const u32* __restrict symbols,
                                 std::ptrdiff_t count, u32* __restrict codes) {
  constexpr std::ptrdiff_t block = 128;
  const u32 a = table[u8{'A'}], c = table[u8{'C'}], g = table[u8{'G'}], t = table[u8{'T'}];
  u32 all = 0;
  for (std::ptrdiff_t at = 0; at < count; at += block) {
    if (at + block <= count && !is_no_base(symbols[Step * at])) {
      u32 unusual = 0, own = 0;
      for (std::ptrdiff_t i = at; i < at + block; ++i) {
        const u32 symbol = symbols[Step * i];
        const auto is = [=](u32 letter) SUFSYNC_LAMBDA { return 0 - u32{symbol == letter}; };
        own |= codes[i] = (is('A') & a) | (is('C') & c) | (is('G') & g) | (is('T') & t);
        unusual |= ~(is('A') | is('C') | is('G') | is('T'));
      }
      all |= own;
      if (unusual == 0) continue;
    }
    for (std::ptrdiff_t i = at; i < at + block && i < count; ++i)
      all |= codes[i] = symbols[Step * i] < 256 ? table[symbols[Step * i]] : ~u32{0};
  }
  return all;
}

/// See SearchRoutines::code_letters.
inline u32 code_letters(const u32* table, const u32* symbols, std::size_t count, bool reverses,
                        u32* codes) {
  const auto size = static_cast<std::ptrdiff_t>(count);
  if (reverses && size != 0) return code_in_order<-1>(table, symbols + size - 1, size, codes);
  return code_in_order<1>(table, symbols, size, codes);
}

}  // namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET
